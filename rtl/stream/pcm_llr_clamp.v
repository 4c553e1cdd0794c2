// Turns two's-complement numbers into LLRs of a sign and a magnitude, clamped to +-(2^(BITS-1) - 1). Latency: none.
//
// Both are in bit planes: bit p of lane i is at p*COUNT + i, and the last plane holds the signs.
`timescale 1ns / 1ps
`default_nettype none
module pcm_llr_clamp #(
  parameter integer COUNT      = 16,  // lanes
  parameter integer VALUE_BITS = 8,   // bits of a number
  parameter integer BITS       = 5    // bits of an LLR, with its sign
) (
  input  wire [VALUE_BITS*COUNT-1:0] values,
  output wire [BITS*COUNT-1:0]       llrs
);
  // No module has this name, so every tool stops here if the rule is broken, and prints it.
  generate
    if (BITS < 3 || BITS > VALUE_BITS) begin : gen_check_bits
      BITS_must_be_from_3_to_VALUE_BITS u_error ();
    end
  endgenerate

  // Negating a number flips every bit above its lowest 1. A value is outside the range if an upper
  // bit differs from the sign, or if it is negative and has no 1 among its lower bits. In this form
  // no adder or comparator is needed, and each operator stands for one gate in every lane.
  function automatic [BITS*COUNT-1:0] clamp(input [VALUE_BITS*COUNT-1:0] planes);
    integer                  p;
    reg [COUNT-1:0]          sign, digit, any_lower, outside;
    reg [(BITS-1)*COUNT-1:0] magnitude;
    begin
      sign      = planes[(VALUE_BITS-1)*COUNT +: COUNT];
      any_lower = 0;
      for (p = 0; p < BITS - 1; p = p + 1) begin
        digit                       = planes[p*COUNT +: COUNT];
        magnitude[p*COUNT +: COUNT] = digit ^ (sign & any_lower);
        any_lower                   = any_lower | digit;
      end
      outside = sign & ~any_lower;
      for (p = BITS - 1; p < VALUE_BITS - 1; p = p + 1) outside = outside | (planes[p*COUNT +: COUNT] ^ sign);
      clamp = {sign, magnitude | {(BITS-1){outside}}};
    end
  endfunction

  assign llrs = clamp(values);
endmodule
`default_nettype wire
`resetall
