// Sends a payload in two beats or more, with no gap between frames. Latency: none.
//
// The source must hold the payload still until `ready`, so this module stores only the number of
// the beat.
`timescale 1ns / 1ps
`default_nettype none
module pcm_payload_beats #(
  parameter integer BEATS      = 8,  // beats in a frame
  parameter integer BYTES      = 4,  // bytes in a beat
  parameter integer LAST_BYTES = 1   // bytes that hold payload in the last beat
) (
  input  wire                     clk,
  input  wire                     rst,            // synchronous, active high
  input  wire [8*BYTES*BEATS-1:0] padded,         // the payload, filled up with zeros to whole beats
  input  wire                     valid,          // `padded` is on offer; this is also m_axis_tvalid
  output wire                     ready,          // the last beat leaves, if there is one
  output wire [8*BYTES-1:0]       m_axis_tdata,   // the payload, first bit lowest
  output wire [BYTES-1:0]         m_axis_tkeep,   // the bytes that hold payload
  input  wire                     m_axis_tready,  // the beat is taken
  output wire                     m_axis_tlast    // the frame's last beat
);
  // No module has these names, so every tool stops at a broken rule and prints it.
  generate
    if (BEATS < 2) begin : gen_check_beats
      BEATS_must_be_at_least_2 u_error ();
    end else if (LAST_BYTES < 1 || LAST_BYTES > BYTES) begin : gen_check_last_bytes
      LAST_BYTES_must_be_from_1_to_BYTES u_error ();
    end
  endgenerate

  localparam integer BEAT_BITS = $clog2(BEATS);
  localparam integer LAST      = BEATS - 1;

  reg [BEAT_BITS-1:0] beat;

  assign m_axis_tdata = padded[8*BYTES*beat +: 8*BYTES];
  assign m_axis_tkeep = {BYTES{1'b1}} >> (m_axis_tlast ? BYTES - LAST_BYTES : 0);
  assign m_axis_tlast = beat == LAST[BEAT_BITS-1:0];
  assign ready        = m_axis_tready && m_axis_tlast;

  always @(posedge clk) begin
    if (valid && m_axis_tready) beat <= m_axis_tlast ? {BEAT_BITS{1'b0}} : beat + 1'b1;
    if (rst) beat <= {BEAT_BITS{1'b0}};
  end
endmodule
`default_nettype wire
`resetall
