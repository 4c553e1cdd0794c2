// One place in the list: a path's metric and its codeword in the present leaf, both as they are and as
// they would be after the next flip. pcm_list_leaf explains the costs. Every sum saturates.
//
// `state` is all that a path hands down in a split, and `inherited` is the state of its parent.
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_candidates #(
  parameter integer BITS        = 6,     // of an LLR
  parameter integer METRIC_BITS = 7,
  parameter integer GUARD_BITS  = 0,     // of those: a metric that needs them even after `best` is taken from it saturates
  parameter integer SPLITS      = 2,     // in a leaf, at most
  parameter [0:0]   IS_FIRST    = 1'b1,  // the place where the only path starts
  parameter integer STATE       = 8 + 8*SPLITS + (SPLITS > 1 ? SPLITS*(BITS-1) + 1 + 2*METRIC_BITS : 0)
) (
  input  wire                       clk,
  input  wire                       restart,           // a new frame begins
  input  wire                       enter,             // take the costs of a leaf
  input  wire                       is_frozen,         // with `enter`: the leaf allows no flip
  input  wire [7:0]                 word,
  input  wire [SPLITS*8-1:0]        toggles,
  input  wire [BITS+1:0]            word_cost,
  input  wire [BITS+1:0]            flip_cost,
  input  wire [SPLITS*(BITS-1)-1:0] pick_costs,
  input  wire [BITS-2:0]            anchor_cost,
  input  wire                       anchor_flipped,
  output reg  [METRIC_BITS-1:0]     metric,
  output reg  [METRIC_BITS-1:0]     flipped_metric,
  output wire [STATE-1:0]           state,
  input  wire [STATE-1:0]           inherited,
  input  wire [METRIC_BITS-1:0]     inherited_metric,
  input  wire                       flips,             // this place continues its parent's flip
  output wire [7:0]                 next_word,         // its codeword after the split
  input  wire                       commit,            // the split takes place
  input  wire                       rebase,            // take `best` from the metric
  input  wire [METRIC_BITS-1:0]     best
);
  localparam integer MAG = BITS - 1;
  localparam integer SUM = (METRIC_BITS > BITS + 2 ? METRIC_BITS : BITS + 2) + 1;
  localparam [METRIC_BITS-1:0] WORST   = {METRIC_BITS{1'b1}};
  localparam [METRIC_BITS-1:0] KEPT    = WORST >> GUARD_BITS;
  localparam [MAG-1:0]         NOTHING = {MAG{1'b0}};

  // Where `b` is not zero, `a` is the magnitude of one LLR, so the sum fits SUM bits.
  function automatic [METRIC_BITS-1:0] charged(input [METRIC_BITS-1:0] base, input [BITS+1:0] a,
                                               input [MAG-1:0] b);
    reg [SUM-1:0] sum;
    begin
      sum     = {{SUM-METRIC_BITS{1'b0}}, base} + {{SUM-BITS-2{1'b0}}, a} + {{SUM-MAG{1'b0}}, b};
      charged = sum[METRIC_BITS-1:0] | {METRIC_BITS{|sum[SUM-1:METRIC_BITS]}};
    end
  endfunction

  reg  [7:0]             present_word;
  reg  [SPLITS*8-1:0]    toggles_left;
  wire [METRIC_BITS-1:0] next_flipped_metric;
  wire [METRIC_BITS-1:0] relative = metric - best;

  assign state[0 +: 8 + 8*SPLITS] = {toggles_left, present_word};
  assign next_word                = inherited[7:0] ^ (inherited[15:8] & {8{flips}});

  always @(posedge clk) begin
    if (commit) begin
      metric         <= inherited_metric;
      flipped_metric <= next_flipped_metric;
      present_word   <= next_word;
      toggles_left   <= inherited[8 +: 8*SPLITS] >> (SPLITS > 1 ? 8 : 0);
    end
    if (rebase) metric <= |(relative & ~KEPT) ? WORST : relative;
    if (enter) begin
      metric         <= charged(metric, word_cost, NOTHING);
      flipped_metric <= is_frozen ? WORST : charged(metric, flip_cost, anchor_flipped ? NOTHING : anchor_cost);
      present_word   <= word;
      toggles_left   <= toggles;
    end
    if (restart) metric <= IS_FIRST ? ~WORST : WORST;
  end

  // While the sorter works, both candidates get the metric that their own next flip would have.
  generate
    if (METRIC_BITS < 2) begin : gen_check
      METRIC_BITS_must_be_at_least_2 u_error ();
    end else if (GUARD_BITS < 0 || GUARD_BITS > METRIC_BITS - 2) begin : gen_check_guard
      GUARD_BITS_must_leave_2_bits u_error ();
    end

    if (SPLITS > 1) begin : gen_more_splits
      localparam integer COSTS = (SPLITS - 1) * MAG;

      reg  [COSTS-1:0]       costs_left;
      reg  [MAG-1:0]         anchor;
      reg                    is_flipped;
      reg  [METRIC_BITS-1:0] after_staying, after_flipping;
      wire [COSTS-1:0]       parent_costs;
      wire [MAG-1:0]         parent_anchor;
      wire                   parent_is_flipped;
      wire [METRIC_BITS-1:0] parent_stays, parent_flips;
      wire [BITS+1:0]        flipping_anchor   = {2'b00, {1'b0, costs_left[MAG-1:0]} + {1'b0, anchor}};
      wire [BITS+1:0]        restoring_anchor  = {3'b000, costs_left[MAG-1:0] - anchor};
      wire                   unused_first_cost = |pick_costs[MAG-1:0];

      assign state[STATE-1:8 + 8*SPLITS] = {costs_left, anchor, is_flipped, after_staying, after_flipping};
      assign {parent_costs, parent_anchor, parent_is_flipped, parent_stays, parent_flips} =
        inherited[STATE-1:8 + 8*SPLITS];
      assign next_flipped_metric = flips ? parent_flips : parent_stays;

      always @(posedge clk) begin
        after_staying  <= charged(metric, is_flipped ? restoring_anchor : flipping_anchor, NOTHING);
        after_flipping <= charged(flipped_metric, is_flipped ? flipping_anchor : restoring_anchor, NOTHING);
        if (commit) begin
          costs_left <= parent_costs >> (SPLITS > 2 ? MAG : 0);
          anchor     <= parent_anchor;
          is_flipped <= parent_is_flipped ^ flips;
        end
        if (enter) {costs_left, anchor, is_flipped} <= {pick_costs[MAG +: COSTS], anchor_cost, anchor_flipped};
      end
    end else begin : gen_one_split
      wire unused_costs = |pick_costs;
      assign next_flipped_metric = flipped_metric;
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
