// The list decoding of one code block: pcm_list_engine, under a schedule that is made as it runs.
`timescale 1ns / 1ps
`default_nettype none
module pcm_nr_search #(
  parameter integer LIST        = 2,    // paths in the list
  parameter integer STAGES      = 10,   // N is 2^STAGES at most
  parameter integer BITS        = 6,    // bits of an LLR
  parameter integer METRIC_BITS = 7,    // bits of a path's metric
  parameter integer GUARD_BITS  = 0,    // of those, the bits that it needs only between two sorts
  parameter [0:0]   HAS_CHECKS  = 1'b0  // codes may have parity-check bits; other cores lack that module
) (
  input  wire                         clk,
  input  wire                         rst,              // synchronous, active high
  // The next block, from pcm_nr_front.
  input  wire                         is_full,          // a block is ready
  output wire                         is_taken,         // it is taken
  input  wire                         is_allowed,       // its word is allowed; else it only passes through
  input  wire                         ends_frame,       // it is its frame's last block
  input  wire [STAGES-1:0]            last_position,    // N - 1
  input  wire [STAGES-4:0]            first_group,      // the first group of 8 positions in which one is not frozen
  input  wire [STAGES-4:0]            last_group,       // the last such group
  // The block that was taken.
  output wire [STAGES-5:0]            channel_address,  // the word of 16 LLRs to read
  input  wire [16*BITS-1:0]           channel,          // that word, a cycle later
  output wire [STAGES-4:0]            group,            // the group of 8 positions to look up
  input  wire [7:0]                   chosen_bits,      // the positions of that group that are not frozen
  input  wire [7:0]                   check_bits,       // those of them that hold parity-check bits
  // Each leaf that sorts, for pcm_nr_history.
  output wire                         leaf_valid,       // a leaf has ended, and the next three describe it
  output wire [7:0]                   leaf_carries,     // bit d: the position d before its last has a data or CRC bit
  output wire [LIST*$clog2(LIST)-1:0] leaf_parents,     // for each path, the one that it continues
  output wire [LIST*8-1:0]            leaf_words,       // each path's codeword of the leaf
  output wire                         is_decoded,       // the block has been decoded
  input  wire                         is_handed,        // it is taken over
  output wire                         busy,             // high in each cycle spent decoding
  output wire                         done              // high in a frame's last such cycle
);
  localparam [1:0] END = 2'd3;  // the engine's last operation on a block

  localparam [2:0] IDLE     = 3'd0,  // there is no block
                   REFUSING = 3'd1,  // a frame whose word is not allowed passes through, in one cycle
                   RUNNING  = 3'd2,  // the steps go into the engine
                   SETTLING = 3'd3,  // the last of them are on their way through it
                   DECODED  = 3'd4;  // the block waits for pcm_nr_back

  reg  [2:0]        state;
  reg               is_last_block;
  reg  [STAGES-1:0] top;
  reg  [STAGES-4:0] final_group;
  wire              next_valid, next_taken, next_is_check, next_is_first, next_is_last;
  wire [STAGES-1:0] next_position;
  wire [1:0]        next_stage, next_sorts, operation;
  wire [3:0]        next_branch, stage, climb;
  wire [2:0]        next_kind, leaf;
  wire [7:0]        next_carries, leaf_end, ended_end;
  wire [STAGES-5:0] chunk;
  wire              starts, reads_channel, skips_left, takes_sorted, makes_check, leaf_last;
  wire [LIST-1:0]   frozen_ones;

  assign is_taken   = is_full && state == IDLE;
  assign is_decoded = state == DECODED;
  assign busy       = state == RUNNING || state == REFUSING;
  assign done       = (operation == END && is_last_block) || state == REFUSING;

  assign channel_address = chunk;

  always @(posedge clk) begin
    if (is_taken) {top, final_group, is_last_block} <= {last_position ^ (last_position >> 1), last_group, ends_frame};

    case (state)
      IDLE:     if (is_full) state <= is_allowed ? RUNNING : REFUSING;
      REFUSING: state <= DECODED;
      RUNNING:  if (operation == END) state <= SETTLING;
      SETTLING: if (leaf_last) state <= DECODED;
      default:  if (is_handed) state <= IDLE;
    endcase
    if (rst) state <= IDLE;
  end

  pcm_nr_leaves #(
    .LIST  (LIST),
    .STAGES(STAGES)
  ) u_leaves (
    .clk        (clk),
    .rst        (rst),
    .start      (is_taken && is_allowed),
    .first_group(first_group),
    .last_group (final_group),
    .top        (top),
    .group      (group),
    .chosen_bits(chosen_bits),
    .check_bits (check_bits),
    .valid      (next_valid),
    .taken      (next_taken),
    .position   (next_position),
    .stage      (next_stage),
    .branch     (next_branch),
    .kind       (next_kind),
    .sorts      (next_sorts),
    .carries    (next_carries),
    .is_check   (next_is_check),
    .is_first   (next_is_first),
    .is_last    (next_is_last)
  );

  pcm_nr_steps #(
    .STAGES(STAGES)
  ) u_steps (
    .clk          (clk),
    .rst          (rst),
    .top          (top),
    .next_valid   (next_valid),
    .next_taken   (next_taken),
    .next_position(next_position),
    .next_stage   (next_stage),
    .next_branch  (next_branch),
    .next_kind    (next_kind),
    .next_sorts   (next_sorts),
    .next_carries (next_carries),
    .next_is_check(next_is_check),
    .next_is_first(next_is_first),
    .next_is_last (next_is_last),
    .starts       (starts),
    .operation    (operation),
    .reads_channel(reads_channel),
    .skips_left   (skips_left),
    .stage        (stage),
    .chunk        (chunk),
    .leaf         (leaf),
    .takes_sorted (takes_sorted),
    .climb        (climb),
    .makes_check  (makes_check),
    .leaf_end     (leaf_end),
    .ended_carries(leaf_carries),
    .ended_end    (ended_end)
  );

  pcm_list_engine #(
    .LIST       (LIST),
    .STAGES     (STAGES),
    .PES        (8),
    .LEAF       (8),
    .HAS_SIGNS  (1'b0),
    .BITS       (BITS),
    .METRIC_BITS(METRIC_BITS),
    .GUARD_BITS (GUARD_BITS)
  ) u_engine (
    .clk          (clk),
    .rst          (rst),
    .starts       (starts),
    .operation    (operation),
    .reads_channel(reads_channel),
    .skips_left   (skips_left),
    .stage        (stage),
    .chunk        (chunk),
    .leaf         (leaf),
    .takes_signs  (1'b0),
    .takes_sorted (takes_sorted),
    .climb        (climb),
    .channel      (channel),
    .frozen_ones  (frozen_ones),
    .leaf_valid   (leaf_valid),
    .leaf_last    (leaf_last),
    .leaf_parents (leaf_parents),
    .leaf_words   (leaf_words)
  );

  generate
    if (STAGES != 9 && STAGES != 10) begin : gen_check
      STAGES_must_be_9_or_10 u_error ();
    end

    if (HAS_CHECKS) begin : gen_checks
      pcm_nr_checks #(
        .LIST(LIST)
      ) u_checks (
        .clk         (clk),
        .rst         (rst),
        .makes_check (makes_check),
        .leaf_end    (leaf_end),
        .frozen_ones (frozen_ones),
        .ended_adds  (leaf_carries[0]),
        .ended_end   (ended_end),
        .leaf_valid  (leaf_valid),
        .leaf_last   (leaf_last),
        .leaf_parents(leaf_parents),
        .leaf_words  (leaf_words)
      );
    end else begin : gen_no_checks
      wire unused_checks = |{makes_check, leaf_end, ended_end};
      assign frozen_ones = {LIST{1'b0}};
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
