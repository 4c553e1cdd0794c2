// A register for a stream at full rate, with no path from out_ready to in_ready: a skid buffer.
// Latency: 1 cycle.
//
// The source learns of a stall a cycle late, so the beat that arrives in that cycle waits in a
// spare register.
`timescale 1ns / 1ps
`default_nettype none
module pcm_stream_register #(
  parameter integer WIDTH = 18  // bits in a beat
) (
  input  wire             clk,
  input  wire             rst,        // synchronous, active high
  input  wire [WIDTH-1:0] in_data,    // the incoming beat
  input  wire             in_valid,   // it is on offer
  output reg              in_ready,   // it is taken, as the spare register is empty
  output reg  [WIDTH-1:0] out_data,   // the outgoing beat
  output reg              out_valid,  // it is on offer
  input  wire             out_ready   // it is taken
);
  // No module has this name, so every tool stops here if the rule is broken, and prints it.
  generate
    if (WIDTH < 1) begin : gen_check_width
      WIDTH_must_be_at_least_1 u_error ();
    end
  endgenerate

  reg  [WIDTH-1:0] spare;
  wire             room    = !out_valid || out_ready;
  wire             offered = in_valid || !in_ready;

  always @(posedge clk) begin
    if (in_ready) spare <= in_data;
    if (room) begin
      out_data  <= in_ready ? in_data : spare;
      out_valid <= offered;
    end
    in_ready <= room || !offered;
    if (rst) begin
      in_ready  <= 1'b1;
      out_valid <= 1'b0;
    end
  end
endmodule
`default_nettype wire
`resetall
