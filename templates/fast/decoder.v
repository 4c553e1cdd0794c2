// The fast decoder: successive cancellation on a pruned tree, with all blocks in lockstep and each
// mutual bit decided once, from the sum of its LLRs. It has <$ layout.pes $> PEs a block at the top of the tree.
<%- if core.has_modes() %>
// Each mode has a program of its own. A shorter block is decoded as the last positions of the longest.
<%- else %>
// Whatever the noise, a frame takes <$ schedule.steps.len() $> steps, and one can follow every <$ timing.interval $> cycles.
<%- endif %>
<%- if stages.is_interleaved() %>
//
// A step is cut into <$ stages.count $> stages of a cycle each, counted from 0, and as many frames take turns in them. A name
// that ends in _in_1 is that signal as it arrives in stage 1. The stores are read in stage 0 and written in
// the last. The selections work in stage <$ stages.select $>, the PEs in stage <$ stages.pe $>, and the way up the tree in stage <$ stages.climb $>.
<%- endif %>
//
<% include "stream/decoder_header.v" %>

  localparam integer N        = <$ "{:>4}"|format(layout.n) $>;  // positions in a block
  localparam integer BLOCKS   = <$ "{:>4}"|format(core.code.blocks()) $>;  // blocks in a frame
  localparam integer LLR_BITS = <$ "{:>4}"|format(core.format.llr_bits()) $>;  // bits of a channel LLR
  localparam integer BITS     = <$ "{:>4}"|format(core.format.internal_bits()) $>;  // bits of an LLR in the tree
  localparam integer PES      = <$ "{:>4}"|format(layout.pes) $>;  // PEs of each block at the top of the tree
  localparam integer WORD     = <$ "{:>4}"|format(layout.word) $>;  // LLRs that are written to the channel memory at once
  localparam integer KEPT     = <$ "{:>4}"|format(kept_bits) $>;  // bits that pcm_fast_bits keeps of a block
  localparam integer SLOTS    = <$ "{:>4}"|format(stages.count) $>;  // frames in flight, and stages of a step
  localparam integer FRAMES   = <$ "{:>4}"|format(places.channel) $>;  // frames that the channel memory holds

  wire [LLR_BITS*WORD-1:0]     word;
  wire                         word_valid, word_ready, word_last, word_cut;
  wire                         drop_frame, dropped_cut, result_valid, result_ready;
  wire [$clog2(FRAMES)-1:0]    write_frame, read_frame;
  wire [BLOCKS*BITS*2*PES-1:0] channel;
  wire [BLOCKS*BITS-1:0]       bit_llrs;
  wire [BLOCKS-1:0]            decisions, passed;
  wire [BLOCKS*KEPT-1:0]       decided;

  // The control signals, which pcm_fast_program explains.
  wire [<$ addresses.bits() - 1 $>:0] step, next_step;
<%- for column in columns %>
  wire <$ "{:5}"|format(column.range()) $> <$ column.name $>;
<%- endfor %>

<% include "stream/word_input.v" %>

<% if stages.is_interleaved() -%>
  wire                      unused_ready, result_cut;
  wire [$clog2(FRAMES)-1:0] unused_oldest;
  wire [<$ places.results.ilog2() - 1 $>:0]                write_result, read_result;
  wire [2*$clog2(SLOTS)-1:0] <% if layout.root_pass() == LEAF %>unused_<% endif %>next_slots;
<%- else -%>
  wire       frame_ready;
<%- if layout.root_pass() > LEAF %>
  wire [1:0] next_slots = 2'b00;
<%- endif %>
<%- endif %>

  pcm_frame_ring #(
    .FRAMES(FRAMES)
  ) u_ring (
    .clk        (clk),
    .rst        (rst),
    .word_valid (word_valid),
    .word_ready (word_ready),
    .word_last  (word_last),
    .word_cut   (word_cut),
    .newest     (write_frame),
    .oldest     (<% if stages.is_interleaved() %>unused_oldest<% else %>read_frame<% endif %>),
    .frame_ready(<% if stages.is_interleaved() %>unused_ready<% else %>frame_ready<% endif %>),
    .drop       (drop_frame),
    .dropped_cut(dropped_cut)
  );

  pcm_fast_channel #(
    .FRAMES      (FRAMES),
    .N           (N),
    .BLOCKS      (BLOCKS),
    .WORD        (WORD),
    .LLR_BITS    (LLR_BITS),
    .READ        (<$ layout.channel_lanes() $>),
    .RUN         (<$ layout.channel_run() $>),
    .REVERSED    (1'b<$ u8::from(layout.reversed.clone()) $>),
    .ADDRESS_BITS(<$ layout.channel_address_bits() $>),
    .COUNT       (2 * PES),
    .BITS        (BITS)
  ) u_channel (
    .clk        (clk),
    .rst        (rst),
    .word       (word),
    .write      (word_valid && word_ready),
    .word_last  (word_last),
    .write_frame(write_frame),
    .read_frame (read_frame),
    .address    (channel_address),
    .llrs       (channel)
  );
