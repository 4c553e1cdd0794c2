// The list decoding of SLOTS code blocks at once: pcm_list_engine, under schedules that are made as they run.
`timescale 1ns / 1ps
`default_nettype none
module pcm_nr_search #(
  parameter integer LIST        = 2,     // paths in the list
  parameter integer STAGES      = 10,    // N is 2^STAGES at most
  parameter integer BITS        = 6,     // bits of an LLR
  parameter integer METRIC_BITS = 7,     // bits of a path's metric
  parameter integer GUARD_BITS  = 0,     // of those, the bits that it needs only between two sorts
  parameter [0:0]   HAS_CHECKS  = 1'b0,  // codes may have parity-check bits; other cores lack that module
  parameter integer SLOTS       = 1,     // blocks in flight, from 1 to 4
  parameter integer LEAVES      = 170,   // the places in a page of pcm_nr_history
  parameter integer NOTE_BITS   = 1,     // of what a block takes along
  parameter integer BANK_BITS   = $clog2(SLOTS + 1),            // of a bank's number
  parameter integer PLACE_BITS  = $clog2((SLOTS + 2) * LEAVES)  // of a place in the history
) (
  input  wire                         clk,
  input  wire                         rst,              // synchronous, active high
  // The next block, from pcm_nr_front.
  input  wire                         is_full,          // a block is ready
  output wire                         is_taken,         // it is taken
  input  wire                         is_allowed,       // its word is allowed; else it only passes through
  input  wire                         ends_frame,       // it is its frame's last block
  input  wire                         is_second,        // the block before it was its frame's first
  input  wire [STAGES-1:0]            last_position,    // N - 1
  input  wire [STAGES-4:0]            first_group,      // the first group of 8 positions in which one is not frozen
  input  wire [STAGES-4:0]            last_group,       // the last such group
  input  wire [BANK_BITS-1:0]         next_bank,        // where the front keeps it
  input  wire [NOTE_BITS-1:0]         next_note,        // what it takes along
  // The blocks that were taken.
  output wire [BANK_BITS-1:0]         channel_bank,     // the block whose LLRs are read
  output wire [STAGES:5]              channel_size,     // its N, which is one-hot
  output wire [STAGES-5:0]            channel_address,  // the word of 16 LLRs to read
  input  wire [16*BITS-1:0]           channel,          // that word, a cycle later
  output wire [BANK_BITS-1:0]         group_bank,       // the block whose frozen set is read
  output wire [STAGES-4:0]            group,            // the group of 8 positions to look up
  input  wire [7:0]                   chosen_bits,      // the positions of that group that are not frozen
  input  wire [7:0]                   check_bits,       // those of them that hold parity-check bits
  // Each leaf that sorts, for pcm_nr_history.
  output wire                         leaf_valid,       // a leaf has ended, and the next four describe it
  output reg  [PLACE_BITS-1:0]        leaf_place,       // where it is kept
  output reg  [7:0]                   leaf_carries,     // bit d: the position d before its last has a data or CRC bit
  output wire [LIST*$clog2(LIST)-1:0] leaf_parents,     // for each path, the one that it continues
  output wire [LIST*8-1:0]            leaf_words,       // each path's codeword of the leaf
  // The oldest block, for pcm_nr_back.
  output wire                         is_decoded,       // it has been decoded, and the next three describe it
  output wire [PLACE_BITS-1:0]        first_place,      // of its leaves in the history
  output wire [PLACE_BITS-1:0]        last_place,       // of those
  output wire [NOTE_BITS-1:0]         note,             // its `next_note`
  input  wire                         is_handed,        // it is taken over
  output wire                         busy,             // as in pcm_nr_turns
  output wire                         done              // as there
);
  localparam integer FIRST_CUT = SLOTS > 2 ? 1 : 0;                    // as in pcm_list_engine
  localparam integer LATENCY   = 3 + FIRST_CUT + (SLOTS > 3 ? 1 : 0);  // its latency
  localparam integer TO_ENGINE = SLOTS > 1 ? 1 : 0;                    // the register behind the choice of a slot
  localparam integer STEP      = STAGES + 38;                          // bits of a step of pcm_nr_slot
  localparam integer PAGE_BITS = $clog2(SLOTS + 2);
  localparam integer ISSUE     = STEP + PAGE_BITS + PLACE_BITS + BANK_BITS + STAGES - 4;
  localparam integer LOOK_UP   = BANK_BITS + STAGES - 3;

  wire [SLOTS-1:0]             is_free, takes, claims, has_turn, has_step, is_ending, ends;
  wire [SLOTS*ISSUE-1:0]       issues;
  wire [SLOTS*LOOK_UP-1:0]     look_ups;
  wire [ISSUE-1:0]             issue;
  wire                         has_room;
  wire [PAGE_BITS-1:0]         next_page, page, ended_page;
  wire [PLACE_BITS-1:0]        next_place, place, ended_place;
  reg  [TO_ENGINE+LATENCY-2:0] endings;  // bit i: a block had its last step i + 1 cycles ago
  wire [1:0]                   operation;
  wire [3:0]                   stage, climb;
  wire [2:0]                   leaf;
  wire [7:0]                   leaf_end, ended_carries, ended_end, carries;
  wire                         starts, reads_channel, skips_left, takes_sorted, makes_check, unused_leaf_last;
  wire [LIST-1:0]              frozen_ones;

  always @(posedge clk) begin
    {leaf_place, leaf_carries} <= {ended_place, carries};
    endings                    <= {endings[TO_ENGINE+LATENCY-3:0], |is_ending};
    if (rst) endings <= {TO_ENGINE+LATENCY-1{1'b0}};
  end

  pcm_nr_pages #(
    .PAGES    (SLOTS + 2),
    .LEAVES   (LEAVES),
    .NOTE_BITS(NOTE_BITS)
  ) u_pages (
    .clk        (clk),
    .rst        (rst),
    .has_room   (has_room),
    .next_page  (next_page),
    .next_place (next_place),
    .is_taken   (is_taken),
    .is_allowed (is_allowed),
    .next_note  (next_note),
    .ends       (endings[TO_ENGINE+LATENCY-2]),
    .ended_page (ended_page),
    .ended_place(ended_place),
    .is_decoded (is_decoded),
    .first_place(first_place),
    .last_place (last_place),
    .note       (note),
    .is_handed  (is_handed)
  );

  pcm_nr_turns #(
    .SLOTS(SLOTS)
  ) u_turns (
    .clk       (clk),
    .rst       (rst),
    .is_ready  (is_full && has_room),
    .ends_frame(ends_frame),
    .is_second (is_second),
    .is_taken  (is_taken),
    .is_free   (is_free),
    .claims    (claims),
    .takes     (takes),
    .ends      (ends),
    .busy      (busy),
    .done      (done)
  );

  pcm_list_gather #(
    .WORDS(SLOTS),
    .COUNT(1),
    .WIDTH(LOOK_UP)
  ) u_look_up (
    .words  (look_ups),
    .choices(has_turn),
    .chosen ({group_bank, group})
  );

  // A cycle that is no slot's gets zeros, which is a step that waits.
  pcm_list_gather #(
    .WORDS(SLOTS),
    .COUNT(1),
    .WIDTH(ISSUE)
  ) u_issue (
    .words  (issues),
    .choices(has_step),
    .chosen (issue)
  );

  pcm_list_delay #(
    .WIDTH (ISSUE),
    .CYCLES(TO_ENGINE)
  ) u_to_engine (
    .clk(clk),
    .d  (issue),
    .q  ({starts, operation, reads_channel, skips_left, stage, channel_address, leaf, takes_sorted, climb,
          makes_check, leaf_end, ended_carries, ended_end, page, place, channel_bank, channel_size})
  );

  pcm_list_delay #(
    .WIDTH (PAGE_BITS + PLACE_BITS + 8),
    .CYCLES(LATENCY - 1)
  ) u_to_leaf (
    .clk(clk),
    .d  ({page, place, ended_carries}),
    .q  ({ended_page, ended_place, carries})
  );

  pcm_list_engine #(
    .LIST       (LIST),
    .STAGES     (STAGES),
    .PES        (8),
    .LEAF       (8),
    .HAS_SIGNS  (1'b0),
    .BITS       (BITS),
    .METRIC_BITS(METRIC_BITS),
    .GUARD_BITS (GUARD_BITS),
    .SLOTS      (SLOTS),
    .BLOCK_RAM  (SLOTS > 2)  // so many blocks' long nodes would take half of the core's LUTs
  ) u_engine (
    .clk          (clk),
    .rst          (rst),
    .starts       (starts),
    .operation    (operation),
    .reads_channel(reads_channel),
    .skips_left   (skips_left),
    .stage        (stage),
    .chunk        (channel_address),
    .leaf         (leaf),
    .takes_signs  (1'b0),
    .takes_sorted (takes_sorted),
    .climb        (climb),
    .channel      (channel),
    .frozen_ones  (frozen_ones),
    .leaf_valid   (leaf_valid),
    .leaf_last    (unused_leaf_last),
    .leaf_parents (leaf_parents),
    .leaf_words   (leaf_words)
  );

  genvar i;
  generate
    if (STAGES != 9 && STAGES != 10) begin : gen_check
      STAGES_must_be_9_or_10 u_error ();
    end

    for (i = 0; i < SLOTS; i = i + 1) begin : gen_slot
      wire [STAGES-1:0]     top;
      wire [BANK_BITS-1:0]  bank;
      wire [PAGE_BITS-1:0]  own_page;
      wire [STAGES-4:0]     own_group;
      wire [STEP-1:0]       step;
      wire [PLACE_BITS-1:0] own_place;
      wire                  unused_short_codes = |top[3:0];

      assign look_ups[i*LOOK_UP +: LOOK_UP] = {bank, own_group};
      assign issues[i*ISSUE +: ISSUE]       = {step, own_page, own_place, bank, top[STAGES-1:4]};

      pcm_nr_slot #(
        .LIST      (LIST),
        .STAGES    (STAGES),
        .SLOTS     (SLOTS),
        .BANK_BITS (BANK_BITS),
        .PAGE_BITS (PAGE_BITS),
        .PLACE_BITS(PLACE_BITS)
      ) u_slot (
        .clk        (clk),
        .rst        (rst),
        .is_free    (is_free[i]),
        .takes      (takes[i]),
        .is_allowed (is_allowed),
        .next_top   (last_position ^ (last_position >> 1)),
        .first_group(first_group),
        .last_group (last_group),
        .next_bank  (next_bank),
        .next_page  (next_page),
        .next_place (next_place),
        .top        (top),
        .bank       (bank),
        .page       (own_page),
        .claims     (claims[i]),
        .has_turn   (has_turn[i]),
        .group      (own_group),
        .chosen_bits(chosen_bits),
        .check_bits (check_bits),
        .has_step   (has_step[i]),
        .step       (step),
        .place      (own_place),
        .is_ending  (is_ending[i]),
        .ends       (ends[i])
      );
    end

    if (HAS_CHECKS) begin : gen_checks
      pcm_nr_checks #(
        .LIST     (LIST),
        .SLOTS    (SLOTS),
        .LATENCY  (LATENCY),
        .FIRST_CUT(FIRST_CUT)
      ) u_checks (
        .clk         (clk),
        .starts      (starts),
        .makes_check (makes_check),
        .leaf_end    (leaf_end),
        .ended_end   (ended_end),
        .leaf_valid  (leaf_valid),
        .leaf_adds   (leaf_carries[0]),
        .leaf_parents(leaf_parents),
        .leaf_words  (leaf_words),
        .frozen_ones (frozen_ones)
      );
    end else begin : gen_no_checks
      wire unused_checks = |{makes_check, leaf_end, ended_end};
      assign frozen_ones = {LIST{1'b0}};
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
