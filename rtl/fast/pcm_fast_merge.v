// The codeword of a node of 2 SIZE bits, from that of the child that has just finished. No register.
//
// Usually that child is the right one, and `left` holds the other. With `free` it is the left one:
// the right child has no frozen or mutual bit, so its codeword is the signs of g and takes no step.
`timescale 1ns / 1ps
`default_nettype none
module pcm_fast_merge #(
  parameter integer SIZE = 4
) (
  input  wire [SIZE-1:0]   child,
  input  wire [SIZE-1:0]   left,
  input  wire              free,
  input  wire [3*SIZE-1:0] signs,    // of the node's LLRs: {|a| > |b|, sign of b, sign of a}
  output wire [2*SIZE-1:0] codeword
);
  wire [SIZE-1:0] a_larger, b_sign, a_sign;

  assign {a_larger, b_sign, a_sign} = signs;

  wire [SIZE-1:0] g_sign = a_larger & (a_sign ^ child) | ~a_larger & b_sign;

  assign codeword = free ? {g_sign, g_sign ^ child} : {child, child ^ left};
endmodule
`default_nettype wire
`resetall
