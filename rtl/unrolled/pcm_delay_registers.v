// Delays a vector by CYCLES cycles. With no enable and no reset, it can map to shift-register LUTs.
`timescale 1ns / 1ps
`default_nettype none
module pcm_delay_registers #(
  parameter integer WIDTH  = 8,
  parameter integer CYCLES = 2   // 1 or more
) (
  input  wire             clk,
  input  wire [WIDTH-1:0] d,
  output wire [WIDTH-1:0] q
);
  reg  [CYCLES*WIDTH-1:0]     held;
  wire [(CYCLES+1)*WIDTH-1:0] taps = {held, d};

  always @(posedge clk) held <= taps[CYCLES*WIDTH-1:0];

  assign q = taps[CYCLES*WIDTH +: WIDTH];
endmodule
`default_nettype wire
`resetall
