// The list decoder: CRC-aided successive cancellation with <$ layout.list $> paths on a pruned tree, with all blocks in
// lockstep. <% if core.has_modes() %>Each mode has a program of its own for the one engine.<% else %>Whatever the noise, a frame takes <$ timing.decode $> steps, and one can follow every <$ timing.interval $> cycles.<% endif %>
//
<% include "stream/decoder_header.v" %>

  localparam integer N           = <$ core.longest_n() $>;
  localparam integer BLOCKS      = <$ core.code.blocks() $>;
  localparam integer PAYLOAD     = <$ core.longest_payload() $>;
  localparam integer CRC_BITS    = <$ crc.crc_bits $>;
  localparam integer LLR_BITS    = <$ core.format.llr_bits() $>;
  localparam integer BITS        = <$ core.format.internal_bits() $>;
  localparam integer METRIC_BITS = <$ layout.metric_bits + core.guard_bits() $>;
  localparam integer GUARD_BITS  = <$ core.guard_bits() $>;  // of those: the bits that a metric needs only between two sorts
  localparam integer LIST        = <$ layout.list $>;
  localparam integer PES         = <$ layout.pes $>;  // for each path
  localparam integer WORD        = <$ layout.word $>;  // LLRs that are written to the channel memory at once
  localparam integer LEAF        = <$ layout.leaf $>;  // bits of the largest leaf
  localparam integer LEAVES      = <$ self.most_leaves() $>;  // that go into the history
  localparam integer STEPS       = <$ self.most_steps() $>;
  localparam integer PATH_BITS   = <$ layout.path_bits() $>;
  localparam integer STAGE_BITS  = <$ layout.stage_bits() $>;
  localparam integer CHUNK_BITS  = <$ layout.chunk_bits() $>;
  localparam integer INDEX_BITS  = <$ self::bits_for(self.most_leaves()) $>;

  wire [LLR_BITS*WORD-1:0]        word;
  wire                            word_valid, word_ready, word_last, word_cut;
  wire                            frame_ready, channel_done, dropped_cut;
  wire [CHUNK_BITS-1:0]           channel_address, chunk;
  wire [2*BITS*PES-1:0]           channel;
  wire [$clog2(STEPS)-1:0]        step;
  wire [1:0]                      operation;
  wire [STAGE_BITS-1:0]           stage, climb;
  wire [2:0]                      leaf;
  wire                            takes_signs, takes_sorted;
  wire                            leaf_valid, leaf_last;
  wire [LIST*PATH_BITS-1:0]       leaf_parents;
  wire [LIST*LEAF-1:0]            leaf_words;
  wire [INDEX_BITS-1:0]           leaf_index, traced_index;
  wire [CRC_BITS*LEAF/BLOCKS-1:0] masks;
  wire                            winner_valid, traced_valid, result_valid, result_ready, result_cut;
  wire [PATH_BITS-1:0]            winner;
  wire [BLOCKS-1:0]               winner_passed, passed;
  reg                             winner_cut;
  wire [LEAF-1:0]                 traced_word;
  wire [PAYLOAD-1:0]              payload;
<%- if core.has_modes() %>
<%- let mode_bits = core.mode_bits() %>

  // The mode of the step that is run, and that of the frame that is traced or on offer.
<$ core.decoded_mode("done") $>

<$ core.result_mode() $>

  // The first of those 2, 4 and 6 cycles later, as the step reaches the engine, the table and the verdict.
  wire [<$ mode_bits - 1 $>:0] issued_mode, leaf_mode, checked_mode;
  wire [<$ mode_bits - 1 $>:0] traced_mode = result_mode[<$ mode_bits - 1 $>:0];

  pcm_delay_registers #(
    .WIDTH (<$ 3 * mode_bits $>),
    .CYCLES(2)
  ) u_later_modes (
    .clk(clk),
    .d  ({leaf_mode, issued_mode, mode}),
    .q  ({checked_mode, leaf_mode, issued_mode})
  );

  reg [$clog2(BLOCKS*N)-1:0] top;

  always @(posedge clk) top <=<$ self.top() $>;
<% else %>

  wire [$clog2(BLOCKS*N)-1:0] top =<$ self.top() $>;
<%- endif %>
  wire [$clog2(STEPS)-1:0]    last_step =<$ self.last_step() $>;
  wire [CRC_BITS-1:0]         expected =<$ self.expected() $>;
  wire [INDEX_BITS-1:0]       last_index =<$ self.last_index() $>;

  always @(posedge clk) if (leaf_last) winner_cut <= dropped_cut;

