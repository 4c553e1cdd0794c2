// One of the WORDS words of a node's partial sums. No register.
// The words take turns along the node, GROUP bits at a time, like the banks of pcm_fast_store.
`timescale 1ns / 1ps
`default_nettype none
module pcm_fast_pick #(
  parameter integer LANES = 8,
  parameter integer WORDS = 4,  // a power of two, at least 2
  parameter integer GROUP = 1
) (
  input  wire [WORDS*LANES-1:0]   sums,
  input  wire [$clog2(WORDS)-1:0] index,
  output reg  [LANES-1:0]         word
);
  reg [WORDS*GROUP-1:0] round;
  integer               i;

  always @* begin
    for (i = 0; i < LANES; i = i + GROUP) begin
      round            = sums[i*WORDS +: WORDS*GROUP];
      word[i +: GROUP] = round[index*GROUP +: GROUP];
    end
  end
endmodule
`default_nettype wire
`resetall
