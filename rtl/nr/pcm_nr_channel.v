// Rate recovery, and the LLRs of two code blocks: one that is being received and one that is being decoded.
//
// Clearing gives every bit the LLR that it has if it is not sent: 0, or the largest if bits are
// shortened. The LLRs of a repeated bit add up without loss, and only their sum is clamped.
`timescale 1ns / 1ps
`default_nettype none
module pcm_nr_channel #(
  parameter integer STAGES   = 10,  // N is 2^STAGES at most
  parameter integer LLR_BITS = 5,   // of an LLR that comes in
  parameter integer BITS     = 6    // of one that goes out
) (
  input  wire                clk,
  input  wire                rst,
  input  wire                bank,           // the one that is written
  input  wire                is_shortened,
  input  wire                clear,
  input  wire [STAGES-5:0]   clear_address,
  input  wire                valid,
  input  wire [STAGES-1:0]   place,          // not that of the two cycles before
  input  wire [LLR_BITS-1:0] llr,            // in two's complement
  output wire                is_busy,        // an LLR has yet to reach the last register
  input  wire [STAGES-5:0]   read_address,
  output reg  [16*BITS-1:0]  word            // a cycle later, in sign-magnitude
);
  // A bit is sent 32 times at most: E is 8192 at most, and N at least 256 once E is above 144.
  localparam integer SUM = LLR_BITS + 5 > BITS ? LLR_BITS + 5 : BITS;

  reg [SUM-1:0]      sums [0:(1<<STAGES)-1];
  reg [SUM-1:0]      earlier, sum;
  reg                adds, stores, was_seen;
  reg [STAGES-1:0]   add_place, store_place;
  reg [LLR_BITS-1:0] added;
  reg [15:0]         write_lanes;
  reg [STAGES-4:0]   write_address;
  reg [BITS-1:0]     written;
  wire [15:0]        seen;
  wire [SUM-1:0]     magnitude = sum[SUM-1] ? -sum : sum;

  assign is_busy = adds || stores;

  always @(posedge clk) begin
    earlier   <= sums[place];
    was_seen  <= seen[place[3:0]];
    added     <= llr;
    add_place <= place;

    sum         <= (earlier & {SUM{was_seen}}) + {{SUM-LLR_BITS{added[LLR_BITS-1]}}, added};
    store_place <= add_place;

    if (stores) sums[store_place] <= sum;
    write_lanes   <= {16{clear}} | ({15'd0, stores} << (stores ? store_place[3:0] : 4'd0));
    write_address <= {bank, clear ? clear_address : store_place[STAGES-1:4]};
    written       <= clear ? {1'b0, {BITS-1{is_shortened}}}
                           : {sum[SUM-1], magnitude[BITS-2:0] | {BITS-1{|magnitude[SUM-1:BITS-1]}}};

    {stores, adds} <= rst ? 2'b00 : {adds, valid};
  end

  pcm_nr_marks #(
    .ADDRESS_BITS(STAGES - 4)
  ) u_seen (
    .clk          (clk),
    .clear        (clear),
    .clear_address(clear_address),
    .mark         (stores),
    .position     (store_place),
    .read_address (place[STAGES-1:4]),
    .word         (seen)
  );

  genvar lane;
  generate
    if (BITS < LLR_BITS) begin : gen_check
      BITS_must_be_at_least_LLR_BITS u_error ();
    end

    for (lane = 0; lane < 16; lane = lane + 1) begin : gen_lane
      (* ram_style = "distributed" *) reg [BITS-1:0] llrs [0:(1<<(STAGES-3))-1];

      always @(posedge clk) begin
        if (write_lanes[lane]) llrs[write_address] <= written;
        word[lane*BITS +: BITS] <= llrs[{!bank, read_address}];
      end
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
