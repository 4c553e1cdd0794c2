// The sign of g = b + (1 - 2s) a, the LLR (log-likelihood ratio) of a right child. Latency:
// none.
//
// It is the sign of b, unless (1 - 2s) a has the opposite sign and the larger magnitude. So a
// sum of zero takes the sign of b.
`timescale 1ns / 1ps
`default_nettype none
module pcm_node_g_sign #(
  parameter integer COUNT = 4  // LLRs of the child
) (
  input  wire [3*COUNT-1:0] operands,  // from pcm_node_compare
  input  wire [COUNT-1:0]   sums,      // the partial sums s: the codeword of the left child
  output wire [COUNT-1:0]   g          // the signs, set where g is negative
);
  // No module has this name, so every tool stops here if the rule is broken, and prints it.
  generate
    if (COUNT < 1) begin : gen_check_count
      COUNT_must_be_at_least_1 u_error ();
    end
  endgenerate

  wire [COUNT-1:0] a_larger, signs_differ, b_sign;

  assign {b_sign, signs_differ, a_larger} = operands;
  assign g = b_sign ^ (a_larger & (signs_differ ^ sums));
endmodule
`default_nettype wire
`resetall
