// Cuts the input stream into frames, and each frame into words of WORD LLRs. Latency: 1 cycle.
//
// A word is in sign-magnitude bit planes: word[b*WORD + i] is bit b of LLR i, and the last plane
// holds the signs. After an early tlast the rest of the frame is filled with zeros, at the pace
// of the stream. A beat wider than a word is read in parts and accepted with its last part.
`timescale 1ns / 1ps
`default_nettype none
module pcm_frame_input #(
  parameter integer FRAME = 512,  // LLRs per frame, a multiple of LANES and WORD
  parameter integer LANES = 16,   // LLRs per beat, a power of two
  parameter integer WORD  = 16,   // LLRs per word, a power of two
  parameter integer BITS  = 5
) (
  input  wire                 clk,
  input  wire                 rst,
  input  wire [8*LANES-1:0]   s_axis_tdata,
  input  wire                 s_axis_tvalid,
  output wire                 s_axis_tready,
  input  wire                 s_axis_tlast,
  output reg  [BITS*WORD-1:0] word,
  output reg                  word_valid,
  input  wire                 word_ready,
  output reg                  word_last,  // the word ends its frame
  output reg                  word_cut    // with word_last: tlast came early
);
  localparam integer STEP       = LANES < WORD ? LANES : WORD;  // LLRs moved in one cycle
  localparam integer STEP_BITS  = FRAME > STEP ? $clog2(FRAME / STEP) : 1;
  localparam integer LAST_STEP  = FRAME / STEP - 1;
  localparam integer BEAT_STEPS = LANES / STEP - 1;  // masks of the step counter
  localparam integer WORD_STEPS = WORD / STEP - 1;

  // Sign and magnitude of a byte. Each term is one LUT's worth: no adder or comparator is needed.
  function automatic [BITS-1:0] clamp(input [7:0] value);
    integer b;
    reg     too_large, lower_set;
    begin
      too_large = value[7] && value[BITS-2:0] == 0;
      for (b = BITS - 1; b < 8; b = b + 1) too_large = too_large | (value[b] ^ value[7]);
      lower_set = 1'b0;
      for (b = 0; b < BITS - 1; b = b + 1) begin
        clamp[b]  = too_large | (value[b] ^ (value[7] & lower_set));
        lower_set = lower_set | value[b];
      end
      clamp[BITS-1] = value[7];
    end
  endfunction

  // Moves the earlier LLRs down and puts the new ones on top.
  function automatic [BITS*WORD-1:0] shift_in(input [BITS*WORD-1:0] earlier, input [8*STEP-1:0] bytes, input zeros);
    integer        i, b;
    reg [BITS-1:0] llr;
    begin
      shift_in = earlier >> STEP;
      for (i = 0; i < STEP; i = i + 1) begin
        llr = zeros ? {BITS{1'b0}} : clamp(bytes[8*i +: 8]);
        for (b = 0; b < BITS; b = b + 1) shift_in[b*WORD + WORD - STEP + i] = llr[b];
      end
    end
  endfunction

  reg  [STEP_BITS-1:0] step;
  reg                  filling;
  reg                  was_reset;  // rst was high in the cycle before
  wire [STEP_BITS-1:0] part       = step & BEAT_STEPS[STEP_BITS-1:0];
  wire                 ends_beat  = part == BEAT_STEPS[STEP_BITS-1:0];
  wire                 ends_word  = &(step | ~WORD_STEPS[STEP_BITS-1:0]);
  wire                 ends_frame = step == LAST_STEP[STEP_BITS-1:0];
  wire                 room       = !was_reset && (!word_valid || word_ready);
  wire                 move       = room && (filling || s_axis_tvalid);

  assign s_axis_tready = room && ends_beat && !filling;

  always @(posedge clk) begin
    was_reset <= rst;
    if (room) word_valid <= move && ends_word;
    if (move) begin
      word      <= shift_in(word, s_axis_tdata[8*STEP*part +: 8*STEP], filling);
      word_last <= ends_frame;
      word_cut  <= filling;
      step      <= ends_frame ? {STEP_BITS{1'b0}} : step + 1'b1;
      filling   <= !ends_frame && (filling || (ends_beat && s_axis_tlast));
    end
    if (rst) begin
      word_valid <= 1'b0;
      step       <= {STEP_BITS{1'b0}};
      filling    <= 1'b0;
    end
  end
endmodule
`default_nettype wire
`resetall
