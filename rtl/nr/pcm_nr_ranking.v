// Chooses the positions that are not frozen (TS 38.212, 5.3.1.2 and 5.4.1.1), a candidate a cycle.
//
// It goes down the polar sequence from its most reliable end, and passes over the positions that
// rate matching bars. In short UCI the last three hold parity-check bits, though the first of these
// may give its bit to the lightest row that was chosen before.
`timescale 1ns / 1ps
`default_nettype none
module pcm_nr_ranking (
  input  wire        clk,
  input  wire        rst,             // synchronous, active high
  input  wire [9:0]  last_position,   // N - 1
  input  wire [9:0]  chosen,          // how many positions are not frozen
  input  wire        is_short,        // UCI with the 6-bit CRC and three parity-check bits
  input  wire        wants_light,     // a parity-check bit goes to the row of least weight
  input  wire [9:0]  first_sent,      // of the N interleaved bits, those before this one are punctured
  input  wire [9:0]  last_sent,       // those after this one are shortened
  input  wire [9:0]  weakened,        // puncturing freezes the positions below this one as well
  input  wire        start,           // begins with the most reliable position
  output wire        is_busy,         // more positions will be marked after this cycle
  output reg  [10:0] rank,            // the address in pcm_nr_sequence
  input  wire [9:0]  ranked,          // the position there, a cycle later
  output reg         marks,           // `position` is not frozen
  output reg  [9:0]  position,        // the position that was chosen last
  output reg         marks_check,     // `check_position` holds a parity-check bit
  output reg  [7:0]  check_position,  // where that bit goes
  output reg  [6:0]  first_group,     // the first group of 8 positions in which one is not frozen
  output reg  [6:0]  last_group       // the last such group
);
  function automatic [3:0] ones_in(input [7:0] bits);
    integer i;
    begin
      ones_in = 4'd0;
      for (i = 0; i < 8; i = i + 1) ones_in = ones_in + {3'd0, bits[i]};
    end
  endfunction

  reg  [4:0] is_valid;  // of rank, ranked, read, tested and candidate
  reg  [9:0] read, tested, candidate, buffer_place, left;
  reg        is_usable;
  reg  [3:0] weight, least_weight;
  reg  [7:0] lightest;
  wire [9:0] moved;
  wire       accepts  = is_valid[4] && is_usable;
  wire       is_check = is_short && left[4:2] == 3'd0;  // short UCI chooses 28 at most

  assign is_busy = is_valid[0];

  always @(posedge clk) begin
    rank         <= rank - 11'd1;
    read         <= ranked;
    tested       <= read;
    buffer_place <= moved;
    candidate    <= tested;
    is_usable    <= buffer_place >= first_sent && buffer_place <= last_sent && tested >= weakened;
    weight       <= ones_in(tested[7:0]);
    is_valid     <= {is_valid[3:0], is_valid[0]};

    marks          <= accepts;
    position       <= candidate;
    marks_check    <= accepts && is_check;
    check_position <= wants_light && left[1:0] == 2'd3 ? lightest : candidate[7:0];
    if (accepts) begin
      left <= left - 10'd1;
      if (left == 10'd1) is_valid <= 5'd0;
      if (weight < least_weight) {least_weight, lightest} <= {weight, candidate[7:0]};
    end

    if (marks && position[9:3] < first_group) first_group <= position[9:3];
    if (marks && position[9:3] > last_group) last_group <= position[9:3];

    if (start) begin
      is_valid     <= 5'd1;
      rank         <= {last_position, 1'b1};
      left         <= chosen;
      least_weight <= 4'd15;
      first_group  <= 7'd127;
      last_group   <= 7'd0;
    end
    if (rst) {is_valid, marks, marks_check} <= 7'd0;
  end

  pcm_nr_sub_blocks #(
    .INVERSE(1'b1)
  ) u_sub_blocks (
    .last_position(last_position),
    .index        (read),
    .moved        (moved)
  );
endmodule
`default_nettype wire
`resetall
