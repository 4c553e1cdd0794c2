// Keeps track of a memory that has places for FRAMES frames of LLRs, which are filled and dropped in
// turn. Latency: 1 cycle from a frame's last word to `frame_ready`.
`timescale 1ns / 1ps
`default_nettype none
module pcm_frame_ring #(
  parameter integer FRAMES = 2  // places in the memory
) (
  input  wire                      clk,
  input  wire                      rst,          // synchronous, active high
  input  wire                      word_valid,   // a word is on offer, from pcm_frame_input
  output wire                      word_ready,   // the word is taken
  input  wire                      word_last,    // the word ends its frame
  input  wire                      word_cut,     // with word_last: tlast came early
  output reg  [$clog2(FRAMES)-1:0] newest,       // the place that takes the word
  output reg  [$clog2(FRAMES)-1:0] oldest,       // the place that is dropped next
  output wire                      frame_ready,  // the frame there is whole
  input  wire                      drop,         // that frame has had its last read
  output reg                       dropped_cut   // word_cut of the frame that was dropped last
);
  // No module has this name, so every tool stops here if the rule is broken, and prints it.
  generate
    if (FRAMES < 2 || FRAMES != 1 << $clog2(FRAMES)) begin : gen_check_frames
      FRAMES_must_be_a_power_of_two_and_at_least_2 u_error ();
    end
  endgenerate

  reg [FRAMES-1:0] whole, cut;  // of each place

  assign word_ready  = !whole[newest];
  assign frame_ready = whole[oldest];

  always @(posedge clk) begin
    if (word_valid && word_ready && word_last) begin
      whole[newest] <= 1'b1;
      cut[newest]   <= word_cut;
      newest        <= newest + 1'b1;
    end
    if (drop) begin
      whole[oldest] <= 1'b0;
      dropped_cut   <= cut[oldest];
      oldest        <= oldest + 1'b1;
    end
    if (rst) begin
      whole  <= 0;
      newest <= 0;
      oldest <= 0;
    end
  end
endmodule
`default_nettype wire
`resetall
