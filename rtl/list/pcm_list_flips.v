// The metric that each candidate would have after the flip after the next. It is worked out while the sorter
// is, so that a split can follow in every round. pcm_list_leaf explains the costs.
//
// A flip costs its own LLR. In a parity leaf it also costs the anchor, or gives that back if it was flipped.
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_flips #(
  parameter integer LIST        = 4,  // paths
  parameter integer BITS        = 6,  // of an LLR
  parameter integer METRIC_BITS = 7,  // of a metric
  parameter integer SPLITS      = 2,  // in a leaf, at most: 2 or 3
  parameter integer SLOTS       = 1,  // frames in flight
  parameter integer FIRST_CUT   = 0,  // cycles from OPEN to RANK
  parameter integer LAST_CUT    = 0   // cycles from SELECT to FETCH
) (
  input  wire                                clk,
  // OPEN.
  input  wire [2*LIST*METRIC_BITS-1:0]       metrics,         // of the candidates: the paths, and then their flips
  // SELECT.
  output reg  [2*LIST*METRIC_BITS-1:0]       flipped,         // those after one more flip
  input  wire [LIST*(SPLITS-1)*(BITS-1)-1:0] later_costs,     // of a new leaf: the LLRs of all splits but the first
  input  wire [LIST*(BITS-1)-1:0]            anchor_costs,    // its anchor
  input  wire [LIST-1:0]                     anchors_flipped, // whether its likeliest codeword flips that
  // FETCH.
  input  wire                                enters,          // the paths are charged for that leaf
  input  wire [LIST*$clog2(LIST)-1:0]        parents,         // the path that each new one continues
  input  wire [LIST-1:0]                     flips            // whether it takes that path's flip
);
  localparam integer MAG   = BITS - 1;
  localparam integer COSTS = (SPLITS - 1) * MAG;
  localparam integer STATE = 2 * MAG + 1;  // {a split's cost, the anchor's, whether that is flipped}

  wire [LIST*STATE-1:0]         next_states;
  reg  [LIST*STATE-1:0]         states;
  wire [2*LIST*BITS-1:0]        increments, rank_increments;
  wire [2*LIST*METRIC_BITS-1:0] rank_metrics, charged;

  // The splits of a leaf follow it without a gap, so nothing here has to be held.
  always @(posedge clk) {states, flipped} <= {next_states, charged};

  pcm_list_delay #(
    .WIDTH (2 * LIST * (METRIC_BITS + BITS)),
    .CYCLES(FIRST_CUT)
  ) u_rank (
    .clk(clk),
    .d  ({metrics, increments}),
    .q  ({rank_metrics, rank_increments})
  );

  genvar path, candidate;
  generate
    if (SPLITS != 2 && SPLITS != 3) begin : gen_check
      SPLITS_must_be_2_or_3 u_error ();
    end

    for (path = 0; path < LIST; path = path + 1) begin : gen_path
      wire [COSTS+MAG:0] of_leaf;
      wire [MAG-1:0]     cost, anchor;
      wire               is_flipped;
      wire [BITS-1:0]    with_anchor    = {1'b0, cost} + {1'b0, anchor};
      wire [BITS-1:0]    without_anchor = {1'b0, cost - anchor};

      pcm_list_delay #(
        .WIDTH (COSTS + MAG + 1),
        .CYCLES(LAST_CUT)
      ) u_fetch (
        .clk(clk),
        .d  ({later_costs[path*COSTS +: COSTS], anchor_costs[path*MAG +: MAG], anchors_flipped[path]}),
        .q  (of_leaf)
      );

      assign {cost, anchor, is_flipped}           = states[path*STATE +: STATE];
      assign increments[path*BITS +: BITS]        = is_flipped ? without_anchor : with_anchor;
      assign increments[(LIST+path)*BITS +: BITS] = is_flipped ? with_anchor : without_anchor;
    end

    for (candidate = 0; candidate < 2 * LIST; candidate = candidate + 1) begin : gen_candidate
      pcm_list_charge #(
        .METRIC_BITS(METRIC_BITS),
        .COST_BITS  (BITS)
      ) u_charge (
        .metric    (rank_metrics[candidate*METRIC_BITS +: METRIC_BITS]),
        .cost      (rank_increments[candidate*BITS +: BITS]),
        .other_cost({BITS{1'b0}}),
        .charged   (charged[candidate*METRIC_BITS +: METRIC_BITS])
      );
    end

    if (SPLITS > 2) begin : gen_third_split
      // A round lasts 2 cycles even with one frame in flight.
      localparam integer ROUND = SLOTS > 2 ? SLOTS : 2;

      wire [LIST*STATE-1:0] thirds, old_thirds, inherited;

      pcm_list_delay #(
        .WIDTH (LIST * STATE),
        .CYCLES(ROUND)
      ) u_thirds (
        .clk(clk),
        .d  (thirds),
        .q  (old_thirds)
      );

      pcm_list_select #(
        .WORDS(LIST),
        .COUNT(LIST),
        .WIDTH(STATE)
      ) u_inherited (
        .words  (old_thirds),
        .indices(parents),
        .chosen (inherited)
      );

      for (path = 0; path < LIST; path = path + 1) begin : gen_new_path
        wire [COSTS+MAG:0] of_leaf   = gen_path[path].of_leaf;
        wire [STATE-1:0]   of_parent = inherited[path*STATE +: STATE] ^ {{STATE-1{1'b0}}, flips[path]};

        assign thirds[path*STATE +: STATE]      = {of_leaf[STATE +: MAG], of_leaf[MAG:0]};
        assign next_states[path*STATE +: STATE] = enters ? of_leaf[STATE-1:0] : of_parent;
      end
    end else begin : gen_two_splits
      wire unused_fetch = |{enters, parents, flips};

      for (path = 0; path < LIST; path = path + 1) begin : gen_new_path
        assign next_states[path*STATE +: STATE] = gen_path[path].of_leaf;
      end
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
