// Where a memory that holds one node of every size keeps a word of one of them. No register.
//
// A node of 2^stage values has one word if that is enough, and else 2^(stage - WORD_STAGE) words.
// The nodes lie end to end, smallest first.
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_address #(
  parameter integer WORD_STAGE   = 6,  // a word holds 2^WORD_STAGE values
  parameter integer STAGES       = 9,  // nodes are kept from stage 0 to STAGES - 1
  parameter integer STAGE_BITS   = 4,
  parameter integer WORD_BITS    = 3,
  parameter integer ADDRESS_BITS = 4
) (
  input  wire [STAGE_BITS-1:0]   stage,
  input  wire [WORD_BITS-1:0]    word,    // within the node
  output reg  [ADDRESS_BITS-1:0] address  // 0 for a stage that is not kept
);
  generate
    if (STAGES > 1 << STAGE_BITS) begin : gen_check
      STAGES_must_fit_STAGE_BITS u_error ();
    end
  endgenerate

  integer s, w, next;

  // This is a table, which needs no adder.
  always @* begin
    address = {ADDRESS_BITS{1'b0}};
    next    = 0;
    for (s = 0; s < STAGES; s = s + 1) begin
      for (w = 0; w << WORD_STAGE < 1 << s; w = w + 1) begin
        if (stage == s[STAGE_BITS-1:0] && word == w[WORD_BITS-1:0]) address = next[ADDRESS_BITS-1:0];
        next = next + 1;
      end
    end
  end
endmodule
`default_nettype wire
`resetall
