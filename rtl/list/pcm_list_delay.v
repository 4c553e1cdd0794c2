// The registers between two stages of pcm_list_engine. Latency: CYCLES cycles, which may be 0.
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_delay #(
  parameter integer WIDTH  = 8,  // bits in the vector
  parameter integer CYCLES = 1   // cycles of delay
) (
  input  wire             clk,
  input  wire [WIDTH-1:0] d,    // the vector
  output wire [WIDTH-1:0] q     // `d` as it was CYCLES cycles ago
);
  generate
    if (CYCLES < 0) begin : gen_check
      CYCLES_must_be_at_least_0 u_error ();
    end else if (CYCLES > 0) begin : gen_registers
      // Without the attributes, a row of these would become a shift register, which takes a LUT a bit.
      (* keep = "true", shreg_extract = "no" *) reg [CYCLES*WIDTH-1:0] held;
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
