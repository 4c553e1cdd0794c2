// All that follows from a frame's configuration word. Section numbers are those of 3GPP TS 38.212.
//
// The outputs settle one after the other, the last of them 7 cycles after the word, which must hold
// still. If the word is not allowed, the others mean nothing.
`timescale 1ns / 1ps
`default_nettype none
module pcm_nr_sizes #(
  parameter [2:0] LINKS = 3'b111  // bit i is set if link i is decoded: 0 BCH, 1 DCI, 2 UCI
) (
  input  wire        clk,
  input  wire [15:0] payload,        // A, the payload bits
  input  wire [15:0] coded,          // E, the coded bits of all code blocks
  input  wire [1:0]  link,           // 0 BCH, 1 DCI, 2 UCI
  input  wire        is_reserved,    // a reserved bit is set
  output reg         is_allowed,     // the standard and this core allow the word
  output reg         is_dci,         // the link is DCI
  output reg         is_uci,         // the link is UCI
  output reg         is_short,       // UCI with the 6-bit CRC and three parity-check bits
  output reg         is_split,       // the frame has two code blocks
  output reg  [10:0] delivered,      // A, the payload bits of the frame
  // The rest is about one code block.
  output reg  [13:0] sent,           // E, the bits that a block is sent as
  output reg  [9:0]  k,              // the data and CRC bits of a block
  output reg  [9:0]  chosen,         // how many positions are not frozen
  output reg         wants_light,    // a parity-check bit goes to the row of least weight
  output wire [9:0]  last_position,  // N - 1
  output reg         is_repeated,    // every bit is sent, once or more
  output reg         is_shortened,   // the bits that are not sent are known to be 0
  output reg  [9:0]  first_sent,     // of the N interleaved bits, those before this one are punctured
  output reg  [9:0]  last_sent,      // those after this one are shortened
  output reg  [9:0]  weakened        // puncturing freezes the positions below this one as well
);
  localparam [1:0] BCH = 2'd0, DCI = 2'd1, UCI = 2'd2;

  generate
    if (LINKS == 3'b000) begin : gen_check
      LINKS_must_have_a_link u_error ();
    end
  endgenerate

  // Sizes that no link of this core has are cut off here, so that synthesis drops their logic.
  wire [10:0] a = LINKS[UCI] ? payload[10:0] : LINKS[DCI] ? {3'd0, payload[7:0]} : 11'd32;
  wire [14:0] e = LINKS[2:1] != 2'b00 ? coded[14:0] : 15'd864;
  wire        has_uci = LINKS[UCI] && (link[1] || LINKS[1:0] == 2'b00);

  reg        link_allows, blocks_allow, is_low_rate, is_thin, is_mostly_sent;
  reg [9:0]  data;
  reg [13:0] sent_times_7, sent_times_9;
  reg [9:5]  exceeds;  // bit m: N is more than 2^m
  wire [9:0] half_of_n    = last_position ^ (last_position >> 1);
  wire       is_punctured = !is_repeated && is_low_rate;

  assign last_position = {exceeds, 5'b11111};

  integer m;

  always @(posedge clk) begin
    is_dci    <= LINKS[DCI] && link == DCI;
    is_uci    <= has_uci;
    is_short  <= has_uci && a <= 11'd19;
    is_split  <= has_uci && (a >= 11'd1013 || (a >= 11'd360 && e >= 15'd1088));  // 6.3.1.2.1
    delivered <= a;
    case (link)
      BCH:     link_allows <= LINKS[BCH] && payload == 16'd32 && coded == 16'd864;
      DCI:     link_allows <= LINKS[DCI] && payload != 16'd0 && payload <= 16'd140;
      UCI:     link_allows <= LINKS[UCI] && payload >= 16'd12 && payload <= 16'd1706;
      default: link_allows <= 1'b0;
    endcase

    // Zeros pad DCI to 12 bits (7.3.1), and make two blocks equally long (5.2.1).
    data         <= is_split ? a[10:1] + {9'd0, a[0]} : a < 11'd12 ? 10'd12 : a[9:0];
    sent         <= is_split ? e[14:1] : e[13:0];
    blocks_allow <= coded <= (is_split ? 16'd16385 : 16'd8192);

    // The rate matters only where E is below 1024, so the higher bits of E are left out.
    k            <= data + (is_short ? 10'd6 : is_uci ? 10'd11 : 10'd24);
    sent_times_7 <= {1'b0, sent[9:0], 3'd0} - {4'd0, sent[9:0]};
    sent_times_9 <= {1'b0, sent[9:0], 3'd0} + {4'd0, sent[9:0]};

    // K is 25 at most in short UCI.
    chosen      <= {k[9:5], k[4:0] + (is_short ? 5'd3 : 5'd0)};
    wants_light <= sent > {9'd0, k[4:0]} + 14'd189;  // 5.3.1.2
    is_low_rate <= {k, 4'd0} <= sent_times_7;
    is_thin     <= {k, 4'd0} < sent_times_9;

    // N holds E, or all but a ninth of it in a thin code, and has a rate of 1/8 at least (5.3.1).
    for (m = 5; m <= 9; m = m + 1) begin
      exceeds[m] <= (is_thin ? sent > 14'd9 << (m - 3) : sent > 14'd1 << m) && k > 10'd1 << (m - 3)
                    && (m < 9 || is_uci);
    end
    is_allowed <= link_allows && blocks_allow && !is_reserved && sent >= {4'd0, chosen};

    // 5.4.1.1. Unless bits are repeated, E is between N/2 and N, and one bit tells if it is 3N/4 or more.
    is_repeated    <= |(sent & ~{4'd0, last_position});
    is_mostly_sent <= |(sent[9:0] & half_of_n >> 1);

    is_shortened <= !is_repeated && !is_low_rate;
    first_sent   <= is_punctured ? -sent[9:0] & last_position : 10'd0;
    last_sent    <= !is_repeated && !is_low_rate ? sent[9:0] - 10'd1 : last_position;
    weakened     <= !is_punctured  ? 10'd0
                  : is_mostly_sent ? (half_of_n | half_of_n >> 1) - (sent[9:0] >> 1)
                  :                  (half_of_n | half_of_n >> 3) - (sent[9:0] >> 2);
  end
endmodule
`default_nettype wire
`resetall
