// Decides the bit at one position of every block. Latency: none.
//
// A frozen bit is 0. A bit of a block's own is the sign of its LLR (log-likelihood ratio). A mutual
// bit, which both blocks carry, is the sign of the sum of their two LLRs. An LLR is its magnitude
// with the sign above it, set if the bit is more likely 1.
`timescale 1ns / 1ps
`default_nettype none
(* keep_hierarchy = "yes" *)  // merged with its neighbours, it is synthesised to a longer path
module pcm_fast_decision #(
  parameter integer BLOCKS = 2,  // blocks in a frame
  parameter integer BITS   = 6   // bits of an LLR, with its sign
) (
  input  wire [BLOCKS*BITS-1:0] llrs,       // one for each block, block 0 lowest
  input  wire                   is_own,     // each block has a bit of its own here
  input  wire                   is_mutual,  // the blocks share the bit; with neither flag it is frozen
  output wire [BLOCKS-1:0]      decisions   // the bit of each block
);
  // No module has these names, so every tool stops at a broken rule and prints it.
  generate
    if (BLOCKS != 1 && BLOCKS != 2) begin : gen_check_blocks
      BLOCKS_must_be_1_or_2 u_error ();
    end else if (BITS < 2) begin : gen_check_bits
      BITS_must_be_at_least_2 u_error ();
    end
  endgenerate

  wire [BITS-1:0] first = llrs[0 +: BITS];
  wire [BITS-1:0] last  = llrs[(BLOCKS-1)*BITS +: BITS];

  //   first_larger = |first| > |last|
  // A sum has the sign of its larger term, so nothing needs adding. The comparison is written as
  // gates, since `>` would become a carry chain, which is slower at this width.
  reg     first_larger;
  integer p;

  always @* begin
    first_larger = 1'b0;
    for (p = 0; p < BITS - 1; p = p + 1) if (first[p] != last[p]) first_larger = first[p];
  end

  wire sign_of_sum = first_larger ? first[BITS-1] : last[BITS-1];

  genvar b;
  generate
    for (b = 0; b < BLOCKS; b = b + 1) begin : gen_block
      assign decisions[b] = is_mutual ? sign_of_sum : is_own && llrs[b*BITS + BITS - 1];
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