<% include "stream/word_input.v" %>

  pcm_list_channel #(
    .N           (N),
    .BLOCKS      (BLOCKS),
    .REVERSED    (1'b<$ u8::from(layout.reversed.clone()) $>),
<%- if core.shortest_n() < core.longest_n() && layout.reversed %>
    .SHORT_FRAMES(1'b1),
<%- endif %>
    .WORD        (WORD),
    .LLR_BITS    (LLR_BITS),
    .PES         (PES),
    .BITS        (BITS),
    .ADDRESS_BITS(CHUNK_BITS)
  ) u_channel (
    .clk        (clk),
    .rst        (rst),
    .word       (word),
    .word_valid (word_valid),
    .word_ready (word_ready),
    .word_last  (word_last),
    .word_cut   (word_cut),
    .frame_ready(frame_ready),
    .drop       (channel_done),
    .dropped_cut(dropped_cut),
    .address    (channel_address),
    .llrs       (channel)
  );

  pcm_list_sequencer #(
    .STEPS(STEPS)
  ) u_sequencer (
    .clk         (clk),
    .rst         (rst),
    .last_step   (last_step),
    .frame_ready (frame_ready),
    .result_taken(result_valid && result_ready),
    .step        (step),
    .busy        (busy),
    .done        (done)
  );

  pcm_list_program u_program (
    .clk         (clk),
    .rst         (rst),
    .run         (busy),
    .step        (<% if core.has_modes() %>{mode, step}<% else %>step<% endif %>),
    .operation   (operation),
    .stage       (stage),
    .chunk       (chunk),
    .leaf        (leaf),
    .takes_signs (takes_signs),
    .takes_sorted(takes_sorted),
    .climb       (climb)
  );

  pcm_list_engine #(
    .LIST       (LIST),
    .STAGES     ($clog2(BLOCKS * N)),
    .PES        (PES),
    .LEAF       (LEAF),
    .BITS       (BITS),
    .METRIC_BITS(METRIC_BITS),
    .GUARD_BITS (GUARD_BITS)
  ) u_engine (
    .clk            (clk),
    .rst            (rst),
    .top            (top),
    .operation      (operation),
    .stage          (stage),
    .chunk          (chunk),
    .leaf           (leaf),
    .takes_signs    (takes_signs),
    .takes_sorted   (takes_sorted),
    .climb          (climb),
    .channel_address(channel_address),
    .channel        (channel),
    .channel_done   (channel_done),
    .frozen_ones    ({LIST{1'b0}}),
    .leaf_valid     (leaf_valid),
    .leaf_last      (leaf_last),
    .leaf_parents   (leaf_parents),
    .leaf_words     (leaf_words)
  );

  pcm_list_crc_table u_crc_table (
    .clk       (clk),
    .leaf_index(<% if core.has_modes() %>{leaf_mode, leaf_index}<% else %>leaf_index<% endif %>),
    .masks     (masks)
  );

  pcm_list_verdict #(
    .LIST    (LIST),
    .BLOCKS  (BLOCKS),
    .LEAF    (LEAF),
    .CRC_BITS(CRC_BITS)
  ) u_verdict (
    .clk         (clk),
    .rst         (rst),
    .leaf_valid  (leaf_valid),
    .leaf_last   (leaf_last),
    .leaf_parents(leaf_parents),
    .leaf_words  (leaf_words),
    .masks       (masks),
    .expected    (expected),
    .winner_valid(winner_valid),
    .winner      (winner),
    .passed      (winner_passed)
  );

  pcm_list_history #(
    .LIST       (LIST),
    .LEAF       (LEAF),
    .LEAVES     (LEAVES),
    .STATUS_BITS(BLOCKS + 1)
  ) u_history (
    .clk          (clk),
    .rst          (rst),
    .leaf_valid   (leaf_valid),
    .leaf_last    (leaf_last),
    .leaf_parents (leaf_parents),
    .leaf_words   (leaf_words),
    .leaf_index   (leaf_index),
    .winner_valid (winner_valid),
    .winner       (winner),
    .winner_status({winner_cut, winner_passed}),
    .last_index   (last_index),
    .traced_valid (traced_valid),
    .traced_index (traced_index),
    .traced_word  (traced_word),
    .result_valid (result_valid),
    .result_ready (result_ready),
    .result_status({result_cut, passed})
  );

  pcm_list_payload u_payload (
    .clk       (clk),
    .valid     (traced_valid),
    .leaf_index(<% if core.has_modes() %>{traced_mode, traced_index}<% else %>traced_index<% endif %>),
    .word      (traced_word),
    .payload   (payload)
  );

  // There is no second round, and a joint decision cannot break the sharing rule.
<%- let (second_round, framing_error, sharing_broken) = ("1'b0", "result_cut", "1'b0") %>
<% if core.has_modes() %><% include "modes/output.v" %><% else %><% include "stream/payload_output.v" %><% endif %>
endmodule
`default_nettype wire
`resetall
