// The list decoder's PE gives f, and g for both partial sums. A zero may have either sign.
module list_lookahead_proof #(parameter BITS = 6) (
  input [BITS-1:0] a, b,
  input            skips_left
);
  `include "arithmetic.svh"

  localparam MAX = (1 << BITS - 1) - 1;

  wire [BITS-1:0] down, g0, g1;

  pcm_list_lookahead #(.BITS(BITS)) u_dut (.*);

  function automatic signed [15:0] value_of(input [BITS-1:0] llr);
    value_of = in_planes(llr, 1, BITS, 0);
  endfunction

  always @* begin
    assert (value_of(g0) == g_of(value_of(a), value_of(b), 0, MAX));
    assert (value_of(g1) == g_of(value_of(a), value_of(b), 1, MAX));
    assert (value_of(down) == (skips_left ? value_of(g0) : f_of(value_of(a), value_of(b))));
  end
endmodule
