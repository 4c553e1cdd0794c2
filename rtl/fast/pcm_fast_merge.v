// One level of the way up the tree: the codeword of a node from those of its two children. Latency:
// none.
//   codeword = {right, left ^ right}
//
// Usually the child that has just finished is the right one. With `free` it is the left one, and
// the right child has no frozen or mutual bit. The codeword of such a child is simply the signs of
// its LLRs, g = b + (1 - 2 left) a, where a and b are the lower and upper half of the
// node's LLRs.
`timescale 1ns / 1ps
`default_nettype none
module pcm_fast_merge #(
  parameter integer SIZE = 4  // bits in a child
) (
  input  wire [SIZE-1:0]   child,    // the codeword of the child that has just finished
  input  wire [SIZE-1:0]   left,     // that of the left child, unless `free`
  input  wire              free,     // `child` is the left one, and the right one is free
  input  wire [3*SIZE-1:0] signs,    // from the node's LLRs: {|a| > |b|, sign of b, sign of a}
  output wire [2*SIZE-1:0] codeword  // the node's codeword
);
  // No module has this name, so every tool stops here if the rule is broken, and prints it.
  generate
    if (SIZE < 1) begin : gen_check_size
      SIZE_must_be_at_least_1 u_error ();
    end
  endgenerate

  wire [SIZE-1:0] a_larger, b_sign, a_sign;

  assign {a_larger, b_sign, a_sign} = signs;

  // A sum has the sign of its larger term, so nothing needs adding. A tie takes the sign of b.
  wire [SIZE-1:0] g_sign = (a_larger & (a_sign ^ child)) | (~a_larger & b_sign);

  assign codeword = free ? {g_sign, g_sign ^ child} : {child, child ^ left};
endmodule
`default_nettype wire
`resetall
