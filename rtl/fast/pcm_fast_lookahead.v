// All that f and g can need of COUNT pairs of LLRs, before the partial sums are known. No register.
// pcm_fast_select finishes the job. Pairs and bit planes are as in pcm_fast_pe.
`timescale 1ns / 1ps
`default_nettype none
(* keep_hierarchy = "yes" *)  // mapped with its neighbours, it comes out deeper
module pcm_fast_lookahead #(
  parameter integer COUNT = 4,
  parameter integer BITS  = 6
) (
  input  wire [BITS*2*COUNT-1:0] llrs,
  output wire [3*BITS*COUNT-1:0] candidates  // {|a| > |b|, signs of b and a, ||a| - |b||, |a| + |b|, minimum}
);
  localparam integer MAGNITUDE = BITS - 1;

  reg [MAGNITUDE*COUNT-1:0] minimum, sum, difference;
  reg [COUNT-1:0]           a, b, a_larger, b_larger, carry, borrow;
  integer                   p;

  always @* begin
    {a_larger, b_larger} = 0;
    for (p = MAGNITUDE - 1; p >= 0; p = p - 1) begin
      {b, a}                    = llrs[2*p*COUNT +: 2*COUNT];
      minimum[p*COUNT +: COUNT] = (a | a_larger) & (b | b_larger);
      {a_larger, b_larger}      = {a_larger | ~b_larger & a & ~b, b_larger | ~a_larger & b & ~a};
    end

    {carry, borrow} = 0;
    for (p = 0; p < MAGNITUDE; p = p + 1) begin
      {b, a}                       = llrs[2*p*COUNT +: 2*COUNT];
      sum[p*COUNT +: COUNT]        = a ^ b ^ carry;
      difference[p*COUNT +: COUNT] = a ^ b ^ borrow;
      carry                        = a & b | (a | b) & carry;
      borrow                       = (a ^ b) & minimum[p*COUNT +: COUNT] | ~(a ^ b) & borrow;
    end
  end

  assign candidates = {a_larger, llrs[2*MAGNITUDE*COUNT +: 2*COUNT], difference, sum | {MAGNITUDE{carry}}, minimum};
endmodule
`default_nettype wire
`resetall
