// Says which places of the circular buffer the received LLRs belong to. Latency: 1 cycle from `takes`.
//
// The buffer is the codeword after its sub-blocks are interleaved (TS 38.212, 5.4.1.2). Place i lies in column
// i mod COLUMNS. The downlink sends the places in order, so a step takes an LLR for every column.
//
// The uplink's bits fill the rows of a triangle and are sent from top to bottom (5.4.1.3). So on the way down
// they lie `side`, side - 1 .. places apart, and a step takes one LLR. pcm_nr_sums needs three cycles between two
// LLRs of one place. On one descent it has them, since two strides are less than N. Each new descent waits two.
`timescale 1ns / 1ps
`default_nettype none
module pcm_nr_places #(
  parameter integer COLUMNS = 4  // LLRs in a step of the downlink: 1, 2 or 4
) (
  input  wire               clk,
  input  wire               rst,            // synchronous, active high
  input  wire               is_uci,         // the link is UCI
  input  wire [13:0]        sent,           // E, the bits that a block is sent as
  input  wire [9:0]         last_position,  // N - 1
  input  wire [9:0]         first_sent,     // the places before this one are punctured
  input  wire               prepare,        // finds the triangle's side, in as many cycles as that is long
  output wire               is_prepared,    // the side has been found
  input  wire               start,          // begins the walk through the E bits
  output reg                is_walking,     // bits remain
  output wire               wants,          // the LLRs of the next step may come
  input  wire               takes,          // they do
  output reg  [COLUMNS-1:0] columns,        // those that get an LLR; none if there was no step
  output reg  [9:0]         place,          // of the lowest column in the downlink, and of the one LLR in the uplink
  output reg                has_wrapped     // in the downlink: an earlier step has been at these places
);
  localparam integer LAST_COLUMN = COLUMNS - 1;
  localparam [COLUMNS-1:0] NONE = 0, LOWEST = 1, ALL = ~NONE;

  generate
    if (COLUMNS != 1 && COLUMNS != 2 && COLUMNS != 4) begin : gen_check
      COLUMNS_must_be_1_2_or_4 u_error ();
    end
  endgenerate

  reg  [7:0]  side, stride, descent;  // descents count from 1
  reg  [14:0] outside;                // the bits beyond the triangle, less one
  reg  [13:0] later;                  // the LLRs after this step's first
  reg  [13:0] above;                  // the bits that were selected after that one
  reg  [13:0] above_next_top;
  reg  [9:0]  last_place;             // modulo N
  reg  [1:0]  pause;
  reg         is_first;
  wire [1:0]  spanned        = is_uci ? 2'd0 : LAST_COLUMN[1:0];  // the bits of a place that run through a step
  wire [9:0]  first_place    = (last_place - above[9:0]) & last_position;
  wire [1:0]  first_column   = first_place[1:0] & LAST_COLUMN[1:0];
  wire [1:0]  spare_columns  = ~last_place[1:0] & LAST_COLUMN[1:0];  // in the downlink's last step
  wire [14:0] above_next_row = {1'b0, above} - {7'd0, stride};
  wire        ends_descent   = is_uci && (above_next_row[14] || stride == descent);
  wire        is_last        = {later[13:2], later[1:0] & ~spanned} == 14'd0;

  // Puncturing may begin, and any other rate matching end, in the middle of a step.
  wire [COLUMNS-1:0] filled = (is_first ? ALL << first_column : ALL) & (is_last ? ALL >> spare_columns : ALL);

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

    columns <= !takes ? NONE : is_uci ? LOWEST << first_column : filled;
    place   <= {first_place[9:2], first_place[1:0] & ~spanned};
    if (columns != NONE && (place | LAST_COLUMN[9:0]) == last_position) has_wrapped <= 1'b1;

    pause <= pause >> 1;
    if (takes) begin
      later      <= later + ~{12'd0, spanned};
      is_walking <= !is_last;
      is_first   <= 1'b0;
      above      <= ends_descent ? above_next_top : above_next_row[13:0];
      pause      <= {2{ends_descent}};
      if (is_uci) stride <= stride - 8'd1;
    end
    if (pause[1]) begin
      stride         <= side;
      descent        <= descent + 8'd1;
      above_next_top <= above_next_top - 14'd1;
    end
    if (start) begin
      is_walking     <= 1'b1;
      is_first       <= 1'b1;
      has_wrapped    <= 1'b0;
      pause          <= 2'b00;
      later          <= sent - 14'd1;
      above          <= sent - 14'd1;
      above_next_top <= sent - 14'd2;
      stride         <= is_uci ? side : COLUMNS[7:0];
      descent        <= 8'd1;
      last_place     <= first_sent + sent[9:0] - 10'd1;
    end
    if (rst) {is_walking, columns} <= {1'b0, NONE};
  end
endmodule
`default_nettype wire
`resetall
