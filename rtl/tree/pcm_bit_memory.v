// The decided data bits of one block, by position. Latency: 1 cycle.
// It gives the payload, and the mutual bits for another block's second round.
`timescale 1ns / 1ps
`default_nettype none
module pcm_bit_memory #(
  parameter integer N    = 256,
  parameter [N-1:0] DATA = ~0  // other positions read 0 and take no flip-flop
) (
  input  wire                 clk,
  input  wire                 write,
  input  wire [$clog2(N)-2:0] position,
  input  wire [1:0]           pair,
  output wire [N-1:0]         bits
);
  reg [N-1:0] stored;
  integer     p;

  assign bits = stored & DATA;

  // A loop rather than an indexed write, so that synthesis finds each pair's clock enable.
  always @(posedge clk) begin
    if (write) begin
      for (p = 0; p < N / 2; p = p + 1) begin
        if (position == p[$clog2(N)-2:0]) stored[2*p +: 2] <= pair;
      end
    end
  end
endmodule
`default_nettype wire
`resetall
