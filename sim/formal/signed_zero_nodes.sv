// f and g as the pruned tree defines them, in bit planes. There the sign of a zero counts: f has the
// xor of the two signs, and a g of zero has the sign of b.
module signed_zero_nodes #(parameter COUNT = 1, IN_BITS = 5, BITS = 6) (
  input  [IN_BITS*2*COUNT-1:0] llrs,
  input  [COUNT-1:0]           sums,
  output [IN_BITS*COUNT-1:0]   f,
  output [BITS*COUNT-1:0]      g
);
  `include "arithmetic.svh"

  for (genvar i = 0; i < COUNT; i = i + 1) begin : gen_node
    wire signed [15:0] a           = in_planes(llrs, 2 * COUNT, IN_BITS, i);
    wire signed [15:0] b           = in_planes(llrs, 2 * COUNT, IN_BITS, i + COUNT);
    wire               a_sign      = llrs[(IN_BITS-1)*2*COUNT + i];
    wire               b_sign      = llrs[(IN_BITS-1)*2*COUNT + i + COUNT];
    wire signed [15:0] g_value     = g_of(a, b, sums[i], (1 << BITS - 1) - 1);
    wire        [15:0] f_magnitude = absolute(f_of(a, b)), g_magnitude = absolute(g_value);

    for (genvar p = 0; p < IN_BITS - 1; p = p + 1) assign f[p*COUNT + i] = f_magnitude[p];
    for (genvar p = 0; p < BITS - 1; p = p + 1) assign g[p*COUNT + i] = g_magnitude[p];
    assign f[(IN_BITS-1)*COUNT + i] = a_sign ^ b_sign;
    assign g[(BITS-1)*COUNT + i]    = g_value == 0 ? b_sign : g_value < 0;
  end
endmodule
