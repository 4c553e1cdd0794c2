// Follows the CRCs of every path, and picks the best of the paths with the fewest failures.
// Latency: 2 cycles from a frame's last leaf to `winner_valid`.
//
// A CRC is linear, so each bit of a leaf's codeword flips a fixed set of bits of the remainder.
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_verdict #(
  parameter integer LIST     = 4,   // paths
  parameter integer BLOCKS   = 2,   // 1 or 2
  parameter integer LEAF     = 16,  // bits of a codeword, block 0's first
  parameter integer CRC_BITS = 12,  // of a block's remainder
  parameter integer SLOTS    = 1    // frames in flight, which take turns
) (
  input  wire                            clk,
  input  wire                            rst,           // synchronous, active high
  input  wire                            starts,        // this turn's frame begins
  input  wire                            leaf_valid,    // a leaf of it is settled
  input  wire                            leaf_last,     // that is its last
  input  wire [LIST*$clog2(LIST)-1:0]    leaf_parents,  // the path that each new one continues
  input  wire [LIST*LEAF-1:0]            leaf_words,    // the codeword of each
  input  wire [CRC_BITS*LEAF/BLOCKS-1:0] masks,         // for each bit of the remainder, a block's bits that flip it
  input  wire [CRC_BITS-1:0]             expected,      // a cycle after leaf_last: the flips' sum in a block that passes
  output reg                             winner_valid,  // the next two describe a frame
  output reg  [$clog2(LIST)-1:0]         winner,        // the path to deliver
  output reg  [BLOCKS-1:0]               passed         // its blocks that pass
);
  localparam integer SHARE = LEAF / BLOCKS;
  localparam integer SUMS  = LIST * BLOCKS * CRC_BITS;

  function automatic [CRC_BITS-1:0] flips_of(input [SHARE-1:0] bits, input [CRC_BITS*SHARE-1:0] all_masks);
    integer c;
    for (c = 0; c < CRC_BITS; c = c + 1) flips_of[c] = ^(bits & all_masks[c*SHARE +: SHARE]);
  endfunction

  reg  [SUMS-1:0]        sums;
  wire [SUMS-1:0]        held, inherited;
  reg  [LIST*BLOCKS-1:0] passes;
  reg                    is_complete;
  integer                i, path;

  generate
    if (BLOCKS != 1 && BLOCKS != 2) begin : gen_check
      BLOCKS_must_be_1_or_2 u_error ();
    end
  endgenerate

  pcm_list_delay #(
    .WIDTH (SUMS),
    .CYCLES(SLOTS - 1)
  ) u_held (
    .clk(clk),
    .d  (sums),
    .q  (held)
  );

  pcm_list_select #(
    .WORDS(LIST),
    .COUNT(LIST),
    .WIDTH(BLOCKS * CRC_BITS)
  ) u_inherited (
    .words  (held),
    .indices(leaf_parents),
    .chosen (inherited)
  );

  always @(posedge clk) begin
    sums <= held;
    for (i = 0; i < LIST * BLOCKS; i = i + 1) begin
      if (leaf_valid) begin
        sums[i*CRC_BITS +: CRC_BITS] <=
          inherited[i*CRC_BITS +: CRC_BITS] ^ flips_of(leaf_words[i*SHARE +: SHARE], masks);
      end
      passes[i] <= sums[i*CRC_BITS +: CRC_BITS] == expected;
    end
    if (starts) sums <= {SUMS{1'b0}};
    {is_complete, winner_valid} <= rst ? 2'b00 : {leaf_last, is_complete};
  end

  // Later assignments win: the first path, the first that passes any CRC, the first that passes all.
  always @* begin
    {winner, passed} = {{$clog2(LIST){1'b0}}, passes[0 +: BLOCKS]};
    for (path = LIST - 1; path >= 0; path = path - 1) begin
      if (|passes[path*BLOCKS +: BLOCKS]) {winner, passed} = {path[$clog2(LIST)-1:0], passes[path*BLOCKS +: BLOCKS]};
    end
    for (path = LIST - 1; path >= 0; path = path - 1) begin
      if (&passes[path*BLOCKS +: BLOCKS]) {winner, passed} = {path[$clog2(LIST)-1:0], {BLOCKS{1'b1}}};
    end
  end
endmodule
`default_nettype wire
`resetall
