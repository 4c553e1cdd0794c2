// Gathers the steps of pcm_mode_framing into an encoder's payload. Latency: 1 cycle from the last beat.
//
// Beats come in at the top, so a payload of fewer beats than BEATS lies at the top too.
`timescale 1ns / 1ps
`default_nettype none
module pcm_mode_payload #(
  parameter integer BEATS     = 4,  // in the longest payload
  parameter integer BYTES     = 4,  // in a beat
  parameter integer MODE_BITS = 1   // of a mode's number
) (
  input  wire                     clk,
  input  wire                     rst,            // synchronous, active high
  input  wire [8*BYTES-1:0]       s_axis_tdata,   // the payload, first bit lowest
  input  wire [BYTES-1:0]         s_axis_tkeep,   // a byte whose bit is low counts as 0
  input  wire                     mode_starts,    // this and the next five are those of pcm_mode_framing
  input  wire [MODE_BITS:0]       new_mode,
  output wire                     room,
  input  wire                     move,
  input  wire                     ends_frame,
  input  wire                     filling,
  output reg  [8*BYTES*BEATS-1:0] beats,          // of a whole frame
  output reg  [MODE_BITS:0]       payload_mode,   // its new_mode
  output reg                      payload_cut,    // tlast came early
  output reg                      payload_valid,  // a payload is on offer
  input  wire                     payload_ready   // the payload is taken
);
  // No module has this name, so every tool stops here if the rule is broken, and prints it.
  generate
    if (BEATS < 1) begin : gen_check_beats
      BEATS_must_be_at_least_1 u_error ();
    end
  endgenerate

  reg  [MODE_BITS:0]           mode;  // of the frame that is coming in
  wire [8*BYTES-1:0]           kept;
  wire [8*BYTES*(BEATS+1)-1:0] all = {kept, beats};
  wire                         unused_oldest = ^all[8*BYTES-1:0];

  genvar i;
  generate
    for (i = 0; i < BYTES; i = i + 1) begin : gen_byte
      assign kept[8*i +: 8] = s_axis_tkeep[i] && !filling ? s_axis_tdata[8*i +: 8] : 8'd0;
    end
  endgenerate

  assign room = !payload_valid || payload_ready;

  always @(posedge clk) begin
    if (mode_starts) mode <= new_mode;
    if (room) payload_valid <= move && ends_frame;
    if (move) {beats, payload_mode, payload_cut} <= {all[8*BYTES +: 8*BYTES*BEATS], mode, filling};
    if (rst) payload_valid <= 1'b0;
  end
endmodule
`default_nettype wire
`resetall
