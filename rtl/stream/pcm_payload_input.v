// The input of the encoder: gathers the beats of a frame's payload into one vector. Latency: 1
// cycle from the last beat.
//
// After an early tlast the rest of the payload is filled with zeros, one beat in each cycle.
`timescale 1ns / 1ps
`default_nettype none
module pcm_payload_input #(
  parameter integer PAYLOAD = 232,  // bits in a frame
  parameter integer BYTES   = 4     // bytes in a beat
) (
  input  wire               clk,
  input  wire               rst,            // synchronous, active high
  input  wire [8*BYTES-1:0] s_axis_tdata,   // the payload, first bit lowest
  input  wire [BYTES-1:0]   s_axis_tkeep,   // a byte whose bit is low counts as 0
  input  wire               s_axis_tvalid,  // a beat is on offer
  output wire               s_axis_tready,  // low from the first edge of a reset until a cycle after it
  input  wire               s_axis_tlast,   // ends the frame, even if it is not complete
  output wire [PAYLOAD-1:0] payload,        // the payload of a whole frame, first bit lowest
  output reg                payload_cut,    // tlast came early
  output reg                payload_valid,  // a payload is on offer
  input  wire               payload_ready   // the payload is taken
);
  // No module has these names, so every tool stops at a broken rule and prints it.
  generate
    if (PAYLOAD < 1) begin : gen_check_payload
      PAYLOAD_must_be_at_least_1 u_error ();
    end else if (BYTES < 1) begin : gen_check_bytes
      BYTES_must_be_at_least_1 u_error ();
    end
  endgenerate

  localparam integer LAST_BEAT = (PAYLOAD - 1) / (8 * BYTES);
  localparam integer BEAT_BITS = LAST_BEAT > 0 ? $clog2(LAST_BEAT + 1) : 1;
  localparam integer PADDED    = (LAST_BEAT + 1) * 8 * BYTES;

  // Moves the earlier beats down and puts the new one on top.
  function automatic [PADDED-1:0] shift_in(
    input [PADDED-1:0]  earlier,
    input [8*BYTES-1:0] bytes,
    input [BYTES-1:0]   keep,
    input               zeros
  );
    integer i;
    begin
      shift_in = LAST_BEAT > 0 ? earlier >> 8 * BYTES : earlier;
      for (i = 0; i < BYTES; i = i + 1) begin
        shift_in[PADDED - 8*BYTES + 8*i +: 8] = keep[i] && !zeros ? bytes[8*i +: 8] : 8'd0;
      end
    end
  endfunction

  reg  [PADDED-1:0]    held;
  reg  [BEAT_BITS-1:0] beat;
  reg                  filling;    // tlast came early, and zeros stand in for the rest
  reg                  was_reset;  // rst was high in the cycle before
  wire                 ends_frame = LAST_BEAT == 0 || beat == LAST_BEAT[BEAT_BITS-1:0];
  wire                 room       = !payload_valid || payload_ready;
  wire                 move       = room && (filling || (s_axis_tvalid && !was_reset));

  assign s_axis_tready = room && !filling && !was_reset;
  assign payload       = held[PAYLOAD-1:0];

  always @(posedge clk) begin
    was_reset <= rst;
    if (room) payload_valid <= move && ends_frame;
    if (move) begin
      held        <= shift_in(held, s_axis_tdata, s_axis_tkeep, filling);
      payload_cut <= filling;
      beat        <= ends_frame ? {BEAT_BITS{1'b0}} : beat + 1'b1;
      filling     <= !ends_frame && (filling || s_axis_tlast);
    end
    if (rst) begin
      payload_valid <= 1'b0;
      beat          <= {BEAT_BITS{1'b0}};
      filling       <= 1'b0;
    end
  end
endmodule
`default_nettype wire
`resetall
