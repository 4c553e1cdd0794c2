// Keeps the LLRs of each frame until the first stage has judged it, and sends those of a failed one to the list.
// Latency: 2 cycles from `judged` to the frame's mode, and 4 to its first beat.
//
// A frame stays in the place that it was written to, so a verdict takes one cycle however long the frame is. A good
// frame's place serves the frame that comes HELD later. A failed frame gives that frame another place: the one of the
// failed frame ROOM before it, which has left the core by then.
`timescale 1ns / 1ps
`default_nettype none
module pcm_adaptive_store #(
  parameter integer WIDTH      = 20,  // bits in a beat
  parameter integer INDEX_BITS = 2,   // enough to number the beats of a frame
  parameter integer MODE_BITS  = 1,   // of a frame's mode
  parameter integer HELD       = 4,   // more than the frames that the first stage can hold
  parameter integer ROOM       = 2    // frames that can be on their way through the list
) (
  input  wire                  clk,
  input  wire                  rst,         // synchronous, active high
  input  wire                  in_valid,    // this and the next four are those of pcm_adaptive_frames
  input  wire [WIDTH-1:0]      in_llrs,
  input  wire [INDEX_BITS-1:0] in_index,
  input  wire                  in_ends,
  input  wire [MODE_BITS-1:0]  in_mode,
  output wire                  awaits,      // a whole frame has yet to be judged
  input  wire                  judged,      // the oldest frame has its verdict
  input  wire                  listed,      // and goes to the list
  output wire [MODE_BITS-1:0]  mode,        // of the list's next frame
  output wire                  mode_valid,  // it is on offer
  input  wire                  mode_ready,  // it is taken
  output reg  [WIDTH-1:0]      out_llrs,    // a beat for the list
  output reg                   out_last,    // it is the last that its frame had
  output reg                   out_valid,   // it is on offer
  input  wire                  out_ready    // it is taken
);
  // No module has these names, so every tool stops at a broken rule and prints it.
  generate
    if (HELD < 2 || HELD != 1 << $clog2(HELD)) begin : gen_check_held
      HELD_must_be_a_power_of_two_and_at_least_2 u_error ();
    end else if (ROOM < 2) begin : gen_check_room
      ROOM_must_be_at_least_2 u_error ();
    end
  endgenerate

  localparam integer FRAME_BITS = $clog2(HELD);
  localparam integer PLACE_BITS = $clog2(HELD + ROOM);

  reg  [FRAME_BITS-1:0]      newest, oldest;  // the frame that comes in, and the one that is judged next
  reg                        has_lapped;      // HELD frames have come, each to the place with its own number
  reg  [ROOM*PLACE_BITS-1:0] listed_places;   // of the last frames that went to the list, the oldest lowest
  wire [PLACE_BITS-1:0]      handed_on, judged_place, read_place;
  wire [PLACE_BITS-1:0]      place = has_lapped ? handed_on : {{PLACE_BITS-FRAME_BITS{1'b0}}, newest};
  wire [INDEX_BITS-1:0]      judged_end, read_end;
  wire [MODE_BITS-1:0]       judged_mode;
  wire [1:0]                 unused_room;

  // A beat is addressed, read, and then offered.
  reg  [INDEX_BITS-1:0] read_index;
  wire [WIDTH-1:0]      stored;
  reg                   stored_valid, stored_last;
  wire                  has_frame;
  wire                  offers = !out_valid || out_ready;
  wire                  reads  = !stored_valid || offers;
  wire                  ends   = read_index == read_end;

  wire [ROOM*PLACE_BITS-1:0] spare_places;

  genvar i;
  generate
    for (i = 0; i < ROOM; i = i + 1) begin : gen_spare
      localparam integer PLACE = HELD + i;

      assign spare_places[i*PLACE_BITS +: PLACE_BITS] = PLACE[PLACE_BITS-1:0];
    end
  endgenerate

  assign awaits = newest != oldest;

  pcm_ram #(
    .WIDTH(PLACE_BITS),
    .DEPTH(HELD)
  ) u_free_places (
    .clk          (clk),
    .write        (judged),
    .write_address(oldest),
    .write_data   (listed ? listed_places[0 +: PLACE_BITS] : judged_place),
    .read         (1'b1),
    .read_address (newest),
    .read_data    (handed_on)
  );

  pcm_ram #(
    .WIDTH(MODE_BITS + PLACE_BITS + INDEX_BITS),
    .DEPTH(HELD)
  ) u_notes (
    .clk          (clk),
    .write        (in_valid),
    .write_address(newest),
    .write_data   ({in_mode, place, in_index}),
    .read         (1'b1),
    .read_address (oldest),
    .read_data    ({judged_mode, judged_place, judged_end})
  );

  pcm_frame_queue #(
    .WIDTH (MODE_BITS),
    .PLACES(ROOM)
  ) u_modes (
    .clk       (clk),
    .rst       (rst),
    .room      (unused_room[0]),
    .reserve   (1'b0),
    .write     (listed),
    .result    (judged_mode),
    .head_valid(mode_valid),
    .head_ready(mode_ready),
    .head      (mode)
  );

  pcm_frame_queue #(
    .WIDTH (PLACE_BITS + INDEX_BITS),
    .PLACES(ROOM)
  ) u_waiting (
    .clk       (clk),
    .rst       (rst),
    .room      (unused_room[1]),
    .reserve   (1'b0),
    .write     (listed),
    .result    ({judged_place, judged_end}),
    .head_valid(has_frame),
    .head_ready(reads && ends),
    .head      ({read_place, read_end})
  );

  pcm_ram #(
    .WIDTH       (WIDTH),
    .DEPTH       ((HELD + ROOM) << INDEX_BITS),
    .LATENCY     (1),
    .NO_COLLISION(1'b1)
  ) u_llrs (
    .clk          (clk),
    .write        (in_valid),
    .write_address({place, in_index}),
    .write_data   (in_llrs),
    .read         (reads && has_frame),
    .read_address ({read_place, read_index}),
    .read_data    (stored)
  );

  always @(posedge clk) begin
    if (in_valid && in_ends) {has_lapped, newest} <= {has_lapped || &newest, newest + 1'b1};
    if (judged) oldest <= oldest + 1'b1;
    if (listed) listed_places <= {judged_place, listed_places[ROOM*PLACE_BITS-1:PLACE_BITS]};
    if (reads) {stored_valid, stored_last} <= {has_frame, ends};
    if (reads && has_frame) read_index <= ends ? {INDEX_BITS{1'b0}} : read_index + 1'b1;
    if (offers) {out_valid, out_last, out_llrs} <= {stored_valid, stored_last, stored};
    if (rst) begin
      {has_lapped, newest, oldest}          <= 0;
      listed_places                         <= spare_places;
      {read_index, stored_valid, out_valid} <= 0;
    end
  end
endmodule
`default_nettype wire
`resetall
