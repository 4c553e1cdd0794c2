// The decided bits of a node, from its codeword. Latency: none.
//
// This is the polar transform, which is its own inverse: bit j of the result is the xor of every
// bit of the input whose index has a 1 wherever j has one.
`timescale 1ns / 1ps
`default_nettype none
module pcm_fast_transform #(
  parameter integer SIZE = 8  // bits in the node
) (
  input  wire [SIZE-1:0] codeword,  // the node's bits after encoding
  output reg  [SIZE-1:0] bits       // and before it, with the first position lowest
);
  // No module has this name, so every tool stops here if the rule is broken, and prints it.
  generate
    if (SIZE != 1 << $clog2(SIZE)) begin : gen_check_size
      SIZE_must_be_a_power_of_two u_error ();
    end
  endgenerate

  reg [SIZE-1:0] lower;  // the positions whose index lacks the bit `half`
  integer        half;

  // Each level cuts the vector into pieces of 2*`half` bits, and adds the upper half of every piece
  // to its lower half. A shift and a mask do that for all pieces at once. The mask is a constant,
  // and adding it to a shifted copy of itself gives that of the next level.
  always @* begin
    bits  = codeword;
    lower = {SIZE{1'b1}} >> SIZE / 2;
    for (half = SIZE / 2; half > 0; half = half / 2) begin
      bits  = bits ^ ((bits >> half) & lower);
      lower = lower ^ (lower << half / 2);
    end
  end
endmodule
`default_nettype wire
`resetall
