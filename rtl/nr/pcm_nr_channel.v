// Rate recovery, and the LLRs of two code blocks: one that is being received and one that is being decoded.
//
// Clearing gives every bit the LLR that it has if it is not sent: 0, or the largest if bits are
// shortened. The LLRs of a repeated bit add up without loss, and only their sum is clamped.
`timescale 1ns / 1ps
`default_nettype none
module pcm_nr_channel #(
  parameter integer STAGES   = 10,  // N is 2^STAGES at most
  parameter integer LLR_BITS = 5,   // bits of an LLR that comes in
  parameter integer BITS     = 6    // bits of one that goes out
) (
  input  wire                clk,
  input  wire                rst,            // synchronous, active high
  input  wire                bank,           // the bank that is written; the other is read
  input  wire                is_shortened,   // a bit that is not sent is known to be 0
  input  wire                clear,          // gives 16 bits the LLR of a bit that is not sent
  input  wire [STAGES-5:0]   clear_address,  // their word
  input  wire                valid,          // adds an LLR to a bit
  input  wire [STAGES-1:0]   place,          // that bit; not the same as in the two cycles before
  input  wire [LLR_BITS-1:0] llr,            // a cycle later: the LLR, in two's complement
  output wire                is_busy,        // an LLR has yet to reach the last register
  input  wire [STAGES-5:0]   read_address,   // the word of 16 LLRs to read
  output reg  [16*BITS-1:0]  word            // that word, a cycle later, in sign-magnitude
);
  // A bit is sent 32 times at most: E is 8192 at most, and N at least 256 once E is above 144.
  localparam integer SUM = LLR_BITS + 5 > BITS ? LLR_BITS + 5 : BITS;

  reg [SUM-1:0]      sum;
  reg                adds, stores, was_seen;
  reg [STAGES-1:0]   add_place, store_place;
  reg [LLR_BITS-1:0] added;
  reg [15:0]         write_lanes;
  reg [STAGES-4:0]   write_address;
  reg [BITS-1:0]     written;
  wire [SUM-1:0]     earlier;  // the sum so far, if the bit was seen before
  wire [15:0]        seen;
  wire [SUM-1:0]     magnitude = sum[SUM-1] ? -sum : sum;

  assign is_busy = adds || stores;

  always @(posedge clk) begin
    was_seen  <= seen[place[3:0]];
    added     <= llr;
    add_place <= place;

    sum         <= (earlier & {SUM{was_seen}}) + {{SUM-LLR_BITS{added[LLR_BITS-1]}}, added};
    store_place <= add_place;

    write_lanes   <= {16{clear}} | ({15'd0, stores} << (stores ? store_place[3:0] : 4'd0));
    write_address <= {bank, clear ? clear_address : store_place[STAGES-1:4]};
    written       <= clear ? {1'b0, {BITS-1{is_shortened}}}
                           : {sum[SUM-1], magnitude[BITS-2:0] | {BITS-1{|magnitude[SUM-1:BITS-1]}}};

    {stores, adds} <= rst ? 2'b00 : {adds, valid};
  end

  pcm_ram #(
    .WIDTH  (SUM),
    .DEPTH  (1 << STAGES),
    .LATENCY(1)
  ) u_sums (
    .clk          (clk),
    .write        (stores),
    .write_address(store_place),
    .write_data   (sum),
    .read         (1'b1),
    .read_address (place),
    .read_data    (earlier)
  );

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
      wire [BITS-1:0] stored;

      pcm_ram #(
        .WIDTH(BITS),
        .DEPTH(1 << (STAGES - 3))
      ) u_llrs (
        .clk          (clk),
        .write        (write_lanes[lane]),
        .write_address(write_address),
        .write_data   (written),
        .read         (1'b1),
        .read_address ({!bank, read_address}),
        .read_data    (stored)
      );

      always @(posedge clk) word[lane*BITS +: BITS] <= stored;
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
