// The way up from a decided bit to the codeword of its node of eight. No register.
`timescale 1ns / 1ps
`default_nettype none
(* keep_hierarchy = "yes" *)  // mapped with its neighbours, it comes out deeper
module pcm_fast_climb #(
  parameter [0:0] DECISION = 1'b0
) (
  input  wire [2:0]  free,    // bit l is about the children of size 2^l
  input  wire        left_1,  // these are as pcm_fast_merge takes them
  input  wire [1:0]  left_2,
  input  wire [3:0]  left_4,
  input  wire [2:0]  signs_1,
  input  wire [5:0]  signs_2,
  input  wire [11:0] signs_4,
  output wire [1:0]  codeword_2,
  output wire [3:0]  codeword_4,
  output wire [7:0]  codeword_8
);
  pcm_fast_merge #(.SIZE(1)) u_merge_1 (
    .child(DECISION), .left(left_1), .free(free[0]), .signs(signs_1), .codeword(codeword_2)
  );
  pcm_fast_merge #(.SIZE(2)) u_merge_2 (
    .child(codeword_2), .left(left_2), .free(free[1]), .signs(signs_2), .codeword(codeword_4)
  );
  pcm_fast_merge #(.SIZE(4)) u_merge_4 (
    .child(codeword_4), .left(left_4), .free(free[2]), .signs(signs_4), .codeword(codeword_8)
  );
endmodule
`default_nettype wire
`resetall
