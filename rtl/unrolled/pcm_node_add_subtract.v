// Both magnitudes that g = b + (1 - 2s) a can have, for COUNT pairs of LLRs. Combinational.
//
// This is done while s is still being decided, which leaves pcm_node_g one LUT deep. The LLRs are
// laid out as for pcm_node_f. The result is pcm_node_compare's three planes lowest, then the
// IN_BITS - 1 planes of ||a| - |b||, then the BITS - 1 planes of |a| + |b|.
`timescale 1ns / 1ps
`default_nettype none
module pcm_node_add_subtract #(
  parameter integer COUNT   = 4,
  parameter integer IN_BITS = 4,
  parameter integer BITS    = 4   // IN_BITS + 1, or IN_BITS to clamp the sum
) (
  input  wire [IN_BITS*2*COUNT-1:0]        llrs,
  output wire [(IN_BITS+BITS+1)*COUNT-1:0] operands
);
  localparam integer PLANES = IN_BITS - 1;  // of a magnitude

  // The carry is the highest plane.
  function automatic [(PLANES+1)*COUNT-1:0] add(input [PLANES*2*COUNT-1:0] planes);
    integer         p;
    reg [COUNT-1:0] a, b, carry;
    begin
      carry = 0;
      for (p = 0; p < PLANES; p = p + 1) begin
        {b, a}                = planes[p*2*COUNT +: 2*COUNT];
        add[p*COUNT +: COUNT] = a ^ b ^ carry;
        carry                 = a & b | carry & (a | b);
      end
      add[PLANES*COUNT +: COUNT] = carry;
    end
  endfunction

  // Where two bits differ, there is a borrow if the 1 belongs to the smaller number.
  function automatic [PLANES*COUNT-1:0] distance(input [PLANES*2*COUNT-1:0] planes, input [COUNT-1:0] a_larger);
    integer         p;
    reg [COUNT-1:0] a, b, borrow;
    begin
      borrow = 0;
      for (p = 0; p < PLANES; p = p + 1) begin
        {b, a}                     = planes[p*2*COUNT +: 2*COUNT];
        distance[p*COUNT +: COUNT] = a ^ b ^ borrow;
        borrow                     = (a ^ b) & (a ^ a_larger) | ~(a ^ b) & borrow;
      end
    end
  endfunction

  wire [PLANES*2*COUNT-1:0]   magnitudes = llrs[PLANES*2*COUNT-1:0];
  wire [(PLANES+1)*COUNT-1:0] whole_sum  = add(magnitudes);
  wire [(BITS-1)*COUNT-1:0]   sum;
  wire [3*COUNT-1:0]          comparison;

  pcm_node_compare #(.COUNT(COUNT), .BITS(IN_BITS)) u_compare (.llrs(llrs), .operands(comparison));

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
