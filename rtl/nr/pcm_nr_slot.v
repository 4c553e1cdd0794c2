// Gives the steps of one code block for pcm_list_engine, one in each of its turns.
// Its first turn is the cycle after `takes`, and the others follow every SLOTS cycles.
`timescale 1ns / 1ps
`default_nettype none
module pcm_nr_slot #(
  parameter integer LIST       = 8,   // paths in the list
  parameter integer STAGES     = 10,  // N is 2^STAGES at most
  parameter integer SLOTS      = 1,   // blocks in flight
  parameter integer BANK_BITS  = 1,   // of a bank's number
  parameter integer PAGE_BITS  = 2,   // of a page's number
  parameter integer PLACE_BITS = 9    // of a place in pcm_nr_history
) (
  input  wire                  clk,
  input  wire                  rst,            // synchronous, active high
  // The next block, from pcm_nr_front.
  output wire                  is_free,        // the slot can take it
  input  wire                  takes,          // it does
  input  wire                  is_allowed,     // its word is allowed; else it only passes through
  input  wire [STAGES-1:0]     next_top,       // one-hot: the stage of the root's children
  input  wire [STAGES-4:0]     first_group,    // the first group of 8 positions in which one is not frozen
  input  wire [STAGES-4:0]     last_group,     // the last such group
  input  wire [BANK_BITS-1:0]  next_bank,      // where the front keeps it
  input  wire [PAGE_BITS-1:0]  next_page,      // where the history will keep it
  input  wire [PLACE_BITS-1:0] next_place,     // the first place there
  // The block that was taken.
  output reg  [STAGES-1:0]     top,            // its `next_top`
  output reg  [BANK_BITS-1:0]  bank,           // its `next_bank`
  output reg  [PAGE_BITS-1:0]  page,           // its `next_page`
  output wire                  claims,         // the next cycle is its turn
  output wire                  has_turn,       // this one is
  output wire [STAGES-4:0]     group,          // in a turn: the group of 8 positions to look up
  input  wire [7:0]            chosen_bits,    // the positions of that group that are not frozen
  input  wire [7:0]            check_bits,     // those of them that hold parity-check bits
  output wire                  has_step,       // the cycle before was its turn, so the next three hold
  output wire [STAGES+37:0]    step,           // the outputs of pcm_nr_steps, in their order
  output reg  [PLACE_BITS-1:0] place,          // of the leaf that the step settles
  output wire                  is_ending,      // it is the block's last step
  output wire                  ends            // the same, or the block passes through
);
  localparam [1:0] G = 2'd2, END = 2'd3;  // the operations of the engine that can settle a leaf

  localparam [1:0] IDLE     = 2'd0,  // there is no block
                   REFUSING = 2'd1,  // a frame whose word is not allowed passes through, in one cycle
                   RUNNING  = 2'd2;  // the steps go into the engine

  generate
    if (SLOTS < 1) begin : gen_check
      SLOTS_must_be_at_least_1 u_error ();
    end
  endgenerate

  reg  [1:0]         state;
  reg  [SLOTS:0]     turns;  // bit i: its turn was i cycles ago
  reg  [STAGES-4:0]  final_group;
  wire               next_valid, next_taken, next_is_check, next_is_first, next_is_last;
  wire [STAGES-1:0]  next_position;
  wire [1:0]         next_stage, next_sorts, operation;
  wire [3:0]         next_branch, stage, climb;
  wire [2:0]         next_kind, leaf;
  wire [7:0]         next_carries, leaf_end, ended_carries, ended_end;
  wire [STAGES-5:0]  chunk;
  wire               starts, reads_channel, skips_left, takes_sorted, makes_check;
  wire               unused_turn = turns[SLOTS];
  wire               runs        = takes && is_allowed;

  assign is_free   = state == IDLE;
  assign is_ending = has_step && operation == END;
  assign ends      = is_ending || state == REFUSING;
  assign claims    = SLOTS > 1 && turns[SLOTS-1];
  assign has_turn  = SLOTS == 1 || turns[0];
  assign has_step  = SLOTS == 1 || turns[1];
  assign step      = {starts, operation, reads_channel, skips_left, stage, chunk, leaf, takes_sorted, climb,
                      makes_check, leaf_end, ended_carries, ended_end};

  always @(posedge clk) begin
    turns <= is_ending ? {SLOTS+1{1'b0}} : {turns[SLOTS-1:0], runs || claims};
    if (has_step && operation == G && takes_sorted && chunk == {STAGES-4{1'b0}}) place <= place + 1'b1;
    if (is_free) {top, final_group, bank, page, place} <= {next_top, last_group, next_bank, next_page, next_place};

    if (takes) state <= is_allowed ? RUNNING : REFUSING;
    if (ends) state <= IDLE;
    if (rst) {state, turns} <= {IDLE, {SLOTS+1{1'b0}}};
  end

  pcm_nr_leaves #(
    .LIST  (LIST),
    .STAGES(STAGES)
  ) u_leaves (
    .clk        (clk),
    .rst        (rst),
    .start      (runs),
    .first_group(first_group),
    .last_group (final_group),
    .top        (top),
    .has_turn   (has_turn),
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
    .STAGES(STAGES),
    .SLOTS (SLOTS)
  ) u_steps (
    .clk          (clk),
    .rst          (rst),
    .has_turn     (has_turn),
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
    .ended_carries(ended_carries),
    .ended_end    (ended_end)
  );
endmodule
`default_nettype wire
`resetall
