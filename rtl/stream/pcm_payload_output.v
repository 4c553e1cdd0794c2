// The output of a decoder: takes a copy of a frame's payload and status, and sends it in beats.
// Latency: 1 cycle to the first beat.
//
// It takes the next frame in the cycle after the last beat, so that no path leads from
// m_axis_tready into the decoder.
`timescale 1ns / 1ps
`default_nettype none
module pcm_payload_output #(
  parameter integer PAYLOAD = 232,  // bits in a frame
  parameter integer BYTES   = 4,    // bytes in a beat
  parameter integer BLOCKS  = 2     // polar codewords in a frame, each with its own CRC
) (
  input  wire               clk,
  input  wire               rst,             // synchronous, active high
  input  wire               in_valid,        // a decoded frame is on offer, in the five inputs below
  output wire               in_ready,        // the frame is taken
  input  wire [PAYLOAD-1:0] payload,         // first bit lowest
  input  wire [BLOCKS-1:0]  passed,          // status bit 8 + b: block b passed its CRC
  input  wire               second_round,    // status bit 1: a block was to be decoded again
  input  wire               framing_error,   // status bit 2: tlast came early at the input
  input  wire               sharing_broken,  // status bit 3: the blocks disagree on the bits that they share
  output wire [8*BYTES-1:0] m_axis_tdata,    // the payload, first bit lowest
  output wire [BYTES-1:0]   m_axis_tkeep,    // the bytes that hold payload
  output reg                m_axis_tvalid,   // a beat is on offer
  input  wire               m_axis_tready,   // the beat is taken
  output wire               m_axis_tlast,    // the frame's last beat
  output reg  [15:0]        m_axis_tuser     // the status, on every beat; bit 0: the frame is good
);
  // No module has these names, so every tool stops at a broken rule and prints it.
  generate
    if (PAYLOAD < 1) begin : gen_check_payload
      PAYLOAD_must_be_at_least_1 u_error ();
    end else if (BYTES < 1) begin : gen_check_bytes
      BYTES_must_be_at_least_1 u_error ();
    end else if (BLOCKS < 1 || BLOCKS > 8) begin : gen_check_blocks
      BLOCKS_must_be_from_1_to_8 u_error ();
    end
  endgenerate

  localparam integer LAST_BEAT = (PAYLOAD - 1) / (8 * BYTES);
  localparam integer BEAT_BITS = LAST_BEAT > 0 ? $clog2(LAST_BEAT + 1) : 1;
  localparam integer SPARE     = (LAST_BEAT + 1) * BYTES - (PAYLOAD + 7) / 8;  // empty bytes in the last beat
  localparam integer PADDED    = (LAST_BEAT + 1) * 8 * BYTES;

  localparam [BYTES-1:0] KEEP_NONE = 0;
  localparam [BYTES-1:0] KEEP_ALL  = ~KEEP_NONE;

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
