// Counts through the steps of up to SLOTS frames, which take turns. A frame takes the first free turn.
//
// Nothing behind it can stall, so a frame starts only when its result is sure to find room. Frames are
// numbered as they start, and that number is their place in the channel memory and in the history.
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_sequencer #(
  parameter integer SLOTS      = 1,   // frames in flight
  parameter integer STEPS      = 20,  // the most that a frame has
  parameter integer FRAME_BITS = 1,   // the history has 2^FRAME_BITS places
  parameter integer NOTE_BITS  = 1    // of what a frame takes along
) (
  input  wire                     clk,
  input  wire                     rst,           // synchronous, active high
  input  wire                     frame_ready,   // the next frame is whole
  input  wire [NOTE_BITS-1:0]     next_note,     // what it takes along
  output wire                     starts,        // it starts with this step
  input  wire                     result_taken,  // the oldest frame leaves the history
  output wire                     runs,          // the next three describe a step
  output wire [$clog2(STEPS)-1:0] step,          // its number
  output wire [FRAME_BITS-1:0]    frame,         // the number of its frame
  output wire [NOTE_BITS-1:0]     note,          // that frame's note
  input  wire [$clog2(STEPS)-1:0] last_step,     // of that frame; never 0
  output wire                     busy,          // some frame is being decoded
  output wire                     done           // the oldest of those has had its last step
);
  localparam integer BITS  = $clog2(STEPS);
  localparam integer ENTRY = 1 + BITS + FRAME_BITS + NOTE_BITS;

  generate
    if (STEPS < 2) begin : gen_check
      STEPS_must_be_at_least_2 u_error ();
    end
  endgenerate

  reg  [SLOTS*ENTRY-1:0]     turns;     // what each frame does next, the one whose turn it is lowest
  reg  [FRAME_BITS:0]        started, finished, delivered;  // one more bit tells a full history from an empty one
  reg  [(1<<FRAME_BITS)-1:0] overtook;  // by number: the frame has ended before an older one
  wire                       is_running;
  wire [FRAME_BITS-1:0]      old_frame;
  wire [NOTE_BITS-1:0]       old_note;
  wire [FRAME_BITS-1:0]      oldest   = finished[FRAME_BITS-1:0];
  wire                       has_room = started != {!delivered[FRAME_BITS], delivered[FRAME_BITS-1:0]};
  wire                       ends     = step == last_step;
  wire                       goes_on  = runs && !ends;
  wire [BITS-1:0]            next     = goes_on ? step + 1'b1 : {BITS{1'b0}};

  assign {is_running, step, old_frame, old_note} = turns[0 +: ENTRY];

  assign starts        = !is_running && frame_ready && has_room;
  assign runs          = is_running || starts;
  assign {frame, note} = is_running ? {old_frame, old_note} : {started[FRAME_BITS-1:0], next_note};
  assign busy          = starts || started != finished;
  assign done          = SLOTS > 1 ? overtook[oldest] || (ends && old_frame == oldest) : ends;

  always @(posedge clk) begin
    turns                         <= turns >> (SLOTS > 1 ? ENTRY : 0);
    turns[SLOTS*ENTRY-1 -: ENTRY] <= {goes_on, next, frame, note};
    if (ends) overtook[old_frame] <= 1'b1;
    if (done) overtook[oldest] <= 1'b0;
    if (done) finished <= finished + 1'b1;
    if (starts) started <= started + 1'b1;
    if (result_taken) delivered <= delivered + 1'b1;
    if (rst) overtook <= 0;
    if (rst) {turns, started, finished, delivered} <= 0;
  end
endmodule
`default_nettype wire
`resetall
