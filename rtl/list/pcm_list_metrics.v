// The metrics of one place in the list: its path's, and the one that the path would have after its next
// flip. Every sum saturates.
//
// A round charges a path for a leaf, or splits the paths, and both go through the same two adders. In a
// split the place gets one candidate's metric, and what that candidate's own next flip would add.
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_metrics #(
  parameter integer BITS        = 6,     // of an LLR
  parameter integer METRIC_BITS = 7,     // of a metric
  parameter integer GUARD_BITS  = 0,     // of those: a metric that needs them even after `best` is taken from it saturates
  parameter [0:0]   IS_FIRST    = 1'b1,  // the place where the only path starts
  parameter integer SLOTS       = 1,     // frames in flight
  parameter integer LAST_CUT    = 0      // cycles from SELECT to FETCH
) (
  input  wire                     clk,
  // OPEN.
  output reg  [METRIC_BITS-1:0]   metric,          // the key of the path that stays
  output reg  [METRIC_BITS-1:0]   flipped_metric,  // that of its flip
  input  wire                     rebases,         // a leaf has just ended, so `best` is taken from the metric
  input  wire [METRIC_BITS-1:0]   best,            // the first path's metric
  // SELECT.
  output wire [2*METRIC_BITS-1:0] offered,         // {flipped_metric, metric}
  input  wire [METRIC_BITS-1:0]   chosen,          // the metric of the candidate that gets this place
  input  wire [BITS+1:0]          stay_cost,       // what is added to that for the new metric
  input  wire [BITS+1:0]          flip_cost,       // and for the new flipped one
  input  wire [BITS-2:0]          anchor_cost,     // is added to that too; then `flip_cost` is one magnitude
  // FETCH.
  input  wire                     changes,         // the round charges or splits
  input  wire                     is_frozen,       // it charges for a leaf that allows no flip
  input  wire                     restarts         // a frame begins
);
  localparam integer MAG = BITS - 1;
  localparam integer SUM = (METRIC_BITS > BITS + 2 ? METRIC_BITS : BITS + 2) + 1;
  localparam [METRIC_BITS-1:0] WORST = {METRIC_BITS{1'b1}};
  localparam [METRIC_BITS-1:0] KEPT  = WORST >> GUARD_BITS;

  function automatic [METRIC_BITS-1:0] charged(input [METRIC_BITS-1:0] start, input [BITS+1:0] a, input [MAG-1:0] b);
    reg [SUM-1:0] sum;
    begin
      sum     = {{SUM-METRIC_BITS{1'b0}}, start} + {{SUM-BITS-2{1'b0}}, a} + {{SUM-MAG{1'b0}}, b};
      charged = sum[METRIC_BITS-1:0] | {METRIC_BITS{|sum[SUM-1:METRIC_BITS]}};
    end
  endfunction

  wire [METRIC_BITS-1:0] relative = metric - best;
  wire [METRIC_BITS-1:0] rebased  = |(relative & ~KEPT) ? WORST : relative;
  wire [METRIC_BITS-1:0] base, held, held_flipped;
  wire [BITS+1:0]        stay, flip;
  wire [MAG-1:0]         anchor;

  // With more frames in flight there is no round to spare, so a metric is rebased on its way to SELECT.
  pcm_list_delay #(
    .WIDTH (2 * METRIC_BITS),
    .CYCLES(SLOTS - 1 - LAST_CUT)
  ) u_select (
    .clk(clk),
    .d  ({flipped_metric, SLOTS > 1 && rebases ? rebased : metric}),
    .q  (offered)
  );

  pcm_list_delay #(
    .WIDTH (3 * METRIC_BITS + 2 * (BITS + 2) + MAG),
    .CYCLES(LAST_CUT)
  ) u_fetch (
    .clk(clk),
    .d  ({offered, chosen, stay_cost, flip_cost, anchor_cost}),
    .q  ({held_flipped, held, base, stay, flip, anchor})
  );

  always @(posedge clk) begin
    metric         <= changes ? charged(base, stay, {MAG{1'b0}}) : held;
    flipped_metric <= changes ? charged(base, flip, anchor) : held_flipped;
    if (SLOTS == 1 && rebases) metric <= rebased;
    if (restarts) metric <= IS_FIRST ? ~WORST : WORST;
    if (is_frozen) flipped_metric <= WORST;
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
