// Notes each path's parent and codeword at every leaf that sorts, and then reads all paths backwards.
// It holds several code blocks, so that one is read while the others are decoded.
//
// Reading gives one data or CRC bit of every path in a cycle, and spends a cycle on a leaf with none.
`timescale 1ns / 1ps
`default_nettype none
module pcm_nr_history #(
  parameter integer LIST       = 8,    // paths in the list
  parameter integer PLACES     = 512,  // for leaves
  parameter integer PLACE_BITS = $clog2(PLACES)
) (
  input  wire                         clk,
  input  wire                         rst,           // synchronous, active high
  input  wire                         leaf_valid,    // a leaf has ended, and the next four describe it
  input  wire [PLACE_BITS-1:0]        leaf_place,    // where it is kept
  input  wire [7:0]                   leaf_carries,  // bit d: the position d before its last has a data or CRC bit
  input  wire [LIST*$clog2(LIST)-1:0] leaf_parents,  // for each path, the one that it continues
  input  wire [LIST*8-1:0]            leaf_words,    // each path's codeword of the leaf
  input  wire                         start,         // reads a block, whose last leaf may be noted in this cycle
  input  wire [PLACE_BITS-1:0]        first_place,   // with `start`: of its leaves
  input  wire [PLACE_BITS-1:0]        last_place,    // of those
  output wire                         is_priming,    // high in the two cycles after `start`, and when idle
  output wire                         offers,        // a bit of every path is on offer
  input  wire                         accepts,       // it is taken
  output reg  [LIST-1:0]              bits,          // two cycles after it was accepted, in the final order
  output reg                          done           // with the first leaf's last bits, if it has any
);
  localparam integer PATH_BITS = $clog2(LIST);
  localparam integer ENTRY     = 8 + LIST * (PATH_BITS + 8);

  reg [PLACE_BITS-1:0]     unread, first;
  reg                      is_reading, entry_valid, entry_is_first, valid, is_first;
  reg [7:0]                carries;
  reg [2:0]                before_last;
  reg [LIST*PATH_BITS-1:0] parents, old_parents, places;
  reg [LIST*8-1:0]         words;
  reg [LIST-1:0]           old_bits;
  reg                      ends_leaf, ends_block;

  wire [ENTRY-1:0]          entry;
  wire [7:0]                terms;
  wire [LIST-1:0]           chosen_bits;
  wire [LIST*PATH_BITS-1:0] earlier_places;
  wire                      moves = !offers || (accepts && !carries[1]);

  assign is_priming = !valid;
  assign offers     = valid && carries[0];

  integer path;

  always @(posedge clk) begin
    if (accepts) {carries, before_last} <= {carries >> 1, before_last + 3'd1};
    if (moves) begin
      unread         <= unread - 1'b1;
      is_reading     <= is_reading && unread != first;
      entry_valid    <= is_reading;
      entry_is_first <= unread == first;

      {carries, parents, words}      <= entry;
      {valid, is_first, before_last} <= {entry_valid, entry_is_first, 3'd0};
    end

    for (path = 0; path < LIST; path = path + 1) old_bits[path] <= ^(words[path*8 +: 8] & terms);
    old_parents <= parents;
    ends_leaf   <= valid && moves;
    ends_block  <= valid && moves && is_first;

    bits <= chosen_bits;
    done <= ends_block;
    if (ends_leaf) places <= earlier_places;

    if (start) begin
      {is_reading, unread, first} <= {1'b1, last_place, first_place};
      for (path = 0; path < LIST; path = path + 1) places[path*PATH_BITS +: PATH_BITS] <= path[PATH_BITS-1:0];
    end
    if (rst) {is_reading, entry_valid, valid, ends_block, done} <= 5'd0;
  end

  pcm_ram #(
    .WIDTH  (ENTRY),
    .DEPTH  (PLACES),
    .LATENCY(1)
  ) u_entries (
    .clk          (clk),
    .write        (leaf_valid),
    .write_address(leaf_place),
    .write_data   ({leaf_carries, leaf_parents, leaf_words}),
    .read         (moves && is_reading),
    .read_address (unread),
    .read_data    (entry)
  );

  pcm_nr_row u_row (
    .before_last(before_last),
    .terms      (terms)
  );

  pcm_list_select #(
    .WORDS(LIST),
    .COUNT(LIST),
    .WIDTH(1)
  ) u_bits (
    .words  (old_bits),
    .indices(places),
    .chosen (chosen_bits)
  );

  pcm_list_select #(
    .WORDS(LIST),
    .COUNT(LIST),
    .WIDTH(PATH_BITS)
  ) u_places (
    .words  (old_parents),
    .indices(places),
    .chosen (earlier_places)
  );

  generate
    if (LIST > 8) begin : gen_check
      LIST_must_be_at_most_8 u_error ();
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
