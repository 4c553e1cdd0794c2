// Clamps a whole frame of two's-complement bytes into sign-magnitude planes. Latency: 1 cycle.
//
// llrs[p*COUNT + i] is bit p of LLR i, and the last plane holds the signs. The register has no
// enable, so that no handshake signal fans out to it: it means something only with `valid`.
`timescale 1ns / 1ps
`default_nettype none
module pcm_wide_input #(
  parameter integer COUNT = 32,
  parameter integer BITS  = 5
) (
  input  wire                  clk,
  input  wire                  rst,
  input  wire                  take,
  input  wire [8*COUNT-1:0]    bytes,
  output reg                   valid,
  output reg  [BITS*COUNT-1:0] llrs
);
  // Bit p of every byte. This is wiring only.
  function automatic [COUNT-1:0] plane(input [8*COUNT-1:0] values, input integer p);
    integer i;
    for (i = 0; i < COUNT; i = i + 1) plane[i] = values[8*i + p];
  endfunction

  // Negating flips every bit above the lowest 1. If there is none, the value is below the range.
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
