// Lines the words of a rate-matched frame up with the words of its blocks, and fills in the LLRs of the bits that
// were not sent. Latency: 1 cycle.
//
// A program gives a step for each output word. The step cuts a window from two input words that follow each other, with
// the word's last LLR on top. A layout then spreads the top of that window over the lanes whose bits were sent.
// LLRs travel as bit planes, with the signs in the last.
`timescale 1ns / 1ps
`default_nettype none
module pcm_rate_recovery #(
  parameter integer            WORD        = 16,        // LLRs in a word
  parameter integer            BITS        = 5,         // bits of an LLR, with its sign
  parameter integer            TAG_BITS    = 1,         // bits of a step that travel on with its word
  parameter integer            TURNS       = 1,         // shifts that the program uses
  parameter [32*TURNS-1:0]     SHIFTS      = 16,        // for each: the lanes before the window, from 1 to WORD
  parameter integer            LAYOUTS     = 1,         // layouts that it uses
  parameter [WORD*LAYOUTS-1:0] LANES       = 16'hffff,  // for each: the lanes that take an LLR of the window
  parameter integer            TURN_BITS   = TURNS > 1 ? $clog2(TURNS) : 1,
  parameter integer            LAYOUT_BITS = LAYOUTS > 1 ? $clog2(LAYOUTS) : 1
) (
  input  wire                   clk,
  input  wire                   rst,            // synchronous, active high
  input  wire [BITS*WORD-1:0]   in_word,        // LLRs in the order sent
  input  wire                   in_cut,         // with a frame's last word: tlast came early
  input  wire                   in_valid,       // a word is on offer
  output wire                   in_ready,       // the word is no longer needed
  input  wire                   step_valid,     // the signals below are those of a step
  input  wire                   step_waits,     // it needs `in_word`
  input  wire                   step_releases,  // it is the last that does
  input  wire                   step_emits,     // it gives a word
  input  wire [TURN_BITS-1:0]   step_turn,      // which of the shifts cuts its window
  input  wire [LAYOUT_BITS-1:0] step_layout,    // which of the layouts spreads it
  input  wire [WORD-1:0]        step_sent,      // the lanes whose bits were sent
  input  wire [WORD-1:0]        step_known,     // those whose bits are surely 0; the rest get an LLR of 0
  input  wire [TAG_BITS-1:0]    step_tag,       // becomes `out_tag`
  output wire                   step_done,      // the step is taken
  output wire [BITS*WORD-1:0]   out_word,       // LLRs of a block
  output reg  [TAG_BITS-1:0]    out_tag,        // from its step
  output reg                    out_cut,        // with a frame's last word: tlast came early
  output reg                    out_valid,      // a word is on offer
  input  wire                   out_ready       // the word is taken
);
  // No module has this name, so every tool stops here if the rule is broken, and prints it.
  generate
    if (TURNS < 1) begin : gen_check_turns
      TURNS_must_be_at_least_1 u_error ();
    end
  endgenerate

  // With constant lanes this is wiring only.
  function automatic [WORD-1:0] spread(input [WORD-1:0] bits, input [WORD-1:0] lanes);
    integer i, next;
    begin
      spread = 0;
      next   = WORD;
      for (i = WORD - 1; i >= 0; i = i - 1) begin
        next      = next - (lanes[i] ? 1 : 0);
        spread[i] = lanes[i] && bits[next % WORD];
      end
    end
  endfunction

  reg  [BITS*WORD-1:0]   earlier;  // the word before `in_word`
  wire [BITS*WORD-1:0]   cut;
  reg  [BITS*WORD-1:0]   window;
  reg  [LAYOUT_BITS-1:0] layout;
  reg  [WORD-1:0]        sent, known;
  wire                   room = !out_valid || out_ready;

  assign step_done = step_valid && room && (in_valid || !step_waits);
  assign in_ready  = step_valid && room && step_releases;

  genvar plane, k;
  generate
    for (plane = 0; plane < BITS; plane = plane + 1) begin : gen_plane
      localparam [0:0] IS_MAGNITUDE = plane < BITS - 1;

      wire [2*WORD-1:0]       both = {in_word[plane*WORD +: WORD], earlier[plane*WORD +: WORD]};
      wire [LAYOUTS*WORD-1:0] laid_out;
      wire                    unused_lanes = ^both;

      // A barrel shifter is about as large as a choice among eight windows.
      if (TURNS > 8) begin : gen_barrel
        wire [32*TURNS-1:0] further        = SHIFTS - {TURNS{32'd1}};
        wire [2*WORD-1:0]   shifted        = both >> 1 >> further[32*step_turn +: $clog2(WORD)];
        wire                unused_shifted = ^shifted[WORD +: WORD];

        assign cut[plane*WORD +: WORD] = shifted[0 +: WORD];
      end else begin : gen_choice
        wire [TURNS*WORD-1:0] windows;

        for (k = 0; k < TURNS; k = k + 1) begin : gen_turn
          localparam integer SHIFT = SHIFTS[32*k +: 32];

          assign windows[k*WORD +: WORD] = both[SHIFT +: WORD];
        end
        assign cut[plane*WORD +: WORD] = windows[WORD*step_turn +: WORD];
      end
      for (k = 0; k < LAYOUTS; k = k + 1) begin : gen_layout
        assign laid_out[k*WORD +: WORD] = spread(window[plane*WORD +: WORD], LANES[k*WORD +: WORD]);
      end
      assign out_word[plane*WORD +: WORD] = (laid_out[WORD*layout +: WORD] & sent) | ({WORD{IS_MAGNITUDE}} & known);
    end
  endgenerate

  always @(posedge clk) begin
    if (in_valid && in_ready) begin
      earlier <= in_word;
      out_cut <= in_cut;
    end
    if (room) begin
      {window, layout, sent, known} <= {cut, step_layout, step_sent, step_known};
      out_tag                       <= step_tag;
      out_valid                     <= step_done && step_emits;
    end
    if (rst) out_valid <= 1'b0;
  end
endmodule
`default_nettype wire
`resetall
