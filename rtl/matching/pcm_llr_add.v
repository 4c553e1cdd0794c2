// Adds an LLR to a sum, in each of COUNT lanes. Latency: none.
//
// Both are in bit planes, so each operator stands for one gate in every lane. The sum is in two's complement, and is
// wide enough never to overflow. The LLR is a sign and a magnitude: to subtract, its bits are flipped and a carry goes in.
`timescale 1ns / 1ps
`default_nettype none
module pcm_llr_add #(
  parameter integer COUNT    = 16,  // lanes
  parameter integer BITS     = 5,   // bits of an LLR, with its sign
  parameter integer SUM_BITS = 6    // bits of a sum
) (
  input  wire [SUM_BITS*COUNT-1:0] earlier,  // the sums so far
  input  wire [BITS*COUNT-1:0]     llrs,     // with the signs in the last plane
  output wire [SUM_BITS*COUNT-1:0] sums
);
  // No module has this name, so every tool stops here if the rule is broken, and prints it.
  generate
    if (SUM_BITS <= BITS) begin : gen_check_sum_bits
      SUM_BITS_must_be_more_than_BITS u_error ();
    end
  endgenerate

  function automatic [SUM_BITS*COUNT-1:0] add(input [SUM_BITS*COUNT-1:0] a, b, input [COUNT-1:0] carry_in);
    integer         p;
    reg [COUNT-1:0] carry, differ;
    begin
      carry = carry_in;
      for (p = 0; p < SUM_BITS; p = p + 1) begin
        differ                = a[p*COUNT +: COUNT] ^ b[p*COUNT +: COUNT];
        add[p*COUNT +: COUNT] = differ ^ carry;
        carry                 = (differ & carry) | (~differ & a[p*COUNT +: COUNT]);
      end
    end
  endfunction

  wire [COUNT-1:0]          signs      = llrs[(BITS-1)*COUNT +: COUNT];
  wire [(BITS-1)*COUNT-1:0] magnitudes = llrs[(BITS-1)*COUNT-1:0];

  assign sums = add(earlier, {{(SUM_BITS-BITS+1){signs}}, magnitudes ^ {(BITS-1){signs}}}, signs);
endmodule
`default_nettype wire
`resetall
