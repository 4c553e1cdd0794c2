// COUNT processing elements side by side, without a register. PE i takes a = LLR i and
// b = LLR i + COUNT, and gives one of
//   f = sign(a) sign(b) min(|a|, |b|)        g = b + (1 - 2s) a, clamped to BITS bits
//
// LLRs are sign-magnitude bit planes: x[p*COUNT + i] is bit p of LLR i, and the last plane holds
// the signs. So each operator below stands for one gate in every PE. A g of zero has the sign of b.
`timescale 1ns / 1ps
`default_nettype none
(* keep_hierarchy = "yes" *)  // mapped with its neighbours, it comes out deeper
module pcm_fast_pe #(
  parameter integer COUNT = 4,
  parameter integer BITS  = 6
) (
  input  wire [BITS*2*COUNT-1:0] llrs,
  input  wire                    is_g,
  input  wire [COUNT-1:0]        sums,
  output reg  [BITS*COUNT-1:0]   result,
  output wire [3*COUNT-1:0]      signs    // {|a| > |b|, sign of b, sign of a}
);
  localparam integer TOP = BITS - 2;  // the highest magnitude bit

  wire [COUNT-1:0] a_sign   = llrs[(2*TOP+2)*COUNT +: COUNT];
  wire [COUNT-1:0] b_sign   = llrs[(2*TOP+3)*COUNT +: COUNT];
  wire [COUNT-1:0] a_top    = llrs[2*TOP*COUNT +: COUNT];
  wire [COUNT-1:0] b_top    = llrs[(2*TOP+1)*COUNT +: COUNT];
  wire [COUNT-1:0] g        = {COUNT{is_g}};
  wire [COUNT-1:0] subtract = g & (a_sign ^ b_sign ^ sums);
  wire [COUNT-1:0] add      = g & ~(a_sign ^ b_sign ^ sums);

  reg [TOP*COUNT-1:0] minimum;
  reg [COUNT-1:0]     a, b, a_larger, b_larger, a_rest_larger, b_rest_larger, rest_carry, overflow, carry, decides;
  integer             p;

  assign signs = {a_larger, b_sign, a_sign};

  always @* begin
    a_larger = a_top & ~b_top;
    b_larger = b_top & ~a_top;
    for (p = TOP - 1; p >= 0; p = p - 1) begin
      {b, a}                    = llrs[2*p*COUNT +: 2*COUNT];
      minimum[p*COUNT +: COUNT] = (a | a_larger) & (b | b_larger);
      {a_larger, b_larger}      = {a_larger | ~b_larger & a & ~b, b_larger | ~a_larger & b & ~a};
    end

    {a_rest_larger, b_rest_larger, rest_carry} = 0;
    for (p = 0; p < TOP; p = p + 1) begin
      {b, a}        = llrs[2*p*COUNT +: 2*COUNT];
      a_rest_larger = a & ~b | (a | ~b) & a_rest_larger;
      b_rest_larger = b & ~a | (b | ~a) & b_rest_larger;
      rest_carry    = a & b | (a | b) & rest_carry;
    end
    overflow = add & (a_top & b_top | (a_top | b_top) & rest_carry);

    // Carries and borrows share a chain: both start at a 1 of the smaller operand.
    carry = 0;
    for (p = 0; p < TOP; p = p + 1) begin
      {b, a}                   = llrs[2*p*COUNT +: 2*COUNT];
      result[p*COUNT +: COUNT] = (g & (a ^ b) | ~g & minimum[p*COUNT +: COUNT]) ^ carry | overflow;
      decides                  = (a ^ b) & subtract | ~(a ^ b) & add;
      carry                    = decides & minimum[p*COUNT +: COUNT] | ~decides & carry;
    end
    result[TOP*COUNT +: COUNT] = subtract & (a_top & ~b_top & ~b_rest_larger | b_top & ~a_top & ~a_rest_larger)
                               | ~subtract & (a_top & b_top | g & (a_top | b_top | rest_carry));
    result[(TOP+1)*COUNT +: COUNT] = b_sign ^ (subtract & a_larger | ~g & a_sign);
  end
endmodule
`default_nettype wire
`resetall
