// Says which bit of the codeword each received LLR belongs to. Latency: 3 cycles from `takes`.
//
// The uplink's bits fill the rows of a triangle and are sent by columns (TS 38.212, 5.4.1.3). So down
// a column they lie `side`, side - 1 .. bits apart. The downlink's are sent in order.
//
// Two LLRs of one codeword bit must be three cycles apart for pcm_nr_channel to add them. In one
// column they are, since two strides are less than N. Each new column waits two cycles.
`timescale 1ns / 1ps
`default_nettype none
module pcm_nr_places (
  input  wire        clk,
  input  wire        rst,            // synchronous, active high
  input  wire        is_uci,         // the link is UCI
  input  wire [13:0] sent,           // E, the bits that a block is sent as
  input  wire [9:0]  last_position,  // N - 1
  input  wire [9:0]  first_sent,     // of the N interleaved bits, those before this one are punctured
  input  wire        prepare,        // finds the triangle's side, in as many cycles as that is long
  output wire        is_prepared,    // the side has been found
  input  wire        start,          // begins the walk through the E bits
  output reg         is_walking,     // bits remain
  output wire        wants,          // the next LLR may come
  input  wire        takes,          // it does
  output reg  [2:0]  is_valid,       // `takes`, 1 to 3 cycles later
  output reg  [9:0]  place           // bit-reversed, as the decoder keeps the codeword
);
  function automatic [9:0] reversed(input [9:0] bits, input [9:4] size);
    integer n, i;
    begin
      reversed = 10'd0;
      for (n = 5; n <= 10; n = n + 1) begin
        for (i = 0; i < n; i = i + 1) reversed[i] = reversed[i] | (bits[n-1-i] & size[n-1]);
      end
    end
  endfunction

  reg  [7:0]  side, stride, column;  // columns count from 1
  reg  [14:0] outside;               // the bits beyond the triangle, less one
  reg  [13:0] later;                 // the LLRs after this one
  reg  [13:0] above;                 // the bits that were selected after this one
  reg  [13:0] above_next_column;
  reg  [9:0]  last_index, index, position;
  reg  [1:0]  pause;
  wire [9:0]  moved;
  wire [14:0] above_next_row = {1'b0, above} - {7'd0, stride};
  wire        ends_column    = is_uci && (above_next_row[14] || stride == column);

  assign is_prepared = outside[14] || !is_uci;
  assign wants       = is_walking && !pause[0];

  always @(posedge clk) begin
    if (!outside[14]) begin
      side    <= side + 8'd1;
      outside <= outside + ~{7'd0, side};
    end
    if (prepare) begin
      side    <= 8'd1;
      outside <= {1'b0, sent} - 15'd2;
    end

    pause <= pause >> 1;
    if (takes) begin
      later      <= later - 14'd1;
      is_walking <= later != 14'd0;
      above      <= ends_column ? above_next_column : above_next_row[13:0];
      pause      <= {2{ends_column}};
      if (is_uci) stride <= stride - 8'd1;
    end
    if (pause[1]) begin
      stride            <= side;
      column            <= column + 8'd1;
      above_next_column <= above_next_column - 14'd1;
    end
    if (start) begin
      is_walking        <= 1'b1;
      pause             <= 2'b00;
      later             <= sent - 14'd1;
      above             <= sent - 14'd1;
      above_next_column <= sent - 14'd2;
      stride            <= is_uci ? side : 8'd1;
      column            <= 8'd1;
      last_index        <= first_sent + sent[9:0] - 10'd1;
    end

    index    <= (last_index - above[9:0]) & last_position;
    position <= moved;
    place    <= reversed(position, last_position[9:4] ^ (last_position[9:4] >> 1));
    is_valid <= {is_valid[1:0], takes};
    if (rst) {is_walking, is_valid} <= 4'd0;
  end

  pcm_nr_sub_blocks u_sub_blocks (
    .last_position(last_position),
    .index        (index),
    .moved        (moved)
  );
endmodule
`default_nettype wire
`resetall
