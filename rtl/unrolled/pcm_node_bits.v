// The decided bits of a node in every block, from its codewords. Latency: none.
//
// This is the polar transform, which is its own inverse: bit j of the result is the xor of every
// bit of the input whose index has a 1 wherever j has one.
`timescale 1ns / 1ps
`default_nettype none
module pcm_node_bits #(
  parameter integer SIZE   = 8,  // positions in the node
  parameter integer BLOCKS = 2   // blocks in a frame
) (
  input  wire [BLOCKS*SIZE-1:0] sums,  // the codewords: position i of block b is bit BLOCKS*i + b
  output wire [BLOCKS*SIZE-1:0] bits   // the decided bits: position i of block b is bit SIZE*b + i
);
  // No module has these names, so every tool stops at a broken rule and prints it.
  generate
    if (SIZE != 1 << $clog2(SIZE)) begin : gen_check_size
      SIZE_must_be_a_power_of_two u_error ();
    end else if (BLOCKS < 1) begin : gen_check_blocks
      BLOCKS_must_be_at_least_1 u_error ();
    end
  endgenerate

  localparam integer COUNT = BLOCKS * SIZE;

  // Each level cuts the node into pieces of 2*`half` positions, and adds the upper half of every
  // piece to its lower half. A shift and a constant mask do that for all pieces at once. The last
  // loop is wiring, which separates the blocks.
  function automatic [COUNT-1:0] transform(input [COUNT-1:0] codeword);
    integer         half, i;
    reg [COUNT-1:0] word, lower;  // lower: the lower half of every piece
    begin
      word  = codeword;
      lower = {COUNT{1'b1}};
      for (half = SIZE / 2; half > 0; half = half / 2) begin
        lower = lower ^ (lower << BLOCKS * half);
        word  = word ^ ((word >> BLOCKS * half) & lower);
      end
      for (i = 0; i < COUNT; i = i + 1) transform[i % BLOCKS * SIZE + i / BLOCKS] = word[i];
    end
  endfunction

  assign bits = transform(sums);
endmodule
`default_nettype wire
`resetall
