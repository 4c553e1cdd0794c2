// Gives the LLRs of a node's left or right child, from what pcm_fast_lookahead has prepared.
// Latency: none.
//   left:   f = sign(a) sign(b) min(|a|, |b|)
//   right:  g = b + (1 - 2s) a, which is the sum of the magnitudes or their difference
//
// An LLR (log-likelihood ratio) is a sign, set if the bit is more likely 1, and a magnitude. LLRs
// travel as bit planes: llrs[p*COUNT + i] is bit p of LLR i, and the last plane holds the signs.
`timescale 1ns / 1ps
`default_nettype none
(* keep_hierarchy = "yes" *)  // merged with its neighbours, it is synthesised to a longer path
module pcm_fast_select #(
  parameter integer COUNT = 4,  // LLRs of the child
  parameter integer BITS  = 6   // bits of an LLR, with its sign
) (
  input  wire [3*BITS*COUNT-1:0] candidates,  // from pcm_fast_lookahead
  input  wire                    is_g,        // gives g, not f; must be low with `bypass`
  input  wire [COUNT-1:0]        sums,        // the partial sums s: the codeword of the left child
  input  wire                    bypass,      // gives `other_llrs` instead
  input  wire [BITS*COUNT-1:0]   other_llrs,  // in bit planes
  output wire [BITS*COUNT-1:0]   llrs         // in bit planes
);
  // No module has these names, so every tool stops at a broken rule and prints it.
  generate
    if (COUNT < 1) begin : gen_check_count
      COUNT_must_be_at_least_1 u_error ();
    end else if (BITS < 2) begin : gen_check_bits
      BITS_must_be_at_least_2 u_error ();
    end
  endgenerate

  localparam integer MAGNITUDE = BITS - 1;

  wire [MAGNITUDE*COUNT-1:0] minimum, sum, difference;
  wire [COUNT-1:0]           a_larger, b_sign, a_sign;

  assign {a_larger, b_sign, a_sign, difference, sum, minimum} = candidates;

  //   llrs = is_g ? (the terms of g differ in sign ? difference : sum) : (bypass ? other_llrs : minimum)
  // The choice among these four is made with just two select lines, `is_g` and `second`. So each
  // bit takes one six-input look-up table, and the bypass costs nothing.
  wire [COUNT-1:0]      second      = is_g ? a_sign ^ b_sign ^ sums : {COUNT{bypass}};
  wire [BITS*COUNT-1:0] first_llrs  = is_g ? {b_sign, sum} : {a_sign ^ b_sign, minimum};
  wire [BITS*COUNT-1:0] second_llrs = is_g ? {b_sign ^ a_larger, difference} : other_llrs;

  assign llrs = ({BITS{second}} & second_llrs) | (~{BITS{second}} & first_llrs);
endmodule
`default_nettype wire
`resetall
