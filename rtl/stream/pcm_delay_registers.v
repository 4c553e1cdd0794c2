// Delays a vector in a shift register. Latency: CYCLES cycles.
//
// It has no enable and no reset, so that synthesis can use look-up tables as shift registers.
`timescale 1ns / 1ps
`default_nettype none
module pcm_delay_registers #(
  parameter integer WIDTH  = 8,  // bits in the vector
  parameter integer CYCLES = 2   // cycles of delay
) (
  input  wire             clk,
  input  wire [WIDTH-1:0] d,    // the vector
  output wire [WIDTH-1:0] q     // `d` as it was CYCLES cycles ago
);
  // No module has these names, so every tool stops at a broken rule and prints it.
  generate
    if (WIDTH < 1) begin : gen_check_width
      WIDTH_must_be_at_least_1 u_error ();
    end else if (CYCLES < 0) begin : gen_check_cycles
      CYCLES_must_be_at_least_0 u_error ();
    end
  endgenerate

  generate
    if (CYCLES > 0) begin : gen_registers
      reg  [CYCLES*WIDTH-1:0]     held;
      wire [(CYCLES+1)*WIDTH-1:0] taps = {held, d};

      always @(posedge clk) held <= taps[CYCLES*WIDTH-1:0];

      assign q = taps[CYCLES*WIDTH +: WIDTH];
    end else begin : gen_wire
      wire unused_clock = clk;

      assign q = d;
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
