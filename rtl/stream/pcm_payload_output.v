// Takes a copy of a frame's payload and status, and sends it in beats. Latency: 1 cycle.
//
// It takes the next frame in the cycle after the last beat, so that no path leads from
// m_axis_tready into the decoder.
`timescale 1ns / 1ps
`default_nettype none
module pcm_payload_output #(
  parameter integer PAYLOAD = 232,  // bits
  parameter integer BYTES   = 4,    // per beat
  parameter integer BLOCKS  = 2
) (
  input  wire               clk,
  input  wire               rst,
  input  wire               in_valid,
  output wire               in_ready,
  input  wire [PAYLOAD-1:0] payload,
  input  wire [BLOCKS-1:0]  passed,
  input  wire               second_round,
  input  wire               framing_error,
  input  wire               sharing_broken,
  output wire [8*BYTES-1:0] m_axis_tdata,
  output wire [BYTES-1:0]   m_axis_tkeep,
  output reg                m_axis_tvalid,
  input  wire               m_axis_tready,
  output wire               m_axis_tlast,
  output reg  [15:0]        m_axis_tuser
);
  localparam integer LAST_BEAT  = (PAYLOAD - 1) / (8 * BYTES);
  localparam integer BEAT_BITS  = LAST_BEAT > 0 ? $clog2(LAST_BEAT + 1) : 1;
  localparam integer SPARE      = (LAST_BEAT + 1) * BYTES - (PAYLOAD + 7) / 8;  // bytes of the last beat
  localparam integer PADDED     = (LAST_BEAT + 1) * 8 * BYTES;
  localparam [BYTES-1:0] KEEP_ALL = {BYTES{1'b1}};

  reg [PADDED-1:0]    held;
  reg [BEAT_BITS-1:0] beat;

  assign in_ready     = !m_axis_tvalid;
  assign m_axis_tdata = held[8*BYTES*beat +: 8*BYTES];
  assign m_axis_tlast = beat == LAST_BEAT[BEAT_BITS-1:0];
  assign m_axis_tkeep = m_axis_tlast ? KEEP_ALL >> SPARE : KEEP_ALL;

  always @(posedge clk) begin
    if (in_ready) begin
      m_axis_tvalid <= in_valid;
      beat          <= {BEAT_BITS{1'b0}};
    end else if (m_axis_tready) begin
      m_axis_tvalid <= !m_axis_tlast;
      beat          <= beat + 1'b1;
    end
    if (in_valid && in_ready) begin
      held                      <= 0;
      held[PAYLOAD-1:0]         <= payload;
      m_axis_tuser              <= 16'd0;
      m_axis_tuser[0]           <= &passed && !framing_error && !sharing_broken;
      m_axis_tuser[3:1]         <= {sharing_broken, framing_error, second_round};
      m_axis_tuser[8 +: BLOCKS] <= passed;
    end
    if (rst) m_axis_tvalid <= 1'b0;
  end
endmodule
`default_nettype wire
`resetall
