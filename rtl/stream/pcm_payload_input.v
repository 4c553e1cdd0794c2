// Gathers the beats of a frame's payload. Latency: 1 cycle from the last beat.
//
// A byte whose tkeep is low counts as 0. After an early tlast the rest of the payload is filled
// with zeros, a beat in each cycle.
`timescale 1ns / 1ps
`default_nettype none
module pcm_payload_input #(
  parameter integer PAYLOAD = 232,  // bits
  parameter integer BYTES   = 4     // per beat
) (
  input  wire               clk,
  input  wire               rst,
  input  wire [8*BYTES-1:0] s_axis_tdata,
  input  wire [BYTES-1:0]   s_axis_tkeep,
  input  wire               s_axis_tvalid,
  output wire               s_axis_tready,
  input  wire               s_axis_tlast,
  output wire [PAYLOAD-1:0] payload,
  output reg                payload_cut,  // tlast came early
  output reg                payload_valid,
  input  wire               payload_ready
);
  localparam integer LAST_BEAT = (PAYLOAD - 1) / (8 * BYTES);
  localparam integer BEAT_BITS = LAST_BEAT > 0 ? $clog2(LAST_BEAT + 1) : 1;
  localparam integer PADDED    = (LAST_BEAT + 1) * 8 * BYTES;

  // Moves the earlier beats down and puts the new one on top.
  function automatic [PADDED-1:0] shift_in(input [PADDED-1:0] earlier, input [8*BYTES-1:0] bytes,
                                           input [BYTES-1:0] keep, input zeros);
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
  reg                  filling;
  reg                  was_reset;  // rst was high in the cycle before
  wire                 ends_frame = LAST_BEAT == 0 || beat == LAST_BEAT[BEAT_BITS-1:0];
  wire                 room       = !was_reset && (!payload_valid || payload_ready);
  wire                 move       = room && (filling || s_axis_tvalid);

  assign s_axis_tready = room && !filling;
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
