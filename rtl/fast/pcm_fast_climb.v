// The way up the tree from one decided bit: the codeword of the node of 2 bits 4 and 8 bits that
// would end with it. Latency: none.
//
// The bit is a parameter, so that pcm_fast_leaf can prepare both outcomes before it is known. Each
// level is a pcm_fast_merge, which explains free children and the signs.
`timescale 1ns / 1ps
`default_nettype none
(* keep_hierarchy = "yes" *)  // merged with its neighbours, it is synthesised to a longer path
module pcm_fast_climb #(
  parameter [0:0] DECISION = 1'b0  // the value of the bit
) (
  input  wire [2:0]  free,        // bit l: the right child of 2^l bits is free, and is decided on the way
  input  wire        left_1,      // the codeword of the finished left child of 1 bit, or 0
  input  wire [1:0]  left_2,      // the same of 2 bits
  input  wire [3:0]  left_4,      // the same of 4 bits
  input  wire [2:0]  signs_1,     // the signs and comparisons for a right child of 1 bit
  input  wire [5:0]  signs_2,     // the same for 2 bits
  input  wire [11:0] signs_4,     // the same for 4 bits
  output wire [1:0]  codeword_2,  // the codewords of the nodes of 2,
  output wire [3:0]  codeword_4,  // the same of 4 bits
  output wire [7:0]  codeword_8   // the same of 8 bits
);
  pcm_fast_merge #(
    .SIZE(1)
  ) u_merge_1 (
    .child   (DECISION),
    .left    (left_1),
    .free    (free[0]),
    .signs   (signs_1),
    .codeword(codeword_2)
  );

  pcm_fast_merge #(
    .SIZE(2)
  ) u_merge_2 (
    .child   (codeword_2),
    .left    (left_2),
    .free    (free[1]),
    .signs   (signs_2),
    .codeword(codeword_4)
  );

  pcm_fast_merge #(
    .SIZE(4)
  ) u_merge_4 (
    .child   (codeword_4),
    .left    (left_4),
    .free    (free[2]),
    .signs   (signs_4),
    .codeword(codeword_8)
  );
endmodule
`default_nettype wire
`resetall
