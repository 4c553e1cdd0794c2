// Prepares both children of a node before it is known which is wanted. Latency: none.
//
// Pair i is a = LLR i and b = LLR i + COUNT. The left child's LLR needs min(|a|, |b|). The right
// child's needs |a| + |b| or ||a| - |b||, depending on bits that are not decided yet. This
// module works out all three, and pcm_fast_select picks one later.
//
// An LLR (log-likelihood ratio) is a sign, set if the bit is more likely 1, and a magnitude. LLRs
// travel as bit planes: llrs[p*2*COUNT + i] is bit p of LLR i, and the last plane holds the
// signs. So each operator below stands for one gate for every pair.
`timescale 1ns / 1ps
`default_nettype none
(* keep_hierarchy = "yes" *)  // merged with its neighbours, it is synthesised to a longer path
module pcm_fast_lookahead #(
  parameter integer COUNT = 4,  // pairs of LLRs
  parameter integer BITS  = 6   // bits of an LLR, with its sign
) (
  input  wire [BITS*2*COUNT-1:0] llrs,       // 2*COUNT LLRs, in bit planes
  output wire [3*BITS*COUNT-1:0] candidates  // {|a| > |b|, sign of b, sign of a, difference, sum, minimum}
);
  // No module has these names, so every tool stops at a broken rule and prints it.
  generate
    if (COUNT < 1) begin : gen_check_count
      COUNT_must_be_at_least_1 u_error ();
    end else if (BITS < 2) begin : gen_check_bits
      BITS_must_be_at_least_2 u_error ();
    end
  endgenerate

  localparam integer MAGNITUDE = BITS - 1;

  reg [MAGNITUDE*COUNT-1:0] minimum, sum, difference;
  reg [COUNT-1:0]           a, b, a_larger, carry, above, below;
  integer                   p;

  always @* begin
    //   a_larger = |a| > |b|
    a_larger = 0;
    for (p = 0; p < MAGNITUDE; p = p + 1) begin
      {b, a}   = llrs[2*p*COUNT +: 2*COUNT];
      a_larger = (a & ~b) | ((a | ~b) & a_larger);
    end

    //   minimum = min(|a|, |b|)    sum = |a| + |b|    difference = ||a| - |b||
    // Of the bits under p, `above` says that a's are the larger, and `below` that b's are. The
    // difference borrows if they lean against the numbers as a whole, so no chain waits for
    // `a_larger`. The top bits do not need it at all.
    {carry, above, below} = 0;
    for (p = 0; p < MAGNITUDE; p = p + 1) begin
      {b, a}                       = llrs[2*p*COUNT +: 2*COUNT];
      minimum[p*COUNT +: COUNT]    = p == MAGNITUDE - 1 ? a & b : (a_larger & b) | (~a_larger & a);
      sum[p*COUNT +: COUNT]        = a ^ b ^ carry;
      difference[p*COUNT +: COUNT] = p == MAGNITUDE - 1 ? (a & ~b & ~below) | (b & ~a & ~above)
                                                        : a ^ b ^ ((a_larger & below) | (~a_larger & above));
      carry                        = (a & b) | ((a | b) & carry);
      above                        = (a & ~b) | ((a | ~b) & above);
      below                        = (b & ~a) | ((b | ~a) & below);
    end
  end

  // A carry out of the top bit clamps the sum to all ones.
  assign candidates = {a_larger, llrs[2*MAGNITUDE*COUNT +: 2*COUNT], difference, sum | {MAGNITUDE{carry}}, minimum};
endmodule
`default_nettype wire
`resetall
