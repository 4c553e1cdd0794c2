// Keeps the decided data bits of one block, each at its position. Latency: 1 cycle.
//
// They give the payload, and the mutual bits for the second round of another block.
`timescale 1ns / 1ps
`default_nettype none
module pcm_bit_memory #(
  parameter integer N    = 256,  // positions in a block
  parameter [N-1:0] DATA = ~0    // the positions to keep; the others read 0 and take no flip-flop
) (
  input  wire                 clk,
  input  wire                 write,     // stores `pair`
  input  wire [$clog2(N)-2:0] position,  // the number of the pair
  input  wire [1:0]           pair,      // bits 2*position (lowest) and 2*position + 1
  output wire [N-1:0]         bits       // bit i is position i
);
  // No module has this name, so every tool stops here if the rule is broken, and prints it.
  generate
    if (N < 4 || N != 1 << $clog2(N)) begin : gen_check_n
      N_must_be_a_power_of_two_and_at_least_4 u_error ();
    end
  endgenerate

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
