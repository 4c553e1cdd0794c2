// Watches the input of the first stage, and cuts it into frames as that stage does. Each byte is clamped, so that it
// takes fewer bits to store. Latency: 1 cycle.
`timescale 1ns / 1ps
`default_nettype none
module pcm_adaptive_frames #(
  parameter integer        LANES      = 4,               // LLRs in a beat
  parameter integer        BITS       = 5,               // of a clamped LLR, in two's complement
  parameter integer        MODES      = 2,               // codes that the core has
  parameter [32*MODES-1:0] BEATS      = {32'd3, 32'd4},  // in a whole frame of each, mode 0 lowest
  parameter integer        INDEX_BITS = 2,               // enough to number those
  parameter integer        MODE_BITS  = MODES > 1 ? $clog2(MODES) : 1
) (
  input  wire                  clk,
  input  wire                  rst,         // synchronous, active high
  input  wire                  word_taken,  // the first stage takes a configuration word
  input  wire [7:0]            word,        // that word
  input  wire                  in_taken,    // it takes a beat
  input  wire [8*LANES-1:0]    in_data,     // that beat
  input  wire                  in_last,     // its tlast
  output reg                   valid,       // the outputs below describe a beat
  output reg  [BITS*LANES-1:0] llrs,        // the first lowest
  output reg  [INDEX_BITS-1:0] index,       // the beats of its frame before it
  output wire                  ends,        // it is the last of its frame
  output wire [MODE_BITS-1:0]  mode         // of its frame; 0 if that is unknown
);
  // No module has this name, so every tool stops here if the rule is broken, and prints it.
  generate
    if (BITS < 3 || BITS > 8) begin : gen_check_bits
      BITS_must_be_from_3_to_8 u_error ();
    end
  endgenerate

  // This leaves the most negative value, which the list then clamps as it would have clamped the byte.
  function automatic [BITS-1:0] saturate(input [7:0] value);
    saturate = value[7:BITS-1] == {9-BITS{value[7]}} ? value[BITS-1:0] : {value[7], {BITS-1{!value[7]}}};
  endfunction

  wire [32*MODES-1:0] last_indices = BEATS - {MODES{32'd1}};
  reg                 has_tlast;
  integer             lane;

  assign ends = has_tlast || index == last_indices[32*mode +: INDEX_BITS];

  always @(posedge clk) begin
    {valid, has_tlast} <= {in_taken, in_last};
    for (lane = 0; lane < LANES; lane = lane + 1) llrs[BITS*lane +: BITS] <= saturate(in_data[8*lane +: 8]);
    if (valid) index <= ends ? {INDEX_BITS{1'b0}} : index + 1'b1;
    if (rst) {valid, index} <= 0;
  end

  generate
    if (MODES > 1) begin : gen_modes
      // The first stage takes no word beyond that of the next frame, so even and odd frames each need one register.
      reg  [MODE_BITS-1:0] even_mode, odd_mode;
      reg                  word_is_odd, frame_is_odd;
      wire [MODE_BITS-1:0] known = word < MODES[7:0] ? word[MODE_BITS-1:0] : {MODE_BITS{1'b0}};

      assign mode = frame_is_odd ? odd_mode : even_mode;

      always @(posedge clk) begin
        if (word_taken && word_is_odd) odd_mode <= known;
        if (word_taken && !word_is_odd) even_mode <= known;
        if (word_taken) word_is_odd <= !word_is_odd;
        if (valid && ends) frame_is_odd <= !frame_is_odd;
        if (rst) {word_is_odd, frame_is_odd} <= 2'b00;
      end
    end else begin : gen_one_code
      wire unused_word = |{word_taken, word};

      assign mode = 1'b0;
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
