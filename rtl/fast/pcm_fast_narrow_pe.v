// COUNT processing elements (PEs) side by side, which give what those of pcm_direct_pe give. They
// have the shorter path for LLRs (log-likelihood ratios) of up to 4 bits. Latency: none.
//
// PE i takes a = LLR i and b = LLR i + COUNT, and the partial sum s. LLRs travel as bit planes, so
// each operator below stands for one gate in every PE.
`timescale 1ns / 1ps
`default_nettype none
(* keep_hierarchy = "yes" *)  // merged with its neighbours, it is synthesised to a longer path
module pcm_fast_narrow_pe #(
  parameter integer COUNT = 4,  // PEs
  parameter integer BITS  = 4   // bits of an LLR, with its sign
) (
  input  wire [BITS*2*COUNT-1:0] llrs,    // 2*COUNT LLRs, in bit planes
  input  wire                    is_g,    // gives g, not f
  input  wire [COUNT-1:0]        sums,    // s of each PE
  output reg  [BITS*COUNT-1:0]   result,  // the LLRs of the child
  output wire [3*COUNT-1:0]      signs    // for pcm_fast_merge: {|a| > |b|, sign of b, sign of a}
);
  // No module has these names, so every tool stops at a broken rule and prints it.
  generate
    if (COUNT < 1) begin : gen_check_count
      COUNT_must_be_at_least_1 u_error ();
    end else if (BITS < 3) begin : gen_check_bits
      BITS_must_be_at_least_3 u_error ();
    end
  endgenerate

  localparam integer TOP = BITS - 2;  // the highest magnitude bit

  wire [COUNT-1:0] a_sign   = llrs[(2*TOP+2)*COUNT +: COUNT];
  wire [COUNT-1:0] b_sign   = llrs[(2*TOP+3)*COUNT +: COUNT];
  wire [COUNT-1:0] a_top    = llrs[2*TOP*COUNT +: COUNT];
  wire [COUNT-1:0] b_top    = llrs[(2*TOP+1)*COUNT +: COUNT];
  wire [COUNT-1:0] g        = {COUNT{is_g}};
  wire [COUNT-1:0] subtract = g & (a_sign ^ b_sign ^ sums);   // the magnitude is ||a| - |b||
  wire [COUNT-1:0] add      = g & ~(a_sign ^ b_sign ^ sums);  // the magnitude is |a| + |b|

  reg [TOP*COUNT-1:0] minimum;
  reg [COUNT-1:0]     a, b, a_larger, b_larger, a_rest_larger, b_rest_larger, rest_carry, overflow, carry, decides;
  integer             p;

  assign signs = {a_larger, b_sign, a_sign};

  always @* begin
    //   minimum = min(|a|, |b|), below the top bit
    // It is found from the top down, so that no bit waits for a whole comparison. While the numbers
    // are level, the minimum has a 1 where both do. Once one is known to be larger, it counts as
    // all ones.
    a_larger = a_top & ~b_top;
    b_larger = b_top & ~a_top;
    for (p = TOP - 1; p >= 0; p = p - 1) begin
      {b, a}                    = llrs[2*p*COUNT +: 2*COUNT];
      minimum[p*COUNT +: COUNT] = (a | a_larger) & (b | b_larger);
      {a_larger, b_larger}      = {a_larger | (~b_larger & a & ~b), b_larger | (~a_larger & b & ~a)};
    end

    //   overflow = |a| + |b| does not fit
    // The "rest" is a magnitude without its top bit. Comparing and adding the rests apart from the
    // chain below gives the overflow and the top bit early, since neither has to wait for s.
    {a_rest_larger, b_rest_larger, rest_carry} = 0;
    for (p = 0; p < TOP; p = p + 1) begin
      {b, a}        = llrs[2*p*COUNT +: 2*COUNT];
      a_rest_larger = (a & ~b) | ((a | ~b) & a_rest_larger);
      b_rest_larger = (b & ~a) | ((b | ~a) & b_rest_larger);
      rest_carry    = (a & b) | ((a | b) & rest_carry);
    end
    overflow = add & ((a_top & b_top) | ((a_top | b_top) & rest_carry));

    //   result = larger + minimum, larger - minimum, or the minimum itself, below the top bit
    // Carries and borrows share one chain. A carry is settled where the two bits agree, and a
    // borrow where they differ; in both cases it is the bit of the minimum. For f the chain stays
    // 0.
    carry = 0;
    for (p = 0; p < TOP; p = p + 1) begin
      {b, a}                   = llrs[2*p*COUNT +: 2*COUNT];
      result[p*COUNT +: COUNT] = (((g & (a ^ b)) | (~g & minimum[p*COUNT +: COUNT])) ^ carry) | overflow;
      decides                  = ((a ^ b) & subtract) | (~(a ^ b) & add);
      carry                    = (decides & minimum[p*COUNT +: COUNT]) | (~decides & carry);
    end

    // A difference has its top bit if just one number has, and the rests need no borrow. A minimum
    // has it if both numbers have, and a clamped sum if either has or the rests carry.
    result[TOP*COUNT +: COUNT] = (subtract & ((a_top & ~b_top & ~b_rest_larger) | (b_top & ~a_top & ~a_rest_larger)))
                               | (~subtract & ((a_top & b_top) | (g & (a_top | b_top | rest_carry))));

    // The sign is that of b, flipped for g if a larger |a| is subtracted, and for f if a is negative.
    result[(TOP+1)*COUNT +: COUNT] = b_sign ^ ((subtract & a_larger) | (~g & a_sign));
  end
endmodule
`default_nettype wire
`resetall
