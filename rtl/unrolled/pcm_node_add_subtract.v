// The first half of g = b + (1 - 2s) a, the LLR of a right child: both magnitudes that it
// can have. Latency: none.
//
// Pair i is a = LLR i and b = LLR i + COUNT of a node of the tree. The partial sum s comes from the
// left child. The sum and the difference are worked out while that is still being decoded, which
// leaves pcm_node_g only a choice to make.
//
// An LLR (log-likelihood ratio) is a sign, set if the bit is more likely 1, and a magnitude. LLRs
// travel as bit planes: llrs[p*2*COUNT + i] is bit p of LLR i, and the last plane holds the
// signs. The result has, from the lowest plane up:
//   3 planes            those of pcm_node_compare
//   IN_BITS - 1 planes  ||a| - |b||
//   BITS - 1 planes     |a| + |b|, or all ones if that does not fit
`timescale 1ns / 1ps
`default_nettype none
module pcm_node_add_subtract #(
  parameter integer COUNT   = 4,  // pairs of LLRs
  parameter integer IN_BITS = 4,  // bits of a and b, with the sign
  parameter integer BITS    = 4   // bits of g: IN_BITS + 1, or IN_BITS to clamp the sum
) (
  input  wire [IN_BITS*2*COUNT-1:0]        llrs,     // 2*COUNT LLRs, in bit planes
  output wire [(IN_BITS+BITS+1)*COUNT-1:0] operands  // for pcm_node_g
);
  // No module has these names, so every tool stops at a broken rule and prints it.
  generate
    if (COUNT < 1) begin : gen_check_count
      COUNT_must_be_at_least_1 u_error ();
    end else if (IN_BITS < 2) begin : gen_check_in_bits
      IN_BITS_must_be_at_least_2 u_error ();
    end else if (BITS != IN_BITS && BITS != IN_BITS + 1) begin : gen_check_bits
      BITS_must_be_IN_BITS_or_one_more u_error ();
    end
  endgenerate

  localparam integer PLANES = IN_BITS - 1;  // of a magnitude

  //   add = |a| + |b|, with the carry as the highest plane
  // It is a ripple-carry adder on whole planes, so each operator stands for one gate for every
  // pair.
  function automatic [(PLANES+1)*COUNT-1:0] add(input [PLANES*2*COUNT-1:0] planes);
    integer         p;
    reg [COUNT-1:0] a, b, carry;
    begin
      carry = 0;
      for (p = 0; p < PLANES; p = p + 1) begin
        {b, a}                = planes[p*2*COUNT +: 2*COUNT];
        add[p*COUNT +: COUNT] = a ^ b ^ carry;
        carry                 = (a & b) | (carry & (a | b));
      end
      add[PLANES*COUNT +: COUNT] = carry;
    end
  endfunction

  //   distance = ||a| - |b||
  // Of the bits under p, `above` says that a's are the larger, and `below` that b's are. There is a
  // borrow if they lean against the numbers as a whole. So no operands need swapping, and no chain
  // waits for `a_larger`. The top bit does not need it at all.
  function automatic [PLANES*COUNT-1:0] distance(input [PLANES*2*COUNT-1:0] planes, input [COUNT-1:0] a_larger);
    integer         p;
    reg [COUNT-1:0] a, b, above, below;
    begin
      {above, below} = 0;
      for (p = 0; p < PLANES; p = p + 1) begin
        {b, a}                     = planes[p*2*COUNT +: 2*COUNT];
        distance[p*COUNT +: COUNT] = p == PLANES - 1 ? (a & ~b & ~below) | (b & ~a & ~above)
                                                     : a ^ b ^ ((a_larger & below) | (~a_larger & above));
        above                      = (a & ~b) | ((a | ~b) & above);
        below                      = (b & ~a) | ((b | ~a) & below);
      end
    end
  endfunction

  wire [PLANES*2*COUNT-1:0]   magnitudes = llrs[PLANES*2*COUNT-1:0];
  wire [(PLANES+1)*COUNT-1:0] whole_sum  = add(magnitudes);
  wire [(BITS-1)*COUNT-1:0]   sum;
  wire [3*COUNT-1:0]          comparison;

  pcm_node_compare #(
    .COUNT(COUNT),
    .BITS (IN_BITS)
  ) u_compare (
    .llrs    (llrs),
    .operands(comparison)
  );

  generate
    if (BITS > IN_BITS) begin : gen_grow
      assign sum = whole_sum;
    end else begin : gen_clamp
      assign sum = whole_sum[PLANES*COUNT-1:0] | {PLANES{whole_sum[PLANES*COUNT +: COUNT]}};
    end
  endgenerate

  assign operands = {sum, distance(magnitudes, comparison[COUNT-1:0]), comparison};
endmodule
`default_nettype wire
`resetall
