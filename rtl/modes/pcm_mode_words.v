// Gathers the steps of pcm_mode_framing into words of LLRs, which are laid out as pcm_frame_input has them.
// Latency: 1 cycle from the last step of a word.
`timescale 1ns / 1ps
`default_nettype none
module pcm_mode_words #(
  parameter integer LANES     = 16,  // LLRs in an input beat
  parameter integer WORD      = 16,  // LLRs in an output word
  parameter integer BITS      = 5,   // bits of an output LLR, with its sign
  parameter integer LEFT_BITS = 3,   // as in pcm_mode_framing, and enough for the steps of a word
  parameter integer PART_BITS = LANES > WORD ? $clog2(LANES / WORD) : 1
) (
  input  wire                 clk,
  input  wire                 rst,           // synchronous, active high
  input  wire [8*LANES-1:0]   s_axis_tdata,  // one LLR in each byte, the first lowest
  output wire                 room,          // this and the next four are those of pcm_mode_framing
  input  wire                 move,
  input  wire [PART_BITS-1:0] part,
  input  wire [LEFT_BITS-1:0] left,
  input  wire                 filling,
  output reg  [BITS*WORD-1:0] word,          // the next WORD LLRs, in bit planes
  output reg                  word_valid,    // a word is on offer
  input  wire                 word_ready,    // the word is taken
  output reg                  word_cut       // with a frame's last word: tlast came early
);
  // No module has this name, so every tool stops here if the rule is broken, and prints it.
  generate
    if (WORD < 1 || WORD != 1 << $clog2(WORD)) begin : gen_check_word
      WORD_must_be_a_power_of_two u_error ();
    end
  endgenerate

  localparam integer STEP       = LANES < WORD ? LANES : WORD;  // LLRs moved in one cycle
  localparam integer WORD_STEPS = WORD / STEP - 1;              // the bits of `left` that count within a word

  // From bytes to bit planes. This is wiring only.
  function automatic [8*STEP-1:0] as_planes(input [8*STEP-1:0] bytes);
    integer i;
    for (i = 0; i < 8 * STEP; i = i + 1) as_planes[i%8*STEP + i/8] = bytes[i];
  endfunction

  // Moves the earlier LLRs down and puts the new ones on top.
  function automatic [BITS*WORD-1:0] shift_in(input [BITS*WORD-1:0] earlier, input [BITS*STEP-1:0] newer);
    integer b;
    begin
      shift_in = earlier >> STEP;
      for (b = 0; b < BITS; b = b + 1) shift_in[(b+1)*WORD-1 -: STEP] = newer[b*STEP +: STEP];
    end
  endfunction

  wire [BITS*STEP-1:0] llrs;
  wire [PART_BITS-1:0] chosen = LANES > WORD ? part : {PART_BITS{1'b0}};

  pcm_llr_clamp #(
    .COUNT     (STEP),
    .VALUE_BITS(8),
    .BITS      (BITS)
  ) u_clamp (
    .values(as_planes(s_axis_tdata[8*STEP*chosen +: 8*STEP])),
    .llrs  (llrs)
  );

  assign room = !word_valid || word_ready;

  always @(posedge clk) begin
    if (room) word_valid <= move && (left & WORD_STEPS[LEFT_BITS-1:0]) == 0;
    if (move) {word, word_cut} <= {shift_in(word, filling ? 0 : llrs), filling};
    if (rst) word_valid <= 1'b0;
  end
endmodule
`default_nettype wire
`resetall
