// The two metrics of one place in the list: its path's, and the one that the path would have after its next
// flip. A round charges the path for a leaf, or gives the place a candidate's metrics, or changes nothing.
`timescale 1ns / 1ps
`default_nettype none
(* keep_hierarchy = "yes" *)  // ABC does not see the comparisons that follow, and would make the sums deeper
module pcm_list_metrics #(
  parameter integer BITS        = 6,     // of an LLR
  parameter integer METRIC_BITS = 7,     // of a metric
  parameter integer GUARD_BITS  = 0,     // of those: a metric that needs them even after `best` is taken from it saturates
  parameter [0:0]   IS_FIRST    = 1'b1,  // the place where the only path starts
  parameter integer SLOTS       = 1,     // frames in flight
  parameter integer LAST_CUT    = 0      // cycles from SELECT to FETCH
) (
  input  wire                   clk,
  // OPEN.
  output reg  [METRIC_BITS-1:0] metric,          // of the path that stays
  output reg  [METRIC_BITS-1:0] flipped,         // of its flip
  input  wire                   rebases,         // a leaf has just ended, so `best` is taken from the metric
  input  wire [METRIC_BITS-1:0] best,            // the first path's metric
  // SELECT.
  output wire [METRIC_BITS-1:0] held,            // `metric`, in this stage
  output wire [METRIC_BITS-1:0] held_flipped,    // `flipped`, in this stage
  input  wire                   commits,         // the round splits the paths
  input  wire [METRIC_BITS-1:0] chosen,          // the metric of the candidate that then gets this place
  input  wire [METRIC_BITS-1:0] chosen_flipped,  // that of its own next flip
  input  wire                   enters,          // the round charges for a leaf
  input  wire                   is_frozen,       // that leaf allows no flip
  input  wire [BITS+1:0]        zeros_cost,      // these five are as in pcm_list_leaf, and 0 without a leaf
  input  wire [BITS+1:0]        ones_cost,
  input  wire [BITS-2:0]        pick_cost,       // of the first split
  input  wire [BITS-2:0]        anchor_cost,
  input  wire                   anchor_flipped,
  // FETCH.
  output wire [METRIC_BITS-1:0] key,             // the next `metric`, if the next round sorts
  output wire [METRIC_BITS-1:0] flipped_key,     // the next `flipped`
  input  wire                   restarts         // a frame begins
);
  localparam [METRIC_BITS-1:0] WORST = {METRIC_BITS{1'b1}};
  localparam [METRIC_BITS-1:0] KEPT  = WORST >> GUARD_BITS;

  wire [METRIC_BITS-1:0] relative = metric - best;
  wire [METRIC_BITS-1:0] rebased  = |(relative & ~KEPT) ? WORST : relative;
  wire [METRIC_BITS-1:0] stayed, changed;
  // In each of these, one of the two terms is zero.
  wire [BITS+1:0]        word_cost = zeros_cost | {3'b000, anchor_cost & {BITS-1{anchor_flipped}}};
  wire [BITS+1:0]        flip_cost = ones_cost | {3'b000, anchor_cost & {BITS-1{!anchor_flipped}}};

  // With more frames in flight there is no round to spare, so a metric is rebased on its way to SELECT.
  pcm_list_delay #(
    .WIDTH (2 * METRIC_BITS),
    .CYCLES(SLOTS - 1 - LAST_CUT)
  ) u_select (
    .clk(clk),
    .d  ({flipped, SLOTS > 1 && rebases ? rebased : metric}),
    .q  ({held_flipped, held})
  );

  pcm_list_charge #(
    .METRIC_BITS(METRIC_BITS),
    .COST_BITS  (BITS + 2)
  ) u_stayed (
    .metric    (held),
    .cost      (word_cost),
    .other_cost({BITS+2{1'b0}}),
    .charged   (stayed)
  );

  pcm_list_charge #(
    .METRIC_BITS(METRIC_BITS),
    .COST_BITS  (BITS + 2)
  ) u_changed (
    .metric    (held),
    .cost      (flip_cost),
    .other_cost({3'b000, pick_cost}),
    .charged   (changed)
  );

  pcm_list_delay #(
    .WIDTH (2 * METRIC_BITS),
    .CYCLES(LAST_CUT)
  ) u_fetch (
    .clk(clk),
    .d  ({commits ? chosen : stayed,
          enters ? changed | {METRIC_BITS{is_frozen}} : commits ? chosen_flipped : held_flipped}),
    .q  ({key, flipped_key})
  );

  always @(posedge clk) begin
    {metric, flipped} <= {key, flipped_key};
    if (SLOTS == 1 && rebases) metric <= rebased;
    if (restarts) metric <= IS_FIRST ? ~WORST : WORST;
  end

  generate
    if (METRIC_BITS < 2) begin : gen_check
      METRIC_BITS_must_be_at_least_2 u_error ();
    end else if (GUARD_BITS < 0 || GUARD_BITS > METRIC_BITS - 2) begin : gen_check_guard
      GUARD_BITS_must_leave_2_bits u_error ();
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
