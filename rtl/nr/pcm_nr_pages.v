// Gives each code block a page of pcm_nr_history, and queues the blocks for pcm_nr_back. They are taken and
// handed over in order, though they may be decoded in any. Latency: 1 cycle from `ends` to `is_decoded`.
`timescale 1ns / 1ps
`default_nettype none
module pcm_nr_pages #(
  parameter integer PAGES      = 3,    // one of them is always the back's
  parameter integer LEAVES     = 170,  // the places of a page
  parameter integer NOTE_BITS  = 1,    // of what a block takes along
  parameter integer PAGE_BITS  = $clog2(PAGES),
  parameter integer PLACE_BITS = $clog2(PAGES * LEAVES)
) (
  input  wire                  clk,
  input  wire                  rst,          // synchronous, active high
  // The next block, from pcm_nr_front.
  output wire                  has_room,     // a page is free
  output reg  [PAGE_BITS-1:0]  next_page,    // that page
  output wire [PLACE_BITS-1:0] next_place,   // its first place
  input  wire                  is_taken,     // the block takes it
  input  wire                  is_allowed,   // its word is allowed; else there is nothing to decode
  input  wire [NOTE_BITS-1:0]  next_note,    // what it takes along
  // A block in the search.
  input  wire                  ends,         // its last leaf is noted in the next cycle
  input  wire [PAGE_BITS-1:0]  ended_page,   // its page
  input  wire [PLACE_BITS-1:0] ended_place,  // the place of that leaf
  // The oldest block.
  output wire                  is_decoded,   // it has been decoded, and the next three describe it
  output wire [PLACE_BITS-1:0] first_place,  // of its leaves
  output wire [PLACE_BITS-1:0] last_place,   // of those
  output wire [NOTE_BITS-1:0]  note,         // its `next_note`
  input  wire                  is_handed     // the back takes it over, and gives its own page up
);
  localparam integer LAST = PAGES - 1;

  generate
    if (PAGES < 2) begin : gen_check
      PAGES_must_be_at_least_2 u_error ();
    end
  endgenerate

  function automatic [PAGE_BITS-1:0] after(input [PAGE_BITS-1:0] page);
    after = page == LAST[PAGE_BITS-1:0] ? {PAGE_BITS{1'b0}} : page + 1'b1;
  endfunction

  // This is a table, which needs no multiplier.
  function automatic [PLACE_BITS-1:0] first_place_of(input [PAGE_BITS-1:0] page);
    integer p;
    begin
      first_place_of = {PLACE_BITS{1'b0}};
      for (p = 1; p < PAGES; p = p + 1) begin
        if (page == p[PAGE_BITS-1:0]) first_place_of = p[PLACE_BITS-1:0] * LEAVES[PLACE_BITS-1:0];
      end
    end
  endfunction

  reg [PAGE_BITS-1:0] oldest;
  reg [PAGES-1:0]     waits;  // by page: the block is decoded, and has not been handed over
  reg                 is_full;

  assign has_room    = !is_full;
  assign next_place  = first_place_of(next_page);
  assign is_decoded  = waits[oldest];
  assign first_place = first_place_of(oldest);

  always @(posedge clk) begin
    if (is_taken) {next_page, is_full} <= {after(next_page), after(after(next_page)) == oldest};
    if (is_taken && !is_allowed) waits[next_page] <= 1'b1;
    if (ends) waits[ended_page] <= 1'b1;
    if (is_handed) waits[oldest] <= 1'b0;
    if (is_handed) {oldest, is_full} <= {after(oldest), 1'b0};
    if (rst) waits <= {PAGES{1'b0}};
    if (rst) {next_page, oldest, is_full} <= {2*PAGE_BITS+1{1'b0}};
  end

  // The back has copied the note of its own page, so no block needs that of `next_page`.
  pcm_ram #(
    .WIDTH(NOTE_BITS),
    .DEPTH(PAGES)
  ) u_notes (
    .clk          (clk),
    .write        (1'b1),
    .write_address(next_page),
    .write_data   (next_note),
    .read         (1'b1),
    .read_address (oldest),
    .read_data    (note)
  );

  pcm_ram #(
    .WIDTH(PLACE_BITS),
    .DEPTH(PAGES)
  ) u_last_places (
    .clk          (clk),
    .write        (ends),
    .write_address(ended_page),
    .write_data   (ended_place),
    .read         (1'b1),
    .read_address (oldest),
    .read_data    (last_place)
  );
endmodule
`default_nettype wire
`resetall
