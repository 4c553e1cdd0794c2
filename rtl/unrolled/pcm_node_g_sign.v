// The signs of COUNT results g = b + (1 - 2s) a, from pcm_node_compare's planes. Combinational.
// A sum of zero takes the sign of b.
`timescale 1ns / 1ps
`default_nettype none
module pcm_node_g_sign #(
  parameter integer COUNT = 4
) (
  input  wire [3*COUNT-1:0] operands,
  input  wire [COUNT-1:0]   sums,      // s, the partial sums
  output wire [COUNT-1:0]   g
);
  wire [COUNT-1:0] a_larger, signs_differ, b_sign;

  assign {b_sign, signs_differ, a_larger} = operands;
  assign g = b_sign ^ (a_larger & (signs_differ ^ sums));
endmodule
`default_nettype wire
`resetall
