// Keeps track of the frames in pcm_list_channel. They are filled and started in turn, and dropped in any order.
// Latency: 1 cycle from a frame's last word to `frame_ready`.
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_places #(
  parameter integer FRAME_BITS = 1  // the memory has 2^FRAME_BITS places
) (
  input  wire                  clk,
  input  wire                  rst,          // synchronous, active high
  input  wire                  word_valid,   // a word is on offer, from pcm_frame_input
  output reg                   word_ready,   // the word is taken
  input  wire                  word_last,    // the word ends its frame
  input  wire                  word_cut,     // with word_last: tlast came early
  output reg  [FRAME_BITS-1:0] newest,       // the place that takes the word
  output wire                  frame_ready,  // the next frame to start is whole
  output wire                  frame_cut,    // its word_cut
  input  wire                  starts,       // it starts
  input  wire                  drops,        // a frame has had its last read
  input  wire [FRAME_BITS-1:0] dropped       // its place
);
  generate
    if (FRAME_BITS < 1) begin : gen_check
      FRAME_BITS_must_be_at_least_1 u_error ();
    end
  endgenerate

  reg [(1<<FRAME_BITS)-1:0] whole, waiting, cut;  // of each place
  reg [FRAME_BITS-1:0]      next;
  wire                      fills = word_valid && word_ready && word_last;
  wire [FRAME_BITS-1:0]     after = newest + 1'b1;

  assign frame_ready = waiting[next];
  assign frame_cut   = cut[next];

  always @(posedge clk) begin
    // A register, since it enables the whole input.
    if (drops && dropped == newest) word_ready <= 1'b1;
    if (fills) begin
      word_ready      <= !whole[after] || (drops && dropped == after);
      whole[newest]   <= 1'b1;
      waiting[newest] <= 1'b1;
      cut[newest]     <= word_cut;
      newest          <= after;
    end
    if (starts) waiting[next] <= 1'b0;
    if (starts) next <= next + 1'b1;
    if (drops) whole[dropped] <= 1'b0;
    if (rst) {whole, waiting} <= 0;
    if (rst) {newest, next} <= 0;
    if (rst) word_ready <= 1'b1;
  end
endmodule
`default_nettype wire
`resetall
