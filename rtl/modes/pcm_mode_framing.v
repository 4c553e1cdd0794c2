// Takes the mode of each frame, and counts the input stream through a frame of that mode's length. A step moves a
// beat, or a part of one. Latency: 2 cycles from a mode to the first step of its frame.
//
// The next frame's mode is taken while this one comes in, so frames follow each other without a gap. After an
// early tlast the steps go on without beats. An unknown mode counts as mode 0, with a flag above its number.
`timescale 1ns / 1ps
`default_nettype none
module pcm_mode_framing #(
  parameter integer        MODES     = 2,                // codes that the core has
  parameter [32*MODES-1:0] STEPS     = {32'd3, 32'd5},   // in a frame of each, mode 0 lowest
  parameter integer        LEFT_BITS = 3,                // enough to count those
  parameter integer        PARTS     = 1,                // steps in a beat
  parameter integer        PART_BITS = PARTS > 1 ? $clog2(PARTS) : 1,
  parameter integer        MODE_BITS = $clog2(MODES)
) (
  input  wire                 clk,
  input  wire                 rst,                   // synchronous, active high
  input  wire [7:0]           s_axis_config_tdata,   // the mode of the next frame
  input  wire                 s_axis_config_tvalid,  // it is on offer
  output wire                 s_axis_config_tready,  // low from the first edge of a reset until a cycle after it
  input  wire                 s_axis_tvalid,         // a beat is on offer
  output wire                 s_axis_tready,         // low until the frame's mode has been taken
  input  wire                 s_axis_tlast,          // ends the frame, even if it is not complete
  output wire                 mode_starts,           // the next step is the first of a frame
  output reg  [MODE_BITS:0]   new_mode,              // with mode_starts: {it is unknown, its number}
  input  wire                 room,                  // a step can be made
  output wire                 move,                  // a step is made
  output reg  [PART_BITS-1:0] part,                  // of the beat, that it moves
  output reg  [LEFT_BITS-1:0] left,                  // the steps after it
  output reg                  ends_frame,            // there are none
  output reg                  filling                // tlast came early, and zeros stand in for the rest
);
  // No module has this name, so every tool stops here if the rule is broken, and prints it.
  generate
    if (MODES < 2 || MODES > 16) begin : gen_check_modes
      MODES_must_be_from_2_to_16 u_error ();
    end
  endgenerate

  localparam integer LAST_PART = PARTS - 1;

  reg  has_mode;   // new_mode waits for its frame
  reg  has_frame;  // a frame is coming in
  reg  was_reset;  // rst was high in the cycle before
  wire is_known  = s_axis_config_tdata < MODES[7:0];
  wire ends_beat = part == LAST_PART[PART_BITS-1:0] || ends_frame;

  wire [32*MODES-1:0]  last_steps = STEPS - {MODES{32'd1}};
  wire [LEFT_BITS-1:0] last_step  = last_steps[32*new_mode[MODE_BITS-1:0] +: LEFT_BITS];

  assign s_axis_config_tready = !has_mode && !was_reset;
  assign s_axis_tready        = room && has_frame && ends_beat && !filling;
  assign move                 = room && has_frame && (filling || s_axis_tvalid);
  assign mode_starts          = has_mode && (!has_frame || (move && ends_frame));

  always @(posedge clk) begin
    was_reset <= rst;
    has_mode  <= has_mode ? !mode_starts : s_axis_config_tvalid && !was_reset;
    if (!has_mode) new_mode <= {!is_known, s_axis_config_tdata[MODE_BITS-1:0] & {MODE_BITS{is_known}}};
    if (move) begin
      part       <= ends_beat ? {PART_BITS{1'b0}} : part + 1'b1;
      left       <= left - 1'b1;
      ends_frame <= left == 1;
      has_frame  <= !ends_frame;
      filling    <= !ends_frame && (filling || (ends_beat && s_axis_tlast));
    end
    if (mode_starts) {has_frame, left, ends_frame} <= {1'b1, last_step, last_step == 0};
    if (rst) begin
      {has_mode, has_frame, filling} <= 3'b000;
      part                           <= {PART_BITS{1'b0}};
    end
  end
endmodule
`default_nettype wire
`resetall
