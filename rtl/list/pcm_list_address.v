// Where a pcm_list_store keeps a word of a node. It has room for one node of every size. No register.
//
// A node of 2^n words has the addresses from 2^n on, and one of half a word has address 0. The nodes that
// are smaller still lie above all these, so that a store can leave them out of its upper lanes.
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_address #(
  parameter integer WORD_STAGE = 4,  // a word holds 2^WORD_STAGE values
  parameter integer HEAP_BITS  = 4,  // the nodes of half a word or more have 2^HEAP_BITS addresses
  parameter integer STAGE_BITS = 4,  // of `stage`
  parameter integer WORD_BITS  = 3   // of `word`
) (
  input  wire [STAGE_BITS-1:0] stage,    // the node has 2^stage values
  input  wire [WORD_BITS-1:0]  word,     // which of its words
  output reg  [HEAP_BITS:0]    address,  // where that is
  output reg                   is_kept   // the node is not too large
);
  generate
    if (WORD_STAGE < 1 || WORD_STAGE > 1 + (1 << HEAP_BITS)) begin : gen_check
      WORD_STAGE_must_fit_HEAP_BITS u_error ();
    end
  endgenerate

  localparam [HEAP_BITS:0] ONE = 1;

  function automatic [HEAP_BITS:0] first_of(input integer size);
    first_of = size < WORD_STAGE - 1 ? ONE << HEAP_BITS | size[HEAP_BITS:0] : ONE << (size + 1 - WORD_STAGE) >> 1;
  endfunction

  wire [HEAP_BITS+WORD_BITS:0] padded      = {{HEAP_BITS+1{1'b0}}, word};
  wire                         unused_bits = |padded;
  integer                      s;

  // This is a table, which needs no adder.
  always @* begin
    {address, is_kept} = {padded[HEAP_BITS:0], 1'b0};
    for (s = 0; s < WORD_STAGE + HEAP_BITS && s < 1 << STAGE_BITS; s = s + 1) begin
      if (stage == s[STAGE_BITS-1:0]) {address, is_kept} = {address | first_of(s), 1'b1};
    end
  end
endmodule
`default_nettype wire
`resetall
