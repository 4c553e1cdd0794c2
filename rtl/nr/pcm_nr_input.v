// Hands out the LLRs of a frame's beats, COLUMNS a cycle or one. Latency: 3 cycles from `takes` to `llrs`.
//
// A beat is read where it stands on the port, and accepted with its last lane. The frame's last beat, and
// those that no LLR empties, are accepted under `drains`. After an early tlast, the LLRs are 0.
`timescale 1ns / 1ps
`default_nettype none
module pcm_nr_input #(
  parameter integer LANES   = 16,  // LLRs in an input beat
  parameter integer COLUMNS = 4,   // LLRs that are handed out at once: 1, 2 or 4
  parameter integer BITS    = 5    // bits of an LLR, with its sign
) (
  input  wire                    clk,
  input  wire                    rst,            // synchronous, active high
  input  wire [8*LANES-1:0]      s_axis_tdata,   // one LLR in each byte, the first lowest
  input  wire                    s_axis_tvalid,  // a beat is on offer
  output wire                    s_axis_tready,  // the beat is taken
  input  wire                    s_axis_tlast,   // ends the frame, even if it is not complete
  input  wire                    start,          // a frame begins
  input  wire [15:0]             coded,          // E, the LLRs in that frame
  input  wire                    is_single,      // they are taken one at a time, and each goes to every column
  input  wire [1:0]              offset,         // if not, the first goes to this column, modulo COLUMNS
  input  wire                    wants,          // the next LLRs are wanted
  output wire                    takes,          // they are there, and are taken
  input  wire                    drains,         // no more are wanted, so the remaining beats are dropped
  output reg                     is_open,        // more beats belong to the frame
  output reg                     is_cut,         // tlast came early
  output wire [COLUMNS*BITS-1:0] llrs            // in two's complement, clamped to +-(2^(BITS-1) - 1)
);
  localparam integer LANE_BITS   = LANES > 4 ? $clog2(LANES) : 2;
  localparam integer LAST_LANE   = LANES - 1;
  localparam integer LAST_COLUMN = COLUMNS - 1;
  localparam integer TWO_BEATS   = LANES + 1;  // the least E that takes two
  localparam signed [7:0] LIMIT  = 8'sd127 >>> (8 - BITS);

  generate
    if (LANES != 1 << $clog2(LANES)) begin : gen_check_lanes
      LANES_must_be_a_power_of_two u_error ();
    end else if (COLUMNS != 1 && COLUMNS != 2 && COLUMNS != 4) begin : gen_check_columns
      COLUMNS_must_be_1_2_or_4 u_error ();
    end else if (COLUMNS > LANES) begin : gen_check_width
      COLUMNS_must_be_at_most_LANES u_error ();
    end else if (BITS < 3 || BITS > 8) begin : gen_check_bits
      BITS_must_be_from_3_to_8 u_error ();
    end
  endgenerate

  function automatic [BITS-1:0] clamp(input signed [7:0] value);
    clamp = value > LIMIT ? LIMIT[BITS-1:0] : value < -LIMIT ? -LIMIT[BITS-1:0] : value[BITS-1:0];
  endfunction

  reg  [LANE_BITS-1:0]      lane;          // of the next LLR
  reg  signed [16:0]        middle_beats;  // those between the one on offer and the last; negative at the last
  reg  [1:0]                was_taken;     // `takes`, 1 and 2 cycles later
  reg  [1:0]                read_shift, shift;
  reg  [8*COLUMNS-1:0]      bytes;
  reg                       is_missing;    // `bytes` are from beyond the frame's end
  reg  [COLUMNS*BITS-1:0]   clamped, earlier, aligned;
  wire [2*COLUMNS*BITS-1:0] up_by_two    = shift[1] ? {clamped, earlier} << 2*BITS : {clamped, earlier};
  wire [2*COLUMNS*BITS-1:0] window       = shift[0] ? up_by_two << BITS : up_by_two;
  wire                      unused_older = |window[COLUMNS*BITS-1:0];
  wire [LANE_BITS-1:0]      last_taken   = is_single ? lane : lane | LAST_COLUMN[LANE_BITS-1:0];
  // Of the beat, COLUMNS lanes long.
  wire [LANE_BITS-1:0]      part         = LANES > COLUMNS ? lane >> ($clog2(COLUMNS) % LANE_BITS) : 0;
  wire                      ends_beat    = last_taken == LAST_LANE[LANE_BITS-1:0];
  wire                      is_last_beat = middle_beats[16];

  assign takes         = wants && (s_axis_tvalid || !is_open);
  assign s_axis_tready = is_open && (drains || (wants && ends_beat && !is_last_beat));
  assign llrs          = is_single ? {COLUMNS{aligned[LAST_COLUMN*BITS +: BITS]}} : aligned;

  integer column;

  always @(posedge clk) begin
    bytes      <= s_axis_tdata[8*COLUMNS*part +: 8*COLUMNS];
    is_missing <= !is_open;
    for (column = 0; column < COLUMNS; column = column + 1) begin
      clamped[column*BITS +: BITS] <= is_missing ? {BITS{1'b0}} : clamp($signed(bytes[8*column +: 8]));
    end

    // The LLRs move up by `shift` columns, and those that fall out at the top come in below with the next ones.
    // A single LLR moves to the top column.
    read_shift <= (is_single ? ~lane[1:0] : offset) & LAST_COLUMN[1:0];
    shift      <= read_shift;
    aligned    <= window[COLUMNS*BITS +: COLUMNS*BITS];
    was_taken  <= {was_taken[0], takes};
    if (was_taken[1]) earlier <= clamped;

    if (takes) lane <= (last_taken + 1'b1) & LAST_LANE[LANE_BITS-1:0];
    if (s_axis_tvalid && s_axis_tready) begin
      middle_beats <= middle_beats - 17'sd1;
      is_open      <= !is_last_beat && !s_axis_tlast;
      is_cut       <= !is_last_beat && s_axis_tlast;
    end
    if (start) begin
      lane         <= {LANE_BITS{1'b0}};
      middle_beats <= $signed({1'b0, coded} - TWO_BEATS[16:0]) >>> $clog2(LANES);
      is_open      <= 1'b1;
      is_cut       <= 1'b0;
    end
    if (rst) is_open <= 1'b0;
  end
endmodule
`default_nettype wire
`resetall
