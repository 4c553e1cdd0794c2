// The list decoder: CRC-aided successive cancellation with <$ layout.list $> paths on a pruned tree, with all blocks in
// lockstep. <% if core.has_modes() %>Each mode has a program of its own for the one engine.<% else %>Whatever the noise, a frame takes <$ self.most_steps() $> steps, and one can follow every <$ timing.interval $> cycles.<% endif %>
<%- if layout.shape.slots > 1 %>
// <$ layout.shape.slots $> frames take turns in the engine, so each has a step every <$ layout.shape.slots $> cycles.
<%- endif %>
//
<% include "stream/decoder_header.v" %>

  localparam integer N           = <$ core.longest_n() $>;
  localparam integer BLOCKS      = <$ core.code.blocks() $>;
<%- if !layout.is_long %>
  localparam integer PAYLOAD     = <$ core.longest_payload() $>;
<%- endif %>
  localparam integer CRC_BITS    = <$ crc.crc_bits $>;
  localparam integer LLR_BITS    = <$ core.format.llr_bits() $>;
  localparam integer BITS        = <$ core.format.internal_bits() $>;
  localparam integer METRIC_BITS = <$ layout.metric_bits + core.guard_bits() $>;
  localparam integer GUARD_BITS  = <$ core.guard_bits() $>;  // of those: the bits that a metric needs only between two sorts
  localparam integer LIST        = <$ layout.list $>;
  localparam integer SLOTS       = <$ layout.shape.slots $>;  // frames in flight
  localparam integer PES         = <$ layout.shape.pes $>;  // LLRs that each path makes in a step
  localparam [0:0]   HALVES      = 1'b<$ u8::from(layout.shape.halves()) $>;  // as in pcm_list_root
  localparam [0:0]   BLOCK_RAM   = 1'b<$ u8::from(layout.is_long.clone()) $>;  // all that grows with N is in block RAM
  localparam integer WORD        = <$ layout.word $>;  // LLRs that are written to the channel memory at once
  localparam integer READ        = <$ layout.shape.read() $>;  // LLRs that are read from it at once
  localparam integer LEAF        = <$ layout.leaf $>;  // bits of the largest leaf
  localparam integer STEPS       = <$ self.most_steps() $>;
  localparam integer TO_LEAF     = <$ layout.engine_latency() $>;  // the engine's latency
  localparam integer PATH_BITS   = <$ layout.path_bits() $>;
  localparam integer STAGE_BITS  = <$ layout.stage_bits() $>;
  localparam integer CHUNK_BITS  = <$ layout.chunk_bits() $>;
  localparam integer INDEX_BITS  = <$ self.index_bits() $>;  // of a leaf's number in the history
  localparam integer PLACE_BITS  = <$ self::bits_for(layout.channel_places()) $>;  // of a frame's place in the channel memory
  localparam integer FRAME_BITS  = <$ self::bits_for(layout.history_places()) $>;  // of its place in the history
  localparam integer MODE_BITS   = <$ self.mode_bits() $>;
  localparam integer NOTE_BITS   = MODE_BITS + 1;  // what a frame takes along: {its mode, tlast came early}
  localparam integer STEP_BITS   = 10 + 2 * STAGE_BITS + CHUNK_BITS;

  wire [LLR_BITS*WORD-1:0]        word;
  wire                            word_valid, word_ready, word_last, word_cut;
  wire [PLACE_BITS-1:0]           newest;
  wire                            frame_ready, frame_cut, starts, runs;
  wire [$clog2(STEPS)-1:0]        step;
  wire [FRAME_BITS-1:0]           frame;
  wire [NOTE_BITS-1:0]            note;
  wire [LLR_BITS*READ-1:0]        read;
  wire [2*BITS*PES-1:0]           channel;
  wire                            leaf_valid, leaf_last;
  wire [LIST*PATH_BITS-1:0]       leaf_parents;
  wire [LIST*LEAF-1:0]            leaf_words;
  wire [CRC_BITS*LEAF/BLOCKS-1:0] masks;
  wire                            winner_valid, traced_valid, result_valid, result_ready, result_cut;
  wire [PATH_BITS-1:0]            winner;
  wire [BLOCKS-1:0]               winner_passed, passed;
  wire [INDEX_BITS-1:0]           traced_index;
  wire [LEAF-1:0]                 traced_word;

  // A step as the program issues it, and a cycle later in the engine.
  wire [1:0]            issued_operation, operation;
  wire                  issued_starts, issued_reads_channel, issued_skips_left, issued_takes_signs, issued_takes_sorted;
  wire                  engine_starts, reads_channel, skips_left, takes_signs, takes_sorted;
  wire [STAGE_BITS-1:0] issued_stage, issued_climb, stage, climb;
  wire [CHUNK_BITS-1:0] issued_chunk, chunk;
  wire [CHUNK_BITS:0]   padded_chunk = {1'b0, issued_chunk};
  wire [2:0]            issued_leaf, leaf;
  wire                  issued_is_halved, issued_drops;
  reg                   is_halved;
  reg  [STEP_BITS-1:0]  engine_step;

  // What goes along with it: to the table of CRCs, then with its leaf, the CRCs' sums and the winner.
  wire [FRAME_BITS-1:0] issued_frame, table_frame;
  reg  [FRAME_BITS-1:0] leaf_frame, checked_frame, winner_frame;
  wire [NOTE_BITS-1:0]  issued_note, table_note;
  reg  [NOTE_BITS-1:0]  leaf_note, checked_note;
  wire [INDEX_BITS-1:0] issued_index, table_index;
  reg  [INDEX_BITS-1:0] leaf_index;
  wire                  table_starts;
  reg                   leaf_starts, winner_cut;

  assign {engine_starts, operation, reads_channel, skips_left, stage, chunk, leaf, takes_signs, takes_sorted, climb} =
    engine_step;

  always @(posedge clk) begin
    engine_step <= rst ? {STEP_BITS{1'b0}} : {issued_starts, issued_operation, issued_reads_channel, issued_skips_left,
                                              issued_stage, issued_chunk, issued_leaf, issued_takes_signs,
                                              issued_takes_sorted, issued_climb};
    is_halved   <= issued_is_halved;

    {leaf_starts, leaf_frame, leaf_note, leaf_index} <= {table_starts, table_frame, table_note, table_index};
    {checked_frame, checked_note}                    <= {leaf_frame, leaf_note};
    {winner_frame, winner_cut}                       <= {checked_frame, checked_note[0]};
  end
<%- if core.has_modes() %>

  // The mode of the next frame to start, and that of the frame that is traced or on offer.
<$ core.decoded_mode("starts") $>

<$ core.result_mode() $>

  wire [MODE_BITS-1:0] step_mode    = note[NOTE_BITS-1:1];
  wire [MODE_BITS-1:0] checked_mode = checked_note[NOTE_BITS-1:1];
  wire [MODE_BITS-1:0] traced_mode  = result_mode[MODE_BITS-1:0];
<%- endif %>

  wire [$clog2(STEPS)-1:0] last_step =<$ self.last_step() $>;
  wire [CRC_BITS-1:0]      expected =<$ self.expected() $>;
  wire [INDEX_BITS-1:0]    last_index =<$ self.last_index() $>;

<% include "stream/word_input.v" %>

  pcm_list_places #(
    .FRAME_BITS(PLACE_BITS)
  ) u_places (
    .clk        (clk),
    .rst        (rst),
    .word_valid (word_valid),
    .word_ready (word_ready),
    .word_last  (word_last),
    .word_cut   (word_cut),
    .newest     (newest),
    .frame_ready(frame_ready),
    .frame_cut  (frame_cut),
    .starts     (starts),
    .drops      (issued_drops),
    .dropped    (issued_frame[PLACE_BITS-1:0])
  );

  pcm_list_channel #(
    .N           (N),
    .BLOCKS      (BLOCKS),
    .REVERSED    (1'b<$ u8::from(layout.reversed.clone()) $>),
<%- if core.shortest_n() < core.longest_n() && layout.reversed %>
    .SHORT_FRAMES(1'b1),
<%- endif %>
    .WORD        (WORD),
    .READ        (READ),
    .LLR_BITS    (LLR_BITS),
    .FRAME_BITS  (PLACE_BITS),
    .ADDRESS_BITS(CHUNK_BITS),
    .BLOCK_RAM   (BLOCK_RAM)
  ) u_channel (
    .clk        (clk),
    .rst        (rst),
    .write      (word_valid && word_ready),
    .word       (word),
    .word_last  (word_last),
    .write_frame(newest),
    .read_frame (issued_frame[PLACE_BITS-1:0]),
    .address    (HALVES && !issued_is_halved ? padded_chunk[CHUNK_BITS:1] : padded_chunk[CHUNK_BITS-1:0]),
    .llrs       (read)
  );

  pcm_list_root #(
    .PES     (PES),
    .HALVES  (HALVES),
    .LLR_BITS(LLR_BITS),
    .BITS    (BITS)
  ) u_root (
    .clk      (clk),
    .read     (read),
    .is_halved(is_halved),
    .is_upper (chunk[0]),
    .llrs     (channel)
  );

  pcm_list_sequencer #(
    .SLOTS     (SLOTS),
    .STEPS     (STEPS),
    .FRAME_BITS(FRAME_BITS),
    .NOTE_BITS (NOTE_BITS)
  ) u_sequencer (
    .clk         (clk),
    .rst         (rst),
    .frame_ready (frame_ready),
    .next_note   (<% if core.has_modes() %>{mode, frame_cut}<% else %>frame_cut<% endif %>),
    .starts      (starts),
    .result_taken(result_valid && result_ready),
    .runs        (runs),
    .step        (step),
    .frame       (frame),
    .note        (note),
    .last_step   (last_step),
    .busy        (busy),
    .done        (done)
  );

  pcm_list_program u_program (
    .clk          (clk),
    .rst          (rst),
    .run          (runs),
    .step         (<% if core.has_modes() %>{step_mode, step}<% else %>step<% endif %>),
    .operation    (issued_operation),
    .reads_channel(issued_reads_channel),
    .skips_left   (issued_skips_left),
    .stage        (issued_stage),
    .chunk        (issued_chunk),
    .leaf         (issued_leaf),
    .takes_signs  (issued_takes_signs),
    .takes_sorted (issued_takes_sorted),
    .climb        (issued_climb),
    .is_halved    (issued_is_halved),
    .drops        (issued_drops),
    .index        (issued_index)
  );

  pcm_delay_registers #(
    .WIDTH (1 + FRAME_BITS + NOTE_BITS),
    .CYCLES(2)
  ) u_to_issued (
    .clk(clk),
    .d  ({starts, frame, note}),
    .q  ({issued_starts, issued_frame, issued_note})
  );

  pcm_delay_registers #(
    .WIDTH (1 + FRAME_BITS + NOTE_BITS + INDEX_BITS),
    .CYCLES(TO_LEAF)
  ) u_to_table (
    .clk(clk),
    .d  ({issued_starts, issued_frame, issued_note, issued_index}),
    .q  ({table_starts, table_frame, table_note, table_index})
  );

  pcm_list_engine #(
    .LIST       (LIST),
    .STAGES     ($clog2(BLOCKS * N)),
    .PES        (PES),
    .LEAF       (LEAF),
    .HAS_SIGNS  (1'b<$ u8::from(self.has_signs()) $>),
    .BITS       (BITS),
    .METRIC_BITS(METRIC_BITS),
    .GUARD_BITS (GUARD_BITS),
    .SLOTS      (SLOTS),
    .BLOCK_RAM  (BLOCK_RAM)
  ) u_engine (
    .clk          (clk),
    .rst          (rst),
    .starts       (engine_starts),
    .operation    (operation),
    .reads_channel(reads_channel),
    .skips_left   (skips_left),
    .stage        (stage),
    .chunk        (chunk),
    .leaf         (leaf),
    .takes_signs  (takes_signs),
    .takes_sorted (takes_sorted),
    .climb        (climb),
    .channel      (channel),
    .frozen_ones  ({LIST{1'b0}}),
    .leaf_valid   (leaf_valid),
    .leaf_last    (leaf_last),
    .leaf_parents (leaf_parents),
    .leaf_words   (leaf_words)
  );

  pcm_list_crc_table u_crc_table (
    .clk       (clk),
    .leaf_index(<% if core.has_modes() %>{table_note[NOTE_BITS-1:1], table_index}<% else %>table_index<% endif %>),
    .masks     (masks)
  );

  pcm_list_verdict #(
    .LIST    (LIST),
    .BLOCKS  (BLOCKS),
    .LEAF    (LEAF),
    .CRC_BITS(CRC_BITS),
    .SLOTS   (SLOTS)
  ) u_verdict (
    .clk         (clk),
    .rst         (rst),
    .starts      (leaf_starts),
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
    .INDEX_BITS (INDEX_BITS),
    .FRAME_BITS (FRAME_BITS),
    .STATUS_BITS(BLOCKS + 1)
  ) u_history (
    .clk          (clk),
    .rst          (rst),
    .leaf_valid   (leaf_valid),
    .leaf_frame   (leaf_frame),
    .leaf_index   (leaf_index),
    .leaf_parents (leaf_parents),
    .leaf_words   (leaf_words),
    .winner_valid (winner_valid),
    .winner_frame (winner_frame),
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
<%- if layout.is_long %>

  localparam integer COUNT_BITS = <$ self::bits_for(core.longest_payload()) $>;

  wire                     advances;
  wire [COUNT_BITS-1:0]    payload_bit;
  wire [INDEX_BITS+LEAF:0] payload_row;

  pcm_list_payload_table u_payload_table (
    .clk        (clk),
    .enable     (advances),
    .payload_bit(<% if core.has_modes() %>{traced_mode, payload_bit}<% else %>payload_bit<% endif %>),
    .row        (payload_row)
  );

  pcm_list_long_output #(
    .LEAF      (LEAF),
    .INDEX_BITS(INDEX_BITS),
    .COUNT_BITS(COUNT_BITS),
    .BYTES     (<$ core.out_bytes $>),
    .BLOCKS    (BLOCKS)
  ) u_output (
    .clk          (clk),
    .rst          (rst),
    .traced_valid (traced_valid),
    .traced_index (traced_index),
    .traced_word  (traced_word),
    .in_valid     (result_valid),
    .in_ready     (result_ready),
    .passed       (passed),
    .framing_error(result_cut),
    .is_unknown   (<% if core.has_modes() %>result_mode[MODE_BITS]<% else %>1'b0<% endif %>),
    .advances     (advances),
    .count        (payload_bit),
    .row          (payload_row),
    .m_axis_tdata (m_axis_tdata),
    .m_axis_tkeep (m_axis_tkeep),
    .m_axis_tvalid(m_axis_tvalid),
    .m_axis_tready(m_axis_tready),
    .m_axis_tlast (m_axis_tlast),
    .m_axis_tuser (m_axis_tuser)
  );
<%- else %>

  wire [PAYLOAD-1:0] payload;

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
<%- endif %>
endmodule
`default_nettype wire
`resetall
