// A register for a stream at full rate, with no path from out_ready to in_ready. Latency: 1 cycle.
//
// The beat that arrives in the first cycle of a stall waits in a spare register.
`timescale 1ns / 1ps
`default_nettype none
module pcm_stream_register #(
  parameter integer WIDTH = 18
) (
  input  wire             clk,
  input  wire             rst,
  input  wire [WIDTH-1:0] in_data,
  input  wire             in_valid,
  output reg              in_ready,  // the spare register is empty
  output reg  [WIDTH-1:0] out_data,
  output reg              out_valid,
  input  wire             out_ready
);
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
