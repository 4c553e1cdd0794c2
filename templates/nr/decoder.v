// A list decoder for the polar codes of 5G NR (3GPP TS 38.212), with a new code in every frame.
//
// Word: one for each frame, in s_axis_config_tdata.
//         15:0   A, the payload bits        47:32  the RNTI, which only DCI uses
//         31:16  E, the coded bits          49:48  the link: <$ links $>; the bits above are 0
// In:   E LLRs, one two's-complement byte each, positive for bit 0, clamped to +-<$ core.format.max_input() $>.
// Out:  A payload bits, first bit lowest, and a status in m_axis_tuser:
//         bit 0      the frame is good
//         bit 2      tlast came early
//         bit 4      the word is not allowed; the payload is then one zero byte
//         bit 8 + b  code block b passed its CRC
//
// Three parts work on different code blocks at once. The front recovers the rate and chooses the frozen
// set, the search decodes, and the back checks the CRCs and sends the payload. Each hands a block
// on when the next has room.
//
// Terms that these files use:
//   frozen        A position of a block that always holds 0. The others are chosen.
//   LLR           A log-likelihood ratio: its sign is the likelier bit, and its size the confidence.
//   node, stage   Decoding walks a binary tree. A node at stage s is a run of 2^s positions.
//   leaf          A node that is decided whole.
//   f, g, PE      A processing element turns two LLRs of a node into one of its left child (f) or
//                 of its right child (g).
//   path, metric  One of the candidate messages in the list, and the cost of its decisions.
<% include "stream/decoder_ports.v" %>

  localparam [2:0]   LINKS       = 3'b<$ "{:03b}"|format(link_mask) $>;  // UCI, DCI, BCH
  localparam integer STAGES      = <$ stages $>;  // N is 2^STAGES at most
  localparam integer LIST        = <$ list $>;  // paths
  localparam integer LLR_BITS    = <$ core.format.llr_bits() $>;  // bits of an LLR that comes in
  localparam integer BITS        = <$ core.format.internal_bits() $>;  // bits of an LLR in the tree
  localparam integer METRIC_BITS = <$ metric_bits + core.guard_bits() $>;  // bits of a path's metric
  localparam integer GUARD_BITS  = <$ core.guard_bits() $>;  // of those: the bits that a metric needs only between two sorts
  localparam integer LANES       = <$ core.lanes $>;  // LLRs in an input beat
  localparam integer OUT_BYTES   = <$ core.out_bytes $>;  // bytes in an output beat
  localparam integer SLOTS       = <$ slots $>;  // blocks in the search
  localparam integer LEAVES      = <$ leaves $>;  // no block has more that sort
  localparam integer BANKS       = SLOTS + 1;  // of the front's memories
  localparam integer PLACES      = (SLOTS + 2) * LEAVES;  // in the back's history
  localparam integer BANK_BITS   = $clog2(BANKS);
  localparam integer PLACE_BITS  = $clog2(PLACES);
  localparam integer NOTE_BITS   = 44;  // of what the back needs to know of a block

  wire [10:0]                  rank, delivered;
  wire [9:0]                   ranked, k, last_position;
  wire [15:0]                  rnti;
  wire [6:0]                   first_group, last_group;
  wire                         is_full, is_taken, is_decoded, is_handed;
  wire                         is_allowed, is_dci, is_uci, is_short, is_split, is_second, is_cut;
  wire [BANK_BITS-1:0]         bank, channel_bank, group_bank;
  wire [STAGES:5]              channel_size;
  wire [STAGES-5:0]            channel_address;
  wire [16*BITS-1:0]           channel;
  wire [STAGES-4:0]            group;
  wire [7:0]                   chosen_bits, check_bits, leaf_carries;
  wire [PLACE_BITS-1:0]        leaf_place, first_place, last_place;
  wire                         leaf_valid, table_advances;
  wire [LIST*$clog2(LIST)-1:0] leaf_parents;
  wire [LIST*8-1:0]            leaf_words;
  wire [6:0]                   table_index;
  wire [15:0]                  table_powers;
  wire [7:0]                   remainder_power;
  wire [23:0]                  table_remainder;
  wire                         unused_top_bits = |{rank[10], last_position[9], first_group[6], last_group[6]};

  // The same of the oldest block that the back has yet to take.
  wire        held_is_allowed, held_is_dci, held_is_uci, held_is_short, held_is_split, held_is_second, held_is_cut;
  wire [10:0] held_delivered;
  wire [9:0]  held_k;
  wire [15:0] held_rnti;

  pcm_nr_front #(
    .LINKS   (LINKS),
    .STAGES  (STAGES),
    .LANES   (LANES),
    .LLR_BITS(LLR_BITS),
    .BITS    (BITS),
    .BANKS   (BANKS)
  ) u_front (
    .clk                 (clk),
    .rst                 (rst),
    .s_axis_config_tdata (s_axis_config_tdata),
    .s_axis_config_tvalid(s_axis_config_tvalid),
    .s_axis_config_tready(s_axis_config_tready),
    .s_axis_tdata        (s_axis_tdata),
    .s_axis_tvalid       (s_axis_tvalid),
    .s_axis_tready       (s_axis_tready),
    .s_axis_tlast        (s_axis_tlast),
    .rank                (rank),
    .ranked              (ranked),
    .is_full             (is_full),
    .is_taken            (is_taken),
    .is_allowed          (is_allowed),
    .is_dci              (is_dci),
    .is_uci              (is_uci),
    .is_short            (is_short),
    .is_split            (is_split),
    .is_second           (is_second),
    .is_cut              (is_cut),
    .delivered           (delivered),
    .k                   (k),
    .rnti                (rnti),
    .last_position       (last_position),
    .first_group         (first_group),
    .last_group          (last_group),
    .bank                (bank),
    .channel_bank        (channel_bank),
    .channel_size        (channel_size),
    .channel_address     (channel_address),
    .channel             (channel),
    .group_bank          (group_bank),
    .group               (group),
    .chosen_bits         (chosen_bits),
    .check_bits          (check_bits)
  );

  pcm_nr_sequence u_sequence (
    .clk    (clk),
    .address(rank[STAGES:0]),
    .value  (ranked)
  );

  pcm_nr_search #(
    .LIST       (LIST),
    .STAGES     (STAGES),
    .BITS       (BITS),
    .METRIC_BITS(METRIC_BITS),
    .GUARD_BITS (GUARD_BITS),
    .HAS_CHECKS (LINKS[2]),
    .SLOTS      (SLOTS),
    .LEAVES     (LEAVES),
    .NOTE_BITS  (NOTE_BITS)
  ) u_search (
    .clk            (clk),
    .rst            (rst),
    .is_full        (is_full),
    .is_taken       (is_taken),
    .is_allowed     (is_allowed),
    .ends_frame     (!is_allowed || !is_split || is_second),
    .is_second      (is_second),
    .last_position  (last_position[STAGES-1:0]),
    .first_group    (first_group[STAGES-4:0]),
    .last_group     (last_group[STAGES-4:0]),
    .next_bank      (bank),
    .next_note      ({is_allowed, is_dci, is_uci, is_short, is_split, is_second, is_cut, delivered, k, rnti}),
    .channel_bank   (channel_bank),
    .channel_size   (channel_size),
    .channel_address(channel_address),
    .channel        (channel),
    .group_bank     (group_bank),
    .group          (group),
    .chosen_bits    (chosen_bits),
    .check_bits     (check_bits),
    .leaf_valid     (leaf_valid),
    .leaf_place     (leaf_place),
    .leaf_carries   (leaf_carries),
    .leaf_parents   (leaf_parents),
    .leaf_words     (leaf_words),
    .is_decoded     (is_decoded),
    .first_place    (first_place),
    .last_place     (last_place),
    .note           ({held_is_allowed, held_is_dci, held_is_uci, held_is_short, held_is_split, held_is_second,
                      held_is_cut, held_delivered, held_k, held_rnti}),
    .is_handed      (is_handed),
    .busy           (busy),
    .done           (done)
  );

  pcm_nr_back #(
    .LIST  (LIST),
    .BYTES (OUT_BYTES),
    .PLACES(PLACES)
  ) u_back (
    .clk            (clk),
    .rst            (rst),
    .leaf_valid     (leaf_valid),
    .leaf_place     (leaf_place),
    .leaf_carries   (leaf_carries),
    .leaf_parents   (leaf_parents),
    .leaf_words     (leaf_words),
    .is_decoded     (is_decoded),
    .first_place    (first_place),
    .last_place     (last_place),
    .is_handed      (is_handed),
    .next_is_allowed(held_is_allowed),
    .next_is_dci    (held_is_dci),
    .next_is_uci    (held_is_uci),
    .next_is_short  (held_is_short),
    .next_is_split  (held_is_split),
    .next_is_second (held_is_second),
    .next_is_cut    (held_is_cut),
    .next_delivered (held_delivered),
    .next_k         (held_k),
    .next_rnti      (held_rnti),
    .table_advances (table_advances),
    .table_index    (table_index),
    .table_powers   (table_powers),
    .remainder_power(remainder_power),
    .table_remainder(table_remainder),
    .m_axis_tdata   (m_axis_tdata),
    .m_axis_tkeep   (m_axis_tkeep),
    .m_axis_tvalid  (m_axis_tvalid),
    .m_axis_tready  (m_axis_tready),
    .m_axis_tlast   (m_axis_tlast),
    .m_axis_tuser   (m_axis_tuser)
  );

  pcm_nr_interleaver u_interleaver (
    .clk    (clk),
    .enable (table_advances),
    .address(table_index),
    .value  (table_powers)
  );

  pcm_nr_remainders u_remainders (
    .clk    (clk),
    .address(remainder_power),
    .value  (table_remainder)
  );
endmodule
`default_nettype wire
`resetall
