// The decided bits u of a node, from its codeword: the polar transform. Combinational.
`timescale 1ns / 1ps
`default_nettype none
module pcm_node_bits #(
  parameter integer SIZE   = 8,  // positions, a power of two
  parameter integer BLOCKS = 2
) (
  input  wire [BLOCKS*SIZE-1:0] sums,  // position i of block b is bit BLOCKS*i + b
  output wire [BLOCKS*SIZE-1:0] bits   // and here bit SIZE*b + i
);
  localparam integer COUNT = BLOCKS * SIZE;

  function automatic [COUNT-1:0] transform(input [COUNT-1:0] codeword);
    integer         span, i;
    reg [COUNT-1:0] word, lower;  // lower: the first `span` bits of every 2 * span
    begin
      word  = codeword;
      lower = {COUNT{1'b1}};
      for (span = COUNT / 2; span >= BLOCKS; span = span / 2) begin
        lower = lower ^ (lower << span);
        word  = word ^ (word >> span) & lower;
      end
      for (i = 0; i < COUNT; i = i + 1) transform[i % BLOCKS * SIZE + i / BLOCKS] = word[i];
    end
  endfunction

  assign bits = transform(sums);
endmodule
`default_nettype wire
`resetall
