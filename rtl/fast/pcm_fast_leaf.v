// The bottom of one block's tree. In one cycle it goes from the four LLRs of a node down to one bit,
// and with that bit back up, past any free right children, as far as the node of eight.
//
// Bit l of `is_g` and `free` is about the children of size 2^l, and so is bit l of `closes`: it says
// that their parent ends with this bit. Between nodes of eight, `closes` is all ones.
`timescale 1ns / 1ps
`default_nettype none
module pcm_fast_leaf #(
  parameter integer BITS = 6
) (
  input  wire              clk,
  input  wire [4*BITS-1:0] llrs,
  input  wire [11:0]       signs_4,    // of the node of eight, as pcm_fast_merge takes them
  input  wire [1:0]        is_g,
  input  wire [2:0]        free,
  input  wire [2:0]        closes,
  output wire [BITS-1:0]   bit_llr,
  input  wire              decision,
  output reg  [3:0]        left_4,     // the codeword of the left child of four, or 0
  output reg  [7:0]        codeword_8  // valid in the cycle after closes[2]
);
  reg               left_1;
  reg  [1:0]        left_2;
  wire [2*BITS-1:0] pair;
  wire [5:0]        signs_2;
  wire [2:0]        signs_1;

  pcm_fast_pe #(.COUNT(2), .BITS(BITS)) u_pes_2 (
    .llrs(llrs), .is_g(is_g[1]), .sums(left_2), .result(pair), .signs(signs_2)
  );
  pcm_fast_pe #(.COUNT(1), .BITS(BITS)) u_pes_1 (
    .llrs(pair), .is_g(is_g[0]), .sums(left_1), .result(bit_llr), .signs(signs_1)
  );

  // The decision comes late, so the way up is worked out for both of its values.
  genvar d;
  generate
    for (d = 0; d < 2; d = d + 1) begin : gen_if
      wire [1:0] two;
      wire [3:0] four;
      wire [7:0] eight;

      pcm_fast_climb #(.DECISION(d == 1)) u_climb (
        .free(free), .left_1(left_1), .left_2(left_2), .left_4(left_4),
        .signs_1(signs_1), .signs_2(signs_2), .signs_4(signs_4),
        .codeword_2(two), .codeword_4(four), .codeword_8(eight)
      );
    end
  endgenerate

  always @(posedge clk) begin
    left_1     <= decision && !closes[0];
    codeword_8 <= decision ? gen_if[1].eight : gen_if[0].eight;
    if (closes[0]) left_2 <= closes[1] ? 2'd0 : decision ? gen_if[1].two : gen_if[0].two;
    if (closes[1]) left_4 <= closes[2] ? 4'd0 : decision ? gen_if[1].four : gen_if[0].four;
  end
endmodule
`default_nettype wire
`resetall
