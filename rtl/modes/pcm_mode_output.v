// The output of a decoder with modes. It works as pcm_payload_output does, but a payload is as long as its mode
// says, and an unknown mode gives one zero byte. Latency: 1 cycle to the first beat.
`timescale 1ns / 1ps
`default_nettype none
module pcm_mode_output #(
  parameter integer        MODES     = 2,                 // codes that the core has
  parameter [32*MODES-1:0] PAYLOADS  = {32'd9, 32'd40},   // bits in a frame of each, mode 0 lowest
  parameter integer        PAYLOAD   = 40,                // the most of those
  parameter integer        BYTES     = 4,                 // bytes in a beat
  parameter integer        BLOCKS    = 2,                 // polar codewords in a frame, each with its own CRC
  parameter integer        MODE_BITS = $clog2(MODES)
) (
  input  wire               clk,
  input  wire               rst,            // synchronous, active high
  input  wire               in_valid,       // a decoded frame is on offer, in the four inputs below
  output wire               in_ready,       // the frame is taken
  input  wire [MODE_BITS:0] mode,           // {it is unknown, its number}
  input  wire [PAYLOAD-1:0] payload,        // first bit lowest; the bits beyond the mode's may be anything
  input  wire [BLOCKS-1:0]  passed,         // status bit 8 + b: block b passed its CRC
  input  wire               framing_error,  // status bit 2: tlast came early at the input
  output wire [8*BYTES-1:0] m_axis_tdata,   // the payload, first bit lowest
  output wire [BYTES-1:0]   m_axis_tkeep,   // the bytes that hold payload
  output reg                m_axis_tvalid,  // a beat is on offer
  input  wire               m_axis_tready,  // the beat is taken
  output wire               m_axis_tlast,   // the frame's last beat
  output reg  [15:0]        m_axis_tuser    // the status, on every beat; bit 4: the mode is unknown
);
  // No module has this name, so every tool stops here if the rule is broken, and prints it.
  generate
    if (BLOCKS < 1 || BLOCKS > 8) begin : gen_check_blocks
      BLOCKS_must_be_from_1_to_8 u_error ();
    end
  endgenerate

  localparam integer     WIDTH     = 8 * BYTES;
  localparam integer     BEATS     = (PAYLOAD - 1) / WIDTH + 1;
  localparam integer     BEAT_BITS = BEATS > 1 ? $clog2(BEATS) : 1;
  localparam integer     END       = BEAT_BITS + WIDTH;
  localparam [WIDTH-1:0] NONE      = 0;

  reg  [BEATS*WIDTH-1:0] held;
  reg  [BEAT_BITS-1:0]   beat, last_beat;
  reg  [WIDTH-1:0]       last_bits;  // those of the last beat that are payload
  wire [WIDTH-1:0]       bits       = m_axis_tlast ? last_bits : ~NONE;
  wire                   is_unknown = mode[MODE_BITS];
  wire [MODES*END-1:0]   ends;       // {last_beat, last_bits} of each mode
  integer                m;

  assign in_ready     = !m_axis_tvalid;
  assign m_axis_tdata = held[WIDTH*beat +: WIDTH] & bits;
  assign m_axis_tlast = beat == last_beat;

  genvar i;
  generate
    for (i = 0; i < BYTES; i = i + 1) begin : gen_keep
      assign m_axis_tkeep[i] = i == 0 || bits[8*i];
    end
    for (i = 0; i < MODES; i = i + 1) begin : gen_end
      localparam [31:0] LAST_BIT  = PAYLOADS[32*i +: 32] - 1;
      localparam [31:0] LAST_BEAT = LAST_BIT / WIDTH;

      assign ends[END*i +: END] = {LAST_BEAT[BEAT_BITS-1:0], ~NONE >> (WIDTH - 1 - LAST_BIT % WIDTH)};
    end
  endgenerate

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
      m_axis_tuser              <= {11'd0, is_unknown, 1'b0, framing_error, 2'b00};
      m_axis_tuser[0]           <= &passed && !framing_error && !is_unknown;
      m_axis_tuser[8 +: BLOCKS] <= passed & {BLOCKS{!is_unknown}};
      {last_beat, last_bits}    <= 0;
      for (m = 0; m < MODES; m = m + 1) begin
        if (mode == m[MODE_BITS:0]) {last_beat, last_bits} <= ends[END*m +: END];
      end
    end
    if (rst) m_axis_tvalid <= 1'b0;
  end
endmodule
`default_nettype wire
`resetall
