// The list decoding of one code block: pcm_list_engine, under a schedule that is made as it runs.
`timescale 1ns / 1ps
`default_nettype none
module pcm_nr_search #(
  parameter integer LIST        = 8,
  parameter integer STAGES      = 10,   // N is 2^STAGES at most
  parameter integer BITS        = 6,
  parameter integer METRIC_BITS = 7,
  parameter integer GUARD_BITS  = 0,    // as in pcm_list_candidates
  parameter [0:0]   HAS_CHECKS  = 1'b0  // codes may have parity-check bits; other cores lack that module
) (
  input  wire                         clk,
  input  wire                         rst,
  // The next block, from pcm_nr_front.
  input  wire                         is_full,
  output wire                         is_taken,
  input  wire                         is_allowed,  // else it only passes through
  input  wire                         ends_frame,
  input  wire [STAGES-1:0]            last_position,
  input  wire [STAGES-4:0]            first_group,
  input  wire [STAGES-4:0]            last_group,
  // The block that was taken.
  output reg  [STAGES-5:0]            channel_address,
  input  wire [16*BITS-1:0]           channel,
  output wire [STAGES-4:0]            group,
  input  wire [7:0]                   chosen_bits,
  input  wire [7:0]                   check_bits,
  // Each leaf that sorts, for pcm_nr_history.
  output wire                         leaf_valid,
  output wire [7:0]                   leaf_carries,
  output wire [LIST*$clog2(LIST)-1:0] leaf_parents,
  output wire [LIST*8-1:0]            leaf_words,
  output reg                          is_decoded,
  input  wire                         is_handed,
  output reg                          busy,
  output wire                         done
);
  localparam [1:0] END = 2'd3;

  reg               is_occupied, is_refused, is_last_block;
  reg  [STAGES-1:0] top;
  reg  [STAGES-4:0] final_group;
  wire              next_valid, next_taken, next_is_check, next_is_first, next_is_last;
  wire [STAGES-1:0] next_position;
  wire [1:0]        next_stage, next_sorts, operation;
  wire [3:0]        next_branch, stage, climb;
  wire [2:0]        next_kind, leaf;
  wire [7:0]        next_carries, leaf_end, ended_end;
  wire [STAGES-5:0] chunk, unused_address;
  wire              takes_sorted, makes_check, leaf_last, unused_done;
  wire [LIST-1:0]   frozen_ones;

  assign is_taken = is_full && !is_occupied;
  assign done     = (operation == END && is_last_block) || is_refused;

  always @(posedge clk) begin
    if (is_taken) {top, final_group, is_last_block} <= {last_position ^ (last_position >> 1), last_group, ends_frame};
    channel_address <= chunk;  // a cycle before the engine's own, since this memory has a register
    is_refused      <= is_taken && !is_allowed;
    is_occupied     <= is_taken || (is_occupied && !is_handed);
    busy            <= is_taken || (busy && operation != END && !is_refused);
    is_decoded      <= leaf_last || is_refused || (is_decoded && !is_handed);
    if (rst) {is_refused, is_occupied, busy, is_decoded} <= 4'd0;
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
    .LIST  (LIST),
    .STAGES(STAGES)
  ) u_steps (
    .clk          (clk),
    .rst          (rst),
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
    .operation    (operation),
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
    .takes_signs    (1'b0),
    .takes_sorted   (takes_sorted),
    .climb          (climb),
    .channel_address(unused_address),
    .channel        (channel),
    .channel_done   (unused_done),
    .frozen_ones    (frozen_ones),
    .leaf_valid     (leaf_valid),
    .leaf_last      (leaf_last),
    .leaf_parents   (leaf_parents),
    .leaf_words     (leaf_words)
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
