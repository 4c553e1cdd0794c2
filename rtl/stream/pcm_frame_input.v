// The input of a decoder: cuts the stream into frames, and each frame into words of WORD LLRs.
// Latency: 1 cycle from the last beat of a word.
//
// Each input byte is a two's-complement number, which is clamped to +-(2^(BITS-1) - 1). An LLR
// (log-likelihood ratio) is a sign, set if the bit is more likely 1, and a magnitude. LLRs travel
// as bit planes: word[p*WORD + i] is bit p of LLR i, and the last plane holds the signs.
//
// After an early tlast the rest of the frame is filled with zeros, at the pace of the stream. A
// beat that is wider than a word is read in parts, and accepted with its last part.
//
// A frame may have any length. It is rounded up to whole steps, each the smaller of a beat and a
// word, and its last step ends a word. The lanes before its first LLR and after its last mean nothing.
`timescale 1ns / 1ps
`default_nettype none
module pcm_frame_input #(
  parameter integer FRAME = 512,  // LLRs in a frame
  parameter integer LANES = 16,   // LLRs in an input beat
  parameter integer WORD  = 16,   // LLRs in an output word
  parameter integer BITS  = 5     // bits of an output LLR, with its sign
) (
  input  wire                 clk,
  input  wire                 rst,            // synchronous, active high
  input  wire [8*LANES-1:0]   s_axis_tdata,   // one LLR in each byte, the first lowest
  input  wire                 s_axis_tvalid,  // a beat is on offer
  output wire                 s_axis_tready,  // low from the first edge of a reset until a cycle after it
  input  wire                 s_axis_tlast,   // ends the frame, even if it is not complete
  output reg  [BITS*WORD-1:0] word,           // the next WORD LLRs, in bit planes
  output reg                  word_valid,     // a word is on offer
  input  wire                 word_ready,     // the word is taken
  output reg                  word_last,      // the word ends its frame
  output reg                  word_cut        // with word_last: tlast came early
);
  // No module has these names, so every tool stops at a broken rule and prints it.
  generate
    if (LANES != 1 << $clog2(LANES)) begin : gen_check_lanes
      LANES_must_be_a_power_of_two u_error ();
    end else if (WORD != 1 << $clog2(WORD)) begin : gen_check_word
      WORD_must_be_a_power_of_two u_error ();
    end else if (FRAME < 1) begin : gen_check_frame
      FRAME_must_be_at_least_1 u_error ();
    end else if (BITS < 3 || BITS > 8) begin : gen_check_bits
      BITS_must_be_from_3_to_8 u_error ();
    end
  endgenerate

  localparam integer STEP       = LANES < WORD ? LANES : WORD;  // LLRs moved in one cycle
  localparam integer STEPS      = (FRAME + STEP - 1) / STEP;
  localparam integer BEAT_STEPS = LANES / STEP - 1;  // the bits of `step` that count within a beat
  localparam integer WORD_STEPS = WORD / STEP - 1;   // and those that count within a word
  localparam integer FIRST_STEP = -STEPS & WORD_STEPS;
  localparam integer LAST_STEP  = FIRST_STEP + STEPS - 1;
  localparam integer STEP_BITS  = LAST_STEP > 0 ? $clog2(LAST_STEP + 1) : 1;
  localparam [0:0]   SHORT_BEAT = (STEPS & BEAT_STEPS) != 0;  // the last beat has fewer parts than the others

  //   clamp = {value < 0, min(|value|, 2^(BITS-1) - 1)}
  // Negating a number flips every bit above its lowest 1. The magnitude is too large if an upper
  // bit differs from the sign, or if the value is exactly -2^(BITS-1). In this form each term fits
  // one look-up table (LUT) of an FPGA, and no adder or comparator is needed.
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
  function automatic [BITS*WORD-1:0] shift_in(
    input [BITS*WORD-1:0] earlier,
    input [8*STEP-1:0]    bytes,
    input                 zeros
  );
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

  reg  [STEP_BITS-1:0] step;       // counts through a frame
  reg                  filling;    // tlast came early, and zeros stand in for the rest
  reg                  was_reset;  // rst was high in the cycle before
  wire [STEP_BITS-1:0] part       = step & BEAT_STEPS[STEP_BITS-1:0];
  wire                 ends_word  = &(step | ~WORD_STEPS[STEP_BITS-1:0]);
  wire                 ends_frame = step == LAST_STEP[STEP_BITS-1:0];
  wire                 ends_beat  = part == BEAT_STEPS[STEP_BITS-1:0] || (SHORT_BEAT && ends_frame);
  wire                 room       = !word_valid || word_ready;
  wire                 move       = room && (filling || (s_axis_tvalid && !was_reset));

  assign s_axis_tready = room && ends_beat && !filling && !was_reset;

  always @(posedge clk) begin
    was_reset <= rst;
    if (room) word_valid <= move && ends_word;
    if (move) begin
      word      <= shift_in(word, s_axis_tdata[8*STEP*part +: 8*STEP], filling);
      word_last <= ends_frame;
      word_cut  <= filling;
      step      <= ends_frame ? FIRST_STEP[STEP_BITS-1:0] : step + 1'b1;
      filling   <= !ends_frame && (filling || (ends_beat && s_axis_tlast));
    end
    if (rst) begin
      word_valid <= 1'b0;
      step       <= FIRST_STEP[STEP_BITS-1:0];
      filling    <= 1'b0;
    end
  end
endmodule
`default_nettype wire
`resetall