<%- let (steps, last_reads) = self.tables() %>
<%- if core.has_modes() %>

  // The mode of the frame that is decoded next, and that of the result.
<%- if stages.is_interleaved() %>
  wire       starts;
<$ core.decoded_mode("starts") $>
<%- else %>
<$ core.decoded_mode("done") $>
<%- endif %>

<$ core.result_mode() $>

  wire [<$ addresses.mode_bits - 1 $>:0] checked_mode = result_mode[<$ addresses.mode_bits - 1 $>:0];
<%- endif %>
<%- if stages.is_interleaved() %>
<% if core.has_modes() %>
  pcm_mode_interleaver #(
    .SLOTS     (SLOTS),
    .MODES     (<$ schedules.len() $>),
    .STEPS     (<$ steps $>),
    .LAST_READS(<$ last_reads $>),
    .INDEX_BITS(<$ addresses.index_bits $>),
    .FRAMES    (FRAMES),
    .RESULTS   (<$ places.results $>)
  ) u_interleaver (
    .mode        (mode),
    .starts      (starts),
<%- else %>
  pcm_fast_interleaver #(
    .SLOTS    (SLOTS),
    .STEPS    (<$ schedule.steps.len() $>),
    .HEAD     (<$ schedule.head $>),
    .LAST_READ(<$ schedule.last_read $>),
    .FRAMES   (FRAMES),
    .RESULTS  (<$ places.results $>)
  ) u_interleaver (
<%- endif %>
    .clk         (clk),
    .rst         (rst),
    .frame_filled(word_valid && word_ready && word_last),
    .drop_frame  (drop_frame),
    .dropped_cut (dropped_cut),
    .next_step   (next_step),
    .next_slots  (<% if layout.root_pass() == LEAF %>unused_<% endif %>next_slots),
    .read_frame  (read_frame),
    .step        (step),
    .write_result(write_result),
    .read_result (read_result),
    .result_cut  (result_cut),
    .result_valid(result_valid),
    .result_ready(result_ready),
    .busy        (busy),
    .done        (done)
  );
<%- else %>
<% if core.has_modes() %>
  pcm_mode_sequencer #(
    .MODES     (<$ schedules.len() $>),
    .STEPS     (<$ steps $>),
    .LAST_READS(<$ last_reads $>),
    .INDEX_BITS(<$ addresses.index_bits $>)
  ) u_sequencer (
    .mode        (mode),
<%- else %>
  pcm_fast_sequencer #(
    .STEPS    (<$ schedule.steps.len() $>),
    .HEAD     (<$ schedule.head $>),
    .LAST_READ(<$ schedule.last_read $>)
  ) u_sequencer (
<%- endif %>
    .clk         (clk),
    .rst         (rst),
    .frame_ready (frame_ready),
    .drop_frame  (drop_frame),
    .step        (step),
    .next_step   (next_step),
    .result_valid(result_valid),
    .result_ready(result_ready),
    .busy        (busy),
    .done        (done)
  );
<%- endif %>

  pcm_fast_program u_program (
    .clk            (clk),
    .next_step      (next_step)
<%- for column in columns %>,
    .<$ "{:15}"|format(column.name) $>(<$ column.name $>)
<%- endfor %>
  );

  // The tree of each block. The number in a name is the size of the node that it belongs to.
  genvar b;
  generate
    for (b = 0; b < BLOCKS; b = b + 1) begin : gen_block
<% include "fast/declarations.v" %>

<$ down $>

<% include "fast/up.v" %>
    end
  endgenerate

  pcm_fast_decision #(
    .BLOCKS(BLOCKS),
    .BITS  (BITS)
  ) u_decision (
    .llrs     (bit_llrs),
    .is_own   (is_own),
    .is_mutual(is_mutual),
    .decisions(decisions)
  );

  // The data bits of all blocks, with each mutual bit once.
<%- for (bits, length) in payloads %>
  wire [<$ length - 1 $>:0] payload<% if core.has_modes() %>_<$ loop.index0 $><% endif %> = <$ bits $>;
<%- endfor %>
<%- if core.has_modes() %>
  wire [<$ core.longest_payload() - 1 $>:0] payload =<$ self.chosen_payload() $>;
<%- endif %>

  // There is no second round, and a joint decision cannot break the sharing rule.
<%- let (second_round, framing_error, sharing_broken) = ("1'b0", self.cut_name(), "1'b0") %>
<% if core.has_modes() %><% include "modes/output.v" %><% else %><% include "stream/payload_output.v" %><% endif %>
endmodule
`default_nettype wire
`resetall
