// COUNT multiplexers on the same words, each with a one-hot choice. No register.
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_gather #(
  parameter integer WORDS = 4,  // to choose from
  parameter integer COUNT = 4,  // words chosen
  parameter integer WIDTH = 8   // of a word
) (
  input  wire [WORDS*WIDTH-1:0] words,    // the first lowest
  input  wire [COUNT*WORDS-1:0] choices,  // bit k*WORDS + i: chosen word k is word i
  output reg  [COUNT*WIDTH-1:0] chosen    // zeros where no word is chosen
);
  generate
    if (WORDS < 1) begin : gen_check
      WORDS_must_be_at_least_1 u_error ();
    end
  endgenerate

  reg [WIDTH-1:0] word;
  integer         k, i;

  always @* begin
    for (k = 0; k < COUNT; k = k + 1) begin
      word = {WIDTH{1'b0}};
      for (i = 0; i < WORDS; i = i + 1) word = word | (words[i*WIDTH +: WIDTH] & {WIDTH{choices[k*WORDS + i]}});
      chosen[k*WIDTH +: WIDTH] = word;
    end
  end
endmodule
`default_nettype wire
`resetall
