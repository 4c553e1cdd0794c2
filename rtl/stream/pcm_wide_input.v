// The input of a decoder that takes a whole frame in one beat. Latency: 1 cycle.
//
// Each input byte is a two's-complement number, which is clamped to +-(2^(BITS-1) - 1). An LLR
// (log-likelihood ratio) is a sign, set if the bit is more likely 1, and a magnitude. LLRs travel
// as bit planes: llrs[p*COUNT + i] is bit p of LLR i, and the last plane holds the signs.
//
// The register has no enable, so that no handshake signal has to reach all of its bits.
`timescale 1ns / 1ps
`default_nettype none
module pcm_wide_input #(
  parameter integer COUNT = 32,  // LLRs in a frame
  parameter integer BITS  = 5    // bits of an output LLR, with its sign
) (
  input  wire                  clk,
  input  wire                  rst,    // synchronous, active high
  input  wire                  take,   // `bytes` holds a frame
  input  wire [8*COUNT-1:0]    bytes,  // one LLR in each byte, the first lowest
  output reg                   valid,  // `llrs` holds that frame, for this cycle only
  output reg  [BITS*COUNT-1:0] llrs    // in bit planes
);
  // No module has these names, so every tool stops at a broken rule and prints it.
  generate
    if (COUNT < 1) begin : gen_check_count
      COUNT_must_be_at_least_1 u_error ();
    end else if (BITS < 3 || BITS > 8) begin : gen_check_bits
      BITS_must_be_from_3_to_8 u_error ();
    end
  endgenerate

  // Bit p of every byte. This is wiring only.
  function automatic [COUNT-1:0] plane(input [8*COUNT-1:0] values, input integer p);
    integer i;
    for (i = 0; i < COUNT; i = i + 1) plane[i] = values[8*i + p];
  endfunction

  //   clamp = {value < 0, min(|value|, 2^(BITS-1) - 1)}, for every byte at once
  // Negating a number flips every bit above its lowest 1. A value is outside the range if an upper
  // bit differs from the sign, or if it is negative and has no 1 among its lower bits. In this form
  // no adder or comparator is needed, and each operator stands for one gate in every lane.
  function automatic [BITS*COUNT-1:0] clamp(input [8*COUNT-1:0] values);
    integer                  p;
    reg [COUNT-1:0]          sign, digit, any_lower, outside;
    reg [(BITS-1)*COUNT-1:0] magnitude;
    begin
      sign      = plane(values, 7);
      any_lower = 0;
      for (p = 0; p < BITS - 1; p = p + 1) begin
        digit                       = plane(values, p);
        magnitude[p*COUNT +: COUNT] = digit ^ (sign & any_lower);
        any_lower                   = any_lower | digit;
      end
      outside = sign & ~any_lower;
      for (p = BITS - 1; p < 7; p = p + 1) outside = outside | (plane(values, p) ^ sign);
      clamp = {sign, magnitude | {(BITS-1){outside}}};
    end
  endfunction

  always @(posedge clk) begin
    llrs  <= clamp(bytes);
    valid <= take;
    if (rst) valid <= 1'b0;
  end
endmodule
`default_nettype wire
`resetall
