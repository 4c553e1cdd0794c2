<%- if core.has_modes() -%>
// The input of a decoder with modes. It undoes each mode's rate matching, and gives the words that the blocks
// would have if they had been sent whole, once. A block that is shorter than the memory's has zeros for the rest.
<%- else -%>
// The input of a decoder whose blocks of <$ core.code.n() $> bits each send <$ core.code.sent_bits() $>, by <$ crate::code::RateMatching::noun(core.code.rate_matching()) $>.
// It gives the words that the blocks would have if they had been sent whole, once.
<%- endif %>
// LLRs travel as bit planes, with the signs in the last.
//
// A queue takes the input while words are made that need none of it.
`timescale 1ns / 1ps
`default_nettype none
module pcm_matched_input (
  input  wire           clk,
  input  wire           rst,            // synchronous, active high
<%- if core.has_modes() %>
  input  wire [7:0]     s_axis_config_tdata,   // this and the next four are those of pcm_mode_framing
  input  wire           s_axis_config_tvalid,
  output wire           s_axis_config_tready,
  output wire           mode_starts,
  output wire [<$ core.mode_bits() $>:0]     new_mode,
<%- endif %>
  input  wire <$ "{:9}"|format("[{}:0]"|format(8 * core.lanes - 1)) $> s_axis_tdata,   // one LLR in each byte, the first lowest
  input  wire           s_axis_tvalid,  // a beat is on offer
  output wire           s_axis_tready,  // low from the first edge of a reset until a cycle after it
  input  wire           s_axis_tlast,   // ends the frame, even if it is not complete
  output wire <$ "{:9}"|format("[{}:0]"|format(self.word_bits() - 1)) $> word,           // the next LLRs of a block
  output wire           word_valid,     // a word is on offer
  input  wire           word_ready,     // the word is taken
  output wire           word_last,      // the word ends its frame
  output wire           word_cut        // with word_last: tlast came early
);
  localparam integer WORD = <$ recovery.word $>;  // LLRs in a word
  localparam integer BITS = <$ core.format.llr_bits() $>;  // bits of an LLR

  wire [BITS*WORD-1:0] gathered, head;
  wire                 gathered_valid, gathered_cut, gathered_ready;
  wire                 head_valid, head_ready, head_cut;
<%- if core.has_modes() %>
<%- let framing = self.framing() %>
<$ framing $>

  pcm_mode_words #(
    .LANES    (<$ core.lanes $>),
    .WORD     (WORD),
    .BITS     (BITS),
    .LEFT_BITS(<$ framing.left_bits $>)
  ) u_gather (
    .clk         (clk),
    .rst         (rst),
    .s_axis_tdata(s_axis_tdata),
    .room        (room),
    .move        (move),
    .part        (part),
    .left        (left),
    .filling     (filling),
    .word        (gathered),
    .word_valid  (gathered_valid),
    .word_ready  (gathered_ready),
    .word_cut    (gathered_cut)
  );
<%- else %>
  wire                 unused_last;

  pcm_frame_input #(
    .FRAME(<$ core.code.frame_bits() $>),
    .LANES(<$ core.lanes $>),
    .WORD (WORD),
    .BITS (BITS)
  ) u_gather (
    .clk          (clk),
    .rst          (rst),
    .s_axis_tdata (s_axis_tdata),
    .s_axis_tvalid(s_axis_tvalid),
    .s_axis_tready(s_axis_tready),
    .s_axis_tlast (s_axis_tlast),
    .word         (gathered),
    .word_valid   (gathered_valid),
    .word_ready   (gathered_ready),
    .word_last    (unused_last),
    .word_cut     (gathered_cut)
  );
<%- endif %>

  pcm_frame_queue #(
    .WIDTH (BITS * WORD + 1),
    .PLACES(<$ recovery.places $>)
  ) u_queue (
    .clk       (clk),
    .rst       (rst),
    .room      (gathered_ready),
    .reserve   (gathered_valid && gathered_ready),
    .write     (gathered_valid && gathered_ready),
    .result    ({gathered_cut, gathered}),
    .head_valid(head_valid),
    .head_ready(head_ready),
    .head      ({head_cut, head})
  );

<% include "stream/steps_instance.v" %>
<%- let repeats = recovery.rows > 0 %>
<%- if repeats %>

  wire [BITS*WORD-1:0] pass;
  wire <$ "{:15}"|format("[{}:0]"|format(self.row_bits() - 1)) $> pass_row;
  wire                 pass_adds, pass_keeps, pass_last, pass_cut, pass_valid, pass_ready;
<%- endif %>

  pcm_rate_recovery #(
    .WORD    (WORD),
    .BITS    (BITS),
    .TAG_BITS(<% if repeats %><$ self.row_bits() + 3 $><% else %>1<% endif %>),
    <$ turns.parameters() $>
  ) u_recovery (
    .clk          (clk),
    .rst          (rst),
    .in_word      (head),
    .in_cut       (head_cut),
    .in_valid     (head_valid),
    .in_ready     (head_ready),
    .step_valid   (step_valid),
    .step_waits   (step_waits),
    .step_releases(step_releases),
    .step_emits   (step_emits),
    .step_turn    (step_turn),
    .step_layout  (step_layout),
    .step_sent    (step_sent),
    .step_known   (<% if core.has_modes() %>step_known<% else if core.code.is_shortened() %>~step_sent<% else %>{WORD{1'b0}}<% endif %>),
    .step_done    (step_done),
<%- if repeats %>
    .step_tag     ({step_row, step_adds, step_keeps, step_last}),
    .out_word     (pass),
    .out_tag      ({pass_row, pass_adds, pass_keeps, pass_last}),
    .out_cut      (pass_cut),
    .out_valid    (pass_valid),
    .out_ready    (pass_ready)
  );

  pcm_repeat_sums #(
    .WORD    (WORD),
    .BITS    (BITS),
    .SUM_BITS(<$ self.sum_bits() $>),
    .ROWS    (<$ recovery.rows $>)
  ) u_sums (
    .clk      (clk),
    .rst      (rst),
    .in_word  (pass),
    .in_row   (pass_row),
    .in_adds  (pass_adds),
    .in_keeps (pass_keeps),
    .in_last  (pass_last),
    .in_cut   (pass_cut),
    .in_valid (pass_valid),
    .in_ready (pass_ready),
    .out_word (word),
    .out_last (word_last),
    .out_cut  (word_cut),
    .out_valid(word_valid),
    .out_ready(word_ready)
  );
<%- else %>
    .step_tag     (step_last),
    .out_word     (word),
    .out_tag      (word_last),
    .out_cut      (word_cut),
    .out_valid    (word_valid),
    .out_ready    (word_ready)
  );
<%- endif %>
endmodule
`default_nettype wire
`resetall
