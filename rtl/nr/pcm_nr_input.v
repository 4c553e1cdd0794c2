// Hands out the LLRs of a frame's beats, one a cycle. Latency: 2 cycles from `takes` to `llr`.
//
// A beat is read where it stands on the port, and accepted with its last lane. The beats that
// no LLR empties are accepted under `drains`. After an early tlast, the LLRs are 0.
`timescale 1ns / 1ps
`default_nettype none
module pcm_nr_input #(
  parameter integer LANES = 16,  // LLRs in an input beat
  parameter integer BITS  = 5    // bits of an LLR, with its sign
) (
  input  wire               clk,
  input  wire               rst,            // synchronous, active high
  input  wire [8*LANES-1:0] s_axis_tdata,   // one LLR in each byte, the first lowest
  input  wire               s_axis_tvalid,  // a beat is on offer
  output wire               s_axis_tready,  // the beat is taken, with its last lane
  input  wire               s_axis_tlast,   // ends the frame, even if it is not complete
  input  wire               start,          // a frame begins
  input  wire [15:0]        coded,          // E, the LLRs in that frame
  input  wire               wants,          // an LLR is wanted
  output wire               takes,          // it is there, and is taken
  input  wire               drains,         // no more are wanted, so the remaining beats are dropped
  output reg                is_open,        // more beats belong to the frame
  output reg                is_cut,         // tlast came early
  output reg  [BITS-1:0]    llr             // in two's complement, clamped to +-(2^(BITS-1) - 1)
);
  localparam integer LANE_BITS = LANES > 1 ? $clog2(LANES) : 1;
  localparam integer LAST_LANE = LANES - 1;
  localparam signed [7:0] LIMIT = 8'sd127 >>> (8 - BITS);

  generate
    if (LANES != 1 << $clog2(LANES)) begin : gen_check_lanes
      LANES_must_be_a_power_of_two u_error ();
    end else if (BITS < 3 || BITS > 8) begin : gen_check_bits
      BITS_must_be_from_3_to_8 u_error ();
    end
  endgenerate

  reg [LANE_BITS-1:0] lane;
  reg [15:0]          later_beats;
  reg signed [7:0]    value;
  wire                ends_beat = lane == LAST_LANE[LANE_BITS-1:0];

  assign takes         = wants && (s_axis_tvalid || !is_open);
  assign s_axis_tready = is_open && (drains || (wants && ends_beat));

  always @(posedge clk) begin
    value <= is_open ? $signed(s_axis_tdata[8*lane +: 8]) : 8'sd0;
    llr   <= value > LIMIT ? LIMIT[BITS-1:0] : value < -LIMIT ? -LIMIT[BITS-1:0] : value[BITS-1:0];

    if (takes) lane <= (lane + 1'b1) & LAST_LANE[LANE_BITS-1:0];
    if (s_axis_tvalid && s_axis_tready) begin
      later_beats <= later_beats - 16'd1;
      is_open     <= later_beats != 16'd0 && !s_axis_tlast;
      is_cut      <= later_beats != 16'd0 && s_axis_tlast;
    end
    if (start) begin
      lane        <= {LANE_BITS{1'b0}};
      later_beats <= coded == 16'd0 ? 16'd0 : (coded - 16'd1) >> $clog2(LANES);
      is_open     <= 1'b1;
      is_cut      <= 1'b0;
    end
    if (rst) is_open <= 1'b0;
  end
endmodule
`default_nettype wire
`resetall
