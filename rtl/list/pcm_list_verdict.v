// Follows the CRCs of every path, and picks the best of the paths with the fewest failures.
// Latency: 3 cycles from the last leaf to `winner_valid`. The outputs hold until the next frame's.
//
// A CRC is linear, so each bit of a leaf's codeword flips a fixed set of bits of the remainder.
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_verdict #(
  parameter integer LIST     = 4,
  parameter integer BLOCKS   = 2,   // 1 or 2
  parameter integer LEAF     = 16,  // bits of a codeword, block 0's first
  parameter integer CRC_BITS = 12
) (
  input  wire                            clk,
  input  wire                            rst,
  input  wire                            leaf_valid,
  input  wire                            leaf_last,
  input  wire [LIST*$clog2(LIST)-1:0]    leaf_parents,
  input  wire [LIST*LEAF-1:0]            leaf_words,
  input  wire [CRC_BITS*LEAF/BLOCKS-1:0] masks,   // for each bit of the remainder, a block's bits that flip it
  input  wire [CRC_BITS-1:0]             expected,  // a cycle after leaf_last: the sum of the flips in a block that passes
  output reg                             winner_valid,
  output reg  [$clog2(LIST)-1:0]         winner,
  output reg  [BLOCKS-1:0]               passed   // the winner's blocks
);
  localparam integer SHARE = LEAF / BLOCKS;

  function automatic [CRC_BITS-1:0] flips_of(input [SHARE-1:0] bits, input [CRC_BITS*SHARE-1:0] all_masks);
    integer c;
    for (c = 0; c < CRC_BITS; c = c + 1) flips_of[c] = ^(bits & all_masks[c*SHARE +: SHARE]);
  endfunction

  reg  [LIST*BLOCKS*CRC_BITS-1:0] sums;
  wire [LIST*BLOCKS*CRC_BITS-1:0] inherited;
  reg  [LIST*BLOCKS-1:0]          passes;
  reg                             is_complete, is_checked;
  integer                         i;

  generate
    if (BLOCKS != 1 && BLOCKS != 2) begin : gen_check
      BLOCKS_must_be_1_or_2 u_error ();
    end
  endgenerate

  pcm_list_select #(
    .WORDS(LIST),
    .COUNT(LIST),
    .WIDTH(BLOCKS * CRC_BITS)
  ) u_inherit (
    .words  (sums),
    .indices(leaf_parents),
    .chosen (inherited)
  );

  always @(posedge clk) begin
    for (i = 0; i < LIST * BLOCKS; i = i + 1) begin
      if (leaf_valid) begin
        sums[i*CRC_BITS +: CRC_BITS] <=
          inherited[i*CRC_BITS +: CRC_BITS] ^ flips_of(leaf_words[i*SHARE +: SHARE], masks);
      end
      passes[i] <= sums[i*CRC_BITS +: CRC_BITS] == expected;
    end

    // Later assignments win: the first path, the first that passes any CRC, the first that passes all.
    if (is_checked) begin
      {winner, passed} <= {{$clog2(LIST){1'b0}}, passes[0 +: BLOCKS]};
      for (i = LIST - 1; i >= 0; i = i - 1) begin
        if (|passes[i*BLOCKS +: BLOCKS]) {winner, passed} <= {i[$clog2(LIST)-1:0], passes[i*BLOCKS +: BLOCKS]};
      end
      for (i = LIST - 1; i >= 0; i = i - 1) begin
        if (&passes[i*BLOCKS +: BLOCKS]) {winner, passed} <= {i[$clog2(LIST)-1:0], {BLOCKS{1'b1}}};
      end
    end

    {is_complete, is_checked, winner_valid} <= {leaf_last, is_complete, is_checked};
    if (is_complete || rst) sums <= {LIST*BLOCKS*CRC_BITS{1'b0}};
    if (rst) {is_complete, is_checked, winner_valid} <= 3'b000;
  end
endmodule
`default_nettype wire
`resetall
