// Picks the partial sums (bits of a left child's codeword) that one step needs, for a node that
// takes WORDS steps. Latency: none.
//
// The words take turns along the node, GROUP bits at a time, like the banks of pcm_fast_store.
`timescale 1ns / 1ps
`default_nettype none
module pcm_fast_pick #(
  parameter integer LANES = 8,  // bits in a word
  parameter integer WORDS = 4,  // in the node
  parameter integer GROUP = 1   // bits in a row that belong to the same word
) (
  input  wire [WORDS*LANES-1:0]   sums,   // the partial sums of the whole node
  input  wire [$clog2(WORDS)-1:0] index,  // the number of the word
  output reg  [LANES-1:0]         word    // its partial sums
);
  // No module has these names, so every tool stops at a broken rule and prints it.
  generate
    if (WORDS < 2 || WORDS != 1 << $clog2(WORDS)) begin : gen_check_words
      WORDS_must_be_a_power_of_two_and_at_least_2 u_error ();
    end else if (GROUP < 1 || LANES < GROUP || LANES % GROUP != 0) begin : gen_check_group
      GROUP_must_divide_LANES u_error ();
    end
  endgenerate

  reg [WORDS*GROUP-1:0] round;  // one group of every word
  integer               i;

  always @* begin
    for (i = 0; GROUP > 0 && i < LANES; i = i + GROUP) begin
      round            = sums[i*WORDS +: WORDS*GROUP];
      word[i +: GROUP] = round[index*GROUP +: GROUP];
    end
  end
endmodule
`default_nettype wire
`resetall
