// COUNT g nodes: picks g = b + (1 - 2s) a from pcm_node_add_subtract's planes. Combinational.
// The result is laid out as pcm_node_f's is.
`timescale 1ns / 1ps
`default_nettype none
module pcm_node_g #(
  parameter integer COUNT   = 4,
  parameter integer IN_BITS = 4,  // of a and b
  parameter integer BITS    = 4   // of g: IN_BITS or IN_BITS + 1
) (
  input  wire [(IN_BITS+BITS+1)*COUNT-1:0] operands,
  input  wire [COUNT-1:0]                  sums,      // s, the partial sums
  output wire [BITS*COUNT-1:0]             g
);
  wire [(BITS-1)*COUNT-1:0] sum      = operands[(IN_BITS+2)*COUNT +: (BITS-1)*COUNT];
  wire [(BITS-1)*COUNT-1:0] subtract = {(BITS-1){operands[COUNT +: COUNT] ^ sums}};
  wire [(BITS-1)*COUNT-1:0] distance = {{((BITS-IN_BITS)*COUNT){1'b0}}, operands[3*COUNT +: (IN_BITS-1)*COUNT]};
  wire [COUNT-1:0]          sign;

  pcm_node_g_sign #(.COUNT(COUNT)) u_sign (.operands(operands[3*COUNT-1:0]), .sums(sums), .g(sign));

  assign g = {sign, subtract & distance | ~subtract & sum};
endmodule
`default_nettype wire
`resetall
