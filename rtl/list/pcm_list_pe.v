// COUNT processing elements side by side, without a register. PE i takes a = LLR i and
// b = LLR i + COUNT, and gives one of
//   f = sign(a) sign(b) min(|a|, |b|)        g = b + (1 - 2s) a, clamped to BITS bits
//
// LLRs are sign-magnitude bit planes: x[p*COUNT + i] is bit p of LLR i, and the last plane holds the
// signs. So each operator below stands for one gate in every PE. Zero may have either sign.
//
// No carry chain depends on the operation or on s, which come in last. PEs are much of a list decoder's
// area, and of the forms that were mapped, this one took the fewest LUTs at its depth.
`timescale 1ns / 1ps
`default_nettype none
(* keep_hierarchy = "yes" *)  // mapped with its neighbours, it comes out deeper
module pcm_list_pe #(
  parameter integer COUNT = 4,  // PEs
  parameter integer BITS  = 6   // of an LLR
) (
  input  wire [BITS*2*COUNT-1:0] llrs,
  input  wire [COUNT-1:0]        is_g,   // for each PE
  input  wire [COUNT-1:0]        sums,   // the partial sum s of each PE
  output reg  [BITS*COUNT-1:0]   result
);
  localparam integer MAG = BITS - 1;  // bits of a magnitude

  generate
    if (BITS < 2) begin : gen_check
      BITS_must_be_at_least_2 u_error ();
    end
  endgenerate

  // Lane by lane: condition ? yes : no.
  function automatic [COUNT-1:0] either(input [COUNT-1:0] condition, input [COUNT-1:0] yes,
                                        input [COUNT-1:0] no);
    either = (condition & yes) | (~condition & no);
  endfunction

  wire [COUNT-1:0] a_sign  = llrs[2*MAG*COUNT +: COUNT];
  wire [COUNT-1:0] b_sign  = llrs[(2*MAG+1)*COUNT +: COUNT];
  wire [COUNT-1:0] opposed = a_sign ^ b_sign ^ sums;
  wire [COUNT-1:0] adds    = is_g & ~opposed;

  reg [COUNT-1:0] a, b, a_larger, overflow, verdict, carry, above, not_below, moved;
  integer         p;

  always @* begin
    {a_larger, overflow} = {2*COUNT{1'b0}};
    for (p = 0; p < MAG; p = p + 1) begin
      {b, a}   = llrs[2*p*COUNT +: 2*COUNT];
      a_larger = (a & ~b) | ((a | ~b) & a_larger);
      overflow = (a & b) | ((a | b) & overflow);
    end
    verdict = either(adds, overflow, a_larger);

    // Of the bits below p: the carry of a + b, the borrow of b - a, and the inverted borrow of a - b.
    {carry, above, not_below} = {{2*COUNT{1'b0}}, {COUNT{1'b1}}};
    for (p = 0; p < MAG; p = p + 1) begin
      {b, a} = llrs[2*p*COUNT +: 2*COUNT];
      moved  = a ^ b ^ either(adds, carry, either(a_larger, not_below, above));
      result[p*COUNT +: COUNT] =
        either(is_g, either(adds, moved | verdict, moved ^ verdict), either(verdict, b, a));
      carry     = either(a ^ b, carry, a);
      above     = either(a ^ b, a, above);
      not_below = either(a ^ b, a, not_below);
    end
    result[MAG*COUNT +: COUNT] = b_sign ^ either(is_g, opposed & a_larger, a_sign);
  end
endmodule
`default_nettype wire
`resetall
