// COUNT processing elements (PEs) side by side, with no register. Latency: none.
//
// PE i takes a = LLR i and b = LLR i + COUNT of a node of the tree, and gives an LLR of one child:
//   left:   f = sign(a) sign(b) min(|a|, |b|)
//   right:  g = b + (1 - 2s) a, clamped to BITS bits
// The partial sum s is bit i of the left child's codeword. A g of zero has the sign of b.
//
// An LLR (log-likelihood ratio) is a sign, set if the bit is more likely 1, and a magnitude. LLRs
// travel as bit planes: result[p*COUNT + i] is bit p of LLR i, and the last plane holds the
// signs. So each operator below stands for one gate in every PE.
//
// No carry depends on the operation or on s, which come in last. PEs are much of a decoder's area,
// and of the forms that were mapped, this one took the fewest look-up tables at its depth.
`timescale 1ns / 1ps
`default_nettype none
(* keep_hierarchy = "yes" *)  // merged with its neighbours, it is synthesised to a longer path
module pcm_direct_pe #(
  parameter integer COUNT = 4,  // PEs
  parameter integer BITS  = 6   // bits of an LLR, with its sign
) (
  input  wire [BITS*2*COUNT-1:0] llrs,     // 2*COUNT LLRs, in bit planes
  input  wire [COUNT-1:0]        is_g,     // for each PE: it gives g, not f
  input  wire [COUNT-1:0]        sums,     // s of each PE
  output reg  [BITS*COUNT-1:0]   result,   // the LLRs of the child
  output reg  [COUNT-1:0]        a_larger  // |a| > |b|
);
  // No module has these names, so every tool stops at a broken rule and prints it.
  generate
    if (COUNT < 1) begin : gen_check_count
      COUNT_must_be_at_least_1 u_error ();
    end else if (BITS < 2) begin : gen_check_bits
      BITS_must_be_at_least_2 u_error ();
    end
  endgenerate

  localparam integer TOP = BITS - 2;  // the highest magnitude bit

  // Lane by lane: condition ? yes : no.
  function automatic [COUNT-1:0] either(input [COUNT-1:0] condition, input [COUNT-1:0] yes,
                                        input [COUNT-1:0] no);
    either = (condition & yes) | (~condition & no);
  endfunction

  wire [COUNT-1:0] a_sign   = llrs[(2*TOP+2)*COUNT +: COUNT];
  wire [COUNT-1:0] b_sign   = llrs[(2*TOP+3)*COUNT +: COUNT];
  wire [COUNT-1:0] subtract = a_sign ^ b_sign ^ sums;  // b and (1 - 2s) a have opposite signs

  reg [COUNT-1:0] a, b, overflow, carry, above, below, total;
  integer         p;

  always @* begin
    //   a_larger = |a| > |b|    overflow = |a| + |b| does not fit
    {a_larger, overflow} = 0;
    for (p = 0; p <= TOP; p = p + 1) begin
      {b, a}   = llrs[2*p*COUNT +: 2*COUNT];
      a_larger = (a & ~b) | ((a | ~b) & a_larger);
      overflow = (a & b) | ((a | b) & overflow);
    end

    //   total = ||a| - |b||, or |a| + |b| clamped to all ones
    // Of the bits under p, `carry` says that their sum carries, `above` that a's are the larger, and
    // `below` that b's are. A difference borrows if they lean against the numbers as a whole.
    {carry, above, below} = 0;
    for (p = 0; p < TOP; p = p + 1) begin
      {b, a} = llrs[2*p*COUNT +: 2*COUNT];
      total  = (a ^ b ^ either(subtract, either(a_larger, below, above), carry)) | (~subtract & overflow);
      result[p*COUNT +: COUNT] = either(is_g, total, either(a_larger, b, a));
      carry = either(a ^ b, carry, a);
      above = either(a ^ b, a, above);
      below = either(a ^ b, b, below);
    end

    // A difference has its top bit if just one number has, and nothing is borrowed. A clamped sum has
    // it if either number has or there is a carry, and a minimum if both numbers have.
    {b, a} = llrs[2*TOP*COUNT +: 2*COUNT];
    total  = either(subtract, (a & ~b & ~below) | (b & ~a & ~above), a | b | carry);
    result[TOP*COUNT +: COUNT] = either(is_g, total, a & b);

    // The sign is that of b, flipped for g if a larger |a| is subtracted, and for f if a is negative.
    result[(TOP+1)*COUNT +: COUNT] = b_sign ^ either(is_g, subtract & a_larger, a_sign);
  end
endmodule
`default_nettype wire
`resetall
