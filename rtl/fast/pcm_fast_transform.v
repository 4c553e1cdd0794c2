// The bits u of a node from its codeword: x F^(kron n), which is its own inverse. No register.
`timescale 1ns / 1ps
`default_nettype none
module pcm_fast_transform #(
  parameter integer SIZE = 8
) (
  input  wire [SIZE-1:0] codeword,
  output reg  [SIZE-1:0] bits
);
  reg [SIZE-1:0] lower;  // the positions whose index lacks the bit `half`
  integer        half;

  always @* begin
    bits  = codeword;
    lower = {SIZE{1'b1}} >> SIZE / 2;
    for (half = SIZE / 2; half > 0; half = half / 2) begin
      bits  = bits ^ (bits >> half & lower);
      lower = lower ^ lower << half / 2;
    end
  end
endmodule
`default_nettype wire
`resetall
