// COUNT multiplexers on the same words: chosen word i is word number indices[i]. No register.
// With as many outputs as words, this is the crossbar through which paths read each other's state.
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_select #(
  parameter integer WORDS = 4,  // to choose from, a power of two
  parameter integer COUNT = 4,  // words chosen
  parameter integer WIDTH = 8   // of a word
) (
  input  wire [WORDS*WIDTH-1:0]         words,    // the first lowest
  input  wire [COUNT*$clog2(WORDS)-1:0] indices,  // the number of a word, for each output
  output wire [COUNT*WIDTH-1:0]         chosen    // those words
);
  localparam integer INDEX_BITS = $clog2(WORDS);

  genvar i, node;
  generate
    if (WORDS < 2 || WORDS != 1 << INDEX_BITS) begin : gen_check
      WORDS_must_be_a_power_of_two_from_2 u_error ();
    end

    // A tree of two-way multiplexers, numbered as a heap. Synthesis packs it better than a shifter.
    for (i = 0; i < COUNT; i = i + 1) begin : gen_output
      for (node = 2 * WORDS - 1; node > 0; node = node - 1) begin : gen_node
        wire [WIDTH-1:0] word;
        if (node >= WORDS) begin : gen_input
          assign word = words[(node-WORDS)*WIDTH +: WIDTH];
        end else begin : gen_choice
          wire takes_odd = indices[(i+1)*INDEX_BITS - $clog2(node+1)];
          assign word = takes_odd ? gen_node[2*node+1].word : gen_node[2*node].word;
        end
      end
      assign chosen[i*WIDTH +: WIDTH] = gen_node[1].word;
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
