// Picks f or g from what pcm_fast_lookahead has prepared, for COUNT LLRs. No register.
//
// `bypass` passes other LLRs instead. It rides on the two select lines that f, the sum and the
// difference need anyway, so that a bit still takes one six-input LUT.
`timescale 1ns / 1ps
`default_nettype none
(* keep_hierarchy = "yes" *)  // mapped with its neighbours, it comes out deeper
module pcm_fast_select #(
  parameter integer COUNT = 4,
  parameter integer BITS  = 6
) (
  input  wire [3*BITS*COUNT-1:0] candidates,
  input  wire                    is_g,        // low during a bypass
  input  wire [COUNT-1:0]        sums,
  input  wire                    bypass,
  input  wire [BITS*COUNT-1:0]   other_llrs,
  output wire [BITS*COUNT-1:0]   llrs
);
  localparam integer MAGNITUDE = BITS - 1;

  wire [MAGNITUDE*COUNT-1:0] minimum, sum, difference;
  wire [COUNT-1:0]           a_larger, b_sign, a_sign;

  assign {a_larger, b_sign, a_sign, difference, sum, minimum} = candidates;

  wire [COUNT-1:0]      second      = is_g ? a_sign ^ b_sign ^ sums : {COUNT{bypass}};
  wire [BITS*COUNT-1:0] first_llrs  = is_g ? {b_sign, sum} : {a_sign ^ b_sign, minimum};
  wire [BITS*COUNT-1:0] second_llrs = is_g ? {b_sign ^ a_larger, difference} : other_llrs;

  assign llrs = {BITS{second}} & second_llrs | ~{BITS{second}} & first_llrs;
endmodule
`default_nettype wire
`resetall
