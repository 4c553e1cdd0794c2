// The first half of g = b + (1 - 2s) a, the LLR of a right child, where only its sign is
// needed. Latency: none.
//
// Pair i is a = LLR i and b = LLR i + COUNT of a node of the tree. A sum has the sign of its larger
// term, so three bits of each pair are enough for pcm_node_g_sign.
//
// An LLR (log-likelihood ratio) is a sign, set if the bit is more likely 1, and a magnitude. LLRs
// travel as bit planes: llrs[p*2*COUNT + i] is bit p of LLR i, and the last plane holds the
// signs.
`timescale 1ns / 1ps
`default_nettype none
module pcm_node_compare #(
  parameter integer COUNT = 4,  // pairs of LLRs
  parameter integer BITS  = 4   // bits of an LLR, with its sign
) (
  input  wire [BITS*2*COUNT-1:0] llrs,     // 2*COUNT LLRs, in bit planes
  output wire [3*COUNT-1:0]      operands  // three planes: {sign of b, the signs differ, |a| > |b|}
);
  // No module has these names, so every tool stops at a broken rule and prints it.
  generate
    if (COUNT < 1) begin : gen_check_count
      COUNT_must_be_at_least_1 u_error ();
    end else if (BITS < 2) begin : gen_check_bits
      BITS_must_be_at_least_2 u_error ();
    end
  endgenerate

  //   a_larger = |a| > |b|
  // It runs on whole planes from the lowest up, so the highest bit that differs has the last word.
  function automatic [COUNT-1:0] a_larger(input [(BITS-1)*2*COUNT-1:0] magnitudes);
    integer         p;
    reg [COUNT-1:0] a, b;
    begin
      a_larger = 0;
      for (p = 0; p < BITS - 1; p = p + 1) begin
        {b, a}   = magnitudes[p*2*COUNT +: 2*COUNT];
        a_larger = (a & ~b) | (a_larger & (a | ~b));
      end
    end
  endfunction

  wire [COUNT-1:0] a_sign = llrs[(BITS-1)*2*COUNT +: COUNT];
  wire [COUNT-1:0] b_sign = llrs[BITS*2*COUNT-1 -: COUNT];

  assign operands = {b_sign, a_sign ^ b_sign, a_larger(llrs[(BITS-1)*2*COUNT-1:0])};
endmodule
`default_nettype wire
`resetall
