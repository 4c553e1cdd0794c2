// All that the sign of g = b + (1 - 2s) a needs of COUNT pairs of LLRs. Combinational.
//
// The LLRs are laid out as for pcm_node_f. The result is three planes, for pcm_node_g_sign:
// |a| > |b| lowest, then whether the signs differ, then the sign of b.
`timescale 1ns / 1ps
`default_nettype none
module pcm_node_compare #(
  parameter integer COUNT = 4,
  parameter integer BITS  = 4
) (
  input  wire [BITS*2*COUNT-1:0] llrs,
  output wire [3*COUNT-1:0]      operands
);
  function automatic [COUNT-1:0] a_larger(input [(BITS-1)*2*COUNT-1:0] magnitudes);
    integer         p;
    reg [COUNT-1:0] a, b;
    begin
      a_larger = 0;
      for (p = 0; p < BITS - 1; p = p + 1) begin
        {b, a}   = magnitudes[p*2*COUNT +: 2*COUNT];
        a_larger = a & ~b | a_larger & (a | ~b);
      end
    end
  endfunction

  wire [COUNT-1:0] a_sign = llrs[(BITS-1)*2*COUNT +: COUNT];
  wire [COUNT-1:0] b_sign = llrs[BITS*2*COUNT-1 -: COUNT];

  assign operands = {b_sign, a_sign ^ b_sign, a_larger(llrs[(BITS-1)*2*COUNT-1:0])};
endmodule
`default_nettype wire
`resetall
