// Sends a payload that is held for it in two beats or more, with no gap between frames. Latency: 0.
`timescale 1ns / 1ps
`default_nettype none
module pcm_payload_beats #(
  parameter integer BEATS      = 8,
  parameter integer BYTES      = 4,  // per beat
  parameter integer LAST_BYTES = 1   // in the last beat
) (
  input  wire                     clk,
  input  wire                     rst,
  input  wire [8*BYTES*BEATS-1:0] padded,
  input  wire                     valid,
  output wire                     ready,
  output wire [8*BYTES-1:0]       m_axis_tdata,
  output wire [BYTES-1:0]         m_axis_tkeep,
  input  wire                     m_axis_tready,
  output wire                     m_axis_tlast
);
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
