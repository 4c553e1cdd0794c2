// The list: it charges each path for a leaf, splits the paths, and keeps the better half, best first.
//
// A leaf takes one round to be charged, and one for each split. Of equal metrics, a path that stays wins
// over one that flips, and then the one from the lower place.
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_paths #(
  parameter integer LIST        = 2,     // paths
  parameter integer LEAF        = 16,    // LLRs of the largest leaf
  parameter [0:0]   HAS_SIGNS   = 1'b1,  // some leaves are decided by their signs alone
  parameter integer BITS        = 6,     // of an LLR
  parameter integer METRIC_BITS = 7,     // of a metric
  parameter integer GUARD_BITS  = 0,     // as in pcm_list_metrics
  parameter integer SLOTS       = 1,     // frames in flight
  parameter integer FIRST_CUT   = 0,     // cycles from OPEN to RANK
  parameter integer LAST_CUT    = 0      // cycles from SELECT to FETCH
) (
  input  wire                         clk,
  // The cycle before OPEN.
  input  wire                         takes_sorted,  // the step sorts the candidates; else each path keeps its place
  // OPEN.
  input  wire [2:0]                   leaf,          // the kind of the node that was just made, as in pcm_list_engine
  input  wire [7:1]                   present,       // the lanes that it has
  input  wire [LIST*BITS*LEAF-1:0]    llrs,          // its LLRs on each path
  input  wire                         offers_signs,  // the step takes the last leaf's codeword from its signs
  // RANK.
  input  wire                         will_commit,   // `commits`, in this stage
  output wire [LIST*LEAF-1:0]         old_words,     // the last leaf's codeword on each old path
  output wire [LIST*8-1:0]            old_toggles,   // the bits of it that a flip changes
  input  wire [LIST*$clog2(LIST)-1:0] old_owners,    // the memory in which each old path has the step's parent node
  // SELECT.
  input  wire [LIST-1:0]              frozen_ones,   // the paths on which a frozen leaf is all ones
  output wire [LIST*$clog2(LIST)-1:0] next_parents,  // `parents`, in this stage
  output wire [LIST-1:0]              next_flips,    // the new paths that take their parent's flip
  // FETCH.
  input  wire                         takes_signs,   // `offers_signs`, in this stage
  input  wire                         commits,       // the paths move to their new places
  input  wire                         ends_leaf,     // the last leaf is settled with this step
  input  wire                         starts,        // a frame begins
  output wire [LIST*$clog2(LIST)-1:0] owners,        // `old_owners`, for the new paths
  output wire [LIST*$clog2(LIST)-1:0] parents,       // the path that each new one continues
  output wire [LIST*$clog2(LIST)-1:0] origins,       // their ancestors, as the paths were when the leaf began
  output wire [LIST*LEAF-1:0]         words          // their codewords of the leaf
);
  localparam [2:0] SIGNS = 3'd1, FROZEN = 3'd4, REPETITION = 3'd5, FREE = 3'd6, PARITY = 3'd7;
  localparam integer PATH_BITS = $clog2(LIST);
  localparam integer SPLITS    = PATH_BITS;
  localparam integer MAG       = BITS - 1;
  localparam integer CHOICE    = PATH_BITS + 1;  // a candidate's number: whether it flips, and its path
  // The metrics are compared in FETCH, on their way into their registers, if the sorter needs a whole cycle
  // to count or FETCH has time to spare. Then a leaf's costs are a stage earlier too. Otherwise OPEN compares them.
  localparam [0:0]   IS_EARLY  = LIST > 4 || LAST_CUT > 0;

  wire [2:0]                    rank_leaf;
  reg                           select_enters, select_is_frozen, select_commits;
  wire                          enters;
  reg                           sorts, rebases;
  wire [2*LIST*METRIC_BITS-1:0] keys, metrics, offered;  // of the paths, and then of their flips
  wire [LIST*(2*LIST-1)-1:0]    overtakes;
  wire [LIST*2*LIST-1:0]        open_places, places;
  wire [LIST*PATH_BITS-1:0]     rank_owners;
  reg  [LIST*PATH_BITS-1:0]     select_owners;
  wire [LIST*CHOICE-1:0]        sorted, fetch_choices;
  reg  [LIST*CHOICE-1:0]        choices;
  wire [LIST*METRIC_BITS-1:0]   chosen_metrics, chosen_flipped;
  wire [LIST*LEAF-1:0]          signs;
  wire [LIST*8-1:0]             leaf_words;
  wire [LIST*SPLITS*8-1:0]      leaf_toggles;
  wire [LIST*SPLITS*MAG-1:0]    pick_costs;
  wire [LIST*MAG-1:0]           anchor_costs;
  wire [LIST-1:0]               anchors_flipped, flips;

  always @(posedge clk) begin
    {choices, select_owners, select_commits} <= {sorted, rank_owners, will_commit};
    {select_enters, select_is_frozen}        <= {rank_leaf >= FROZEN, rank_leaf == FROZEN};
    {sorts, rebases}                         <= {takes_sorted, commits && ends_leaf};
  end

  pcm_list_delay #(
    .WIDTH (3 + LIST * 2 * LIST),
    .CYCLES(FIRST_CUT)
  ) u_rank (
    .clk(clk),
    .d  ({leaf, open_places}),
    .q  ({rank_leaf, places})
  );

  pcm_list_compare #(
    .COUNT  (2 * LIST),
    .BITS   (METRIC_BITS),
    .LATENCY(IS_EARLY ? 1 : 0)
  ) u_compare (
    .clk      (clk),
    .keys     (IS_EARLY ? keys : metrics),
    .compete  ({2*LIST-1{IS_EARLY ? takes_sorted : sorts}}),
    .overtakes(overtakes)
  );

  pcm_list_sorter #(
    .COUNT(2 * LIST),
    .KEEP (LIST)
  ) u_sorter (
    .overtakes  (overtakes),
    .skips_first(1'b0),
    .places     (open_places)
  );

  pcm_list_choice #(
    .LIST(LIST)
  ) u_choice (
    .places    (places),
    .old_owners(old_owners),
    .choices   (sorted),
    .owners    (rank_owners)
  );

  pcm_list_delay #(
    .WIDTH (LIST * (CHOICE + PATH_BITS) + 1),
    .CYCLES(LAST_CUT)
  ) u_fetch_choices (
    .clk(clk),
    .d  ({choices, select_owners, select_enters}),
    .q  ({fetch_choices, owners, enters})
  );

  (* keep_hierarchy = "yes" *)  // so that it stays shallow
  pcm_list_select #(
    .WORDS(2 * LIST),
    .COUNT(LIST),
    .WIDTH(METRIC_BITS)
  ) u_chosen_metrics (
    .words  (offered),
    .indices(choices),
    .chosen (chosen_metrics)
  );

  pcm_list_words #(
    .LIST     (LIST),
    .LEAF     (LEAF),
    .HAS_SIGNS(HAS_SIGNS),
    .SPLITS   (SPLITS),
    .SLOTS    (SLOTS),
    .FIRST_CUT(FIRST_CUT),
    .LAST_CUT (LAST_CUT)
  ) u_words (
    .clk         (clk),
    .keeps_signs (leaf == SIGNS),
    .signs       (signs),
    .offers_signs(offers_signs),
    .old_words   (old_words),
    .old_toggles (old_toggles),
    .leaf_words  (leaf_words),
    .leaf_toggles(leaf_toggles),
    .enters      (enters),
    .commits     (commits),
    .takes_signs (takes_signs),
    .renumbers   (ends_leaf || starts),
    .parents     (parents),
    .flips       (flips),
    .origins     (origins),
    .words       (words)
  );

  genvar path, i;
  generate
    if (LIST > 8) begin : gen_check
      LIST_must_be_at_most_8 u_error ();
    end

    for (path = 0; path < LIST; path = path + 1) begin : gen_path
      localparam integer STAYS = path * METRIC_BITS, FLIPS = (LIST + path) * METRIC_BITS;

      wire [7:0]      word;
      wire [BITS+1:0] zeros_cost, ones_cost;

      assign leaf_words[path*8 +: 8] = word | {8{frozen_ones[path]}};

      assign {next_flips[path], next_parents[path*PATH_BITS +: PATH_BITS]} = choices[path*CHOICE +: CHOICE];
      assign {flips[path], parents[path*PATH_BITS +: PATH_BITS]}           = fetch_choices[path*CHOICE +: CHOICE];

      for (i = 0; i < LEAF; i = i + 1) begin : gen_lane
        wire [BITS-1:0] llr = llrs[(path*LEAF + i)*BITS +: BITS];

        assign signs[path*LEAF + i] = llr[MAG] && |llr[MAG-1:0];
      end

      pcm_list_leaf #(
        .BITS     (BITS),
        .SPLITS   (SPLITS),
        .IS_EARLY (IS_EARLY),
        .FIRST_CUT(FIRST_CUT)
      ) u_leaf (
        .clk           (clk),
        .llrs          (llrs[path*BITS*LEAF +: 8*BITS]),
        .signs         (signs[path*LEAF +: 8]),
        .present       (present),
        .is_uniform    (rank_leaf == FROZEN || rank_leaf == REPETITION),
        .is_free       (rank_leaf == FREE),
        .is_parity     (rank_leaf == PARITY),
        .word          (word),
        .toggles       (leaf_toggles[path*SPLITS*8 +: SPLITS*8]),
        .zeros_cost    (zeros_cost),
        .ones_cost     (ones_cost),
        .pick_costs    (pick_costs[path*SPLITS*MAG +: SPLITS*MAG]),
        .anchor_cost   (anchor_costs[path*MAG +: MAG]),
        .anchor_flipped(anchors_flipped[path])
      );

      pcm_list_metrics #(
        .BITS       (BITS),
        .METRIC_BITS(METRIC_BITS),
        .GUARD_BITS (GUARD_BITS),
        .IS_FIRST   (path == 0),
        .SLOTS      (SLOTS),
        .LAST_CUT   (LAST_CUT)
      ) u_metrics (
        .clk           (clk),
        .metric        (metrics[STAYS +: METRIC_BITS]),
        .flipped       (metrics[FLIPS +: METRIC_BITS]),
        .rebases       (rebases),
        .best          (metrics[0 +: METRIC_BITS]),
        .held          (offered[STAYS +: METRIC_BITS]),
        .held_flipped  (offered[FLIPS +: METRIC_BITS]),
        .commits       (select_commits),
        .chosen        (chosen_metrics[STAYS +: METRIC_BITS]),
        .chosen_flipped(chosen_flipped[STAYS +: METRIC_BITS]),
        .enters        (select_enters),
        .is_frozen     (select_is_frozen),
        .zeros_cost    (frozen_ones[path] ? ones_cost : zeros_cost),
        .ones_cost     (ones_cost),
        .pick_cost     (pick_costs[path*SPLITS*MAG +: MAG]),
        .anchor_cost   (anchor_costs[path*MAG +: MAG]),
        .anchor_flipped(anchors_flipped[path]),
        .key           (keys[STAYS +: METRIC_BITS]),
        .flipped_key   (keys[FLIPS +: METRIC_BITS]),
        .restarts      (starts)
      );
    end

    if (SPLITS > 1) begin : gen_more_splits
      wire [2*LIST*METRIC_BITS-1:0]  flipped;
      wire [LIST*(SPLITS-1)*MAG-1:0] later_costs;

      for (path = 0; path < LIST; path = path + 1) begin : gen_costs
        assign later_costs[path*(SPLITS-1)*MAG +: (SPLITS-1)*MAG] = pick_costs[(path*SPLITS + 1)*MAG +: (SPLITS-1)*MAG];
      end

      pcm_list_flips #(
        .LIST       (LIST),
        .BITS       (BITS),
        .METRIC_BITS(METRIC_BITS),
        .SPLITS     (SPLITS),
        .SLOTS      (SLOTS),
        .FIRST_CUT  (FIRST_CUT),
        .LAST_CUT   (LAST_CUT)
      ) u_flips (
        .clk            (clk),
        .metrics        (metrics),
        .flipped        (flipped),
        .later_costs    (later_costs),
        .anchor_costs   (anchor_costs),
        .anchors_flipped(anchors_flipped),
        .enters         (enters),
        .parents        (parents),
        .flips          (flips)
      );

      (* keep_hierarchy = "yes" *)
      pcm_list_select #(
        .WORDS(2 * LIST),
        .COUNT(LIST),
        .WIDTH(METRIC_BITS)
      ) u_chosen_flipped (
        .words  (flipped),
        .indices(choices),
        .chosen (chosen_flipped)
      );
    end else begin : gen_one_split
      assign chosen_flipped = offered[LIST*METRIC_BITS +: LIST*METRIC_BITS];
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
