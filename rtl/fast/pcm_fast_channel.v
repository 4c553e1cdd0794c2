// The channel LLRs of two frames: one being decoded, and the next. A read has no latency.
//
// A read gives READ LLRs of every block: runs of RUN that were sent in a row, evenly spread over the
// block. They fill the top of COUNT lanes of BITS bits, in the order of their indices; the rest is 0.
`timescale 1ns / 1ps
`default_nettype none
module pcm_fast_channel #(
  parameter integer N            = 64,
  parameter integer BLOCKS       = 2,   // 1 or 2
  parameter integer WORD         = 8,   // LLRs written at once, RUN at most
  parameter integer LLR_BITS     = 5,
  parameter integer READ         = 16,
  parameter integer RUN          = 16,
  parameter [0:0]   REVERSED     = 1'b1,
  parameter integer ADDRESS_BITS = 2,   // for the N / READ reads of a frame, and at least 1
  parameter integer COUNT        = 16,
  parameter integer BITS         = 6
) (
  input  wire                         clk,
  input  wire                         rst,
  input  wire [LLR_BITS*WORD-1:0]     word,
  input  wire                         word_valid,
  output wire                         word_ready,
  input  wire                         word_last,
  input  wire                         word_cut,
  output wire                         frame_ready,  // the older frame is whole
  output reg                          dropped_cut,  // word_cut of the frame that was dropped last
  input  wire                         drop,         // the older frame has had its last read
  input  wire [ADDRESS_BITS-1:0]      address,
  output wire [BLOCKS*BITS*COUNT-1:0] llrs          // bit planes, block 0 lowest
);
  localparam integer WIDTH      = LLR_BITS * WORD;
  localparam integer BANKS      = BLOCKS * READ / WORD;
  localparam integer RUN_WORDS  = RUN / WORD;
  localparam integer READS      = N / READ;
  localparam integer LAST_READ  = READS - 1;
  localparam integer INDEX_BITS = $clog2(N / WORD) + 1;
  localparam integer READ_MASK  = LAST_READ * RUN_WORDS;  // the bits of a word's index that are its address

  // This is wiring only.
  function automatic [BLOCKS*BITS*COUNT-1:0] as_lanes(input [BANKS*WIDTH-1:0] banks);
    integer b, i, p, sent, place;
    begin
      as_lanes = 0;
      for (b = 0; b < BLOCKS; b = b + 1) begin
        sent = 0;
        for (i = 0; i < READ; i = i + 1) begin
          if (i > 0) sent = REVERSED ? sent ^ (READ - READ / 2 / (i & -i)) : i;
          place = (b*READ + sent) / WORD * WIDTH + sent % WORD;
          for (p = 0; p < LLR_BITS; p = p + 1) begin
            as_lanes[(b*BITS + (p < LLR_BITS - 1 ? p : BITS - 1) + 1)*COUNT - READ + i] = banks[place + p*WORD];
          end
        end
      end
    end
  endfunction

  reg  [INDEX_BITS-1:0]   index;        // of the next word in its frame
  reg  [1:0]              whole, cut;
  reg                     newer, older;  // the halves of the memory that are written and read
  wire [BANKS*WIDTH-1:0]  stored;
  wire                    write         = word_valid && word_ready;
  wire [ADDRESS_BITS-1:0] write_address = index[$clog2(RUN_WORDS) +: ADDRESS_BITS] & LAST_READ[ADDRESS_BITS-1:0];

  assign word_ready  = !whole[newer];
  assign frame_ready = whole[older];
  assign llrs        = as_lanes(stored);

  genvar k;
  generate
    for (k = 0; k < BANKS; k = k + 1) begin : gen_bank
      localparam integer FIRST_INDEX = k / RUN_WORDS * RUN_WORDS * READS + k % RUN_WORDS;

      (* ram_style = "distributed" *) reg [WIDTH-1:0] words [0:(2 << ADDRESS_BITS)-1];
      wire chosen = (index & ~READ_MASK[INDEX_BITS-1:0]) == FIRST_INDEX[INDEX_BITS-1:0];

      always @(posedge clk) if (write && chosen) words[{newer, write_address}] <= word;
      assign stored[k*WIDTH +: WIDTH] = words[{older, address}];
    end
  endgenerate

  always @(posedge clk) begin
    if (write) index <= word_last ? {INDEX_BITS{1'b0}} : index + 1'b1;
    if (write && word_last) begin
      whole[newer] <= 1'b1;
      cut[newer]   <= word_cut;
      newer        <= !newer;
    end
    if (drop) begin
      whole[older] <= 1'b0;
      dropped_cut  <= cut[older];
      older        <= !older;
    end
    if (rst) begin
      index <= {INDEX_BITS{1'b0}};
      whole <= 2'b00;
      newer <= 1'b0;
      older <= 1'b0;
    end
  end
endmodule
`default_nettype wire
`resetall
