// The list: it charges each path for a leaf, splits the paths, and keeps the better half, best first.
//
// Counting from the cycle after `load`, a leaf takes one cycle to rank its LLRs and one to add up the
// metrics. Each split then takes one cycle to sort and one to move the paths. A list of 2 is short
// enough to do both in one. Of equal metrics, a path that stays wins over one that flips, and then the
// one from the lower place.
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_paths #(
  parameter integer LIST        = 4,
  parameter integer LEAF        = 16,  // LLRs of the largest leaf
  parameter integer BITS        = 6,   // of an LLR
  parameter integer METRIC_BITS = 7,
  parameter integer GUARD_BITS  = 0    // as in pcm_list_candidates
) (
  input  wire                         clk,
  input  wire                         rst,
  // The step that is being prepared.
  input  wire                         prepare_takes_sorted,
  // The same with a list of 4 or 8, and else the step that is being fetched.
  input  wire                         offers_signs,  // the last leaf's codeword is its signs
  output wire [LIST*LEAF-1:0]         old_words,     // that codeword on each old path
  output wire [LIST*LEAF-1:0]         old_toggles,   // the bits of it that a flip changes
  // The step that is being fetched.
  input  wire                         takes_sorted,  // the paths are those that the sorter chose
  input  wire                         takes_signs,   // the last leaf's codeword is its signs
  input  wire                         commit,        // the paths move to their new places
  input  wire                         ends_leaf,
  input  wire                         ends_frame,
  output wire [LIST*$clog2(LIST)-1:0] parents,       // the path that each new one continues
  output wire [LIST-1:0]              flips,         // whether it takes that path's flip
  output wire [LIST*$clog2(LIST)-1:0] origins,       // its parent, as the paths were when the leaf began
  output wire [LIST*LEAF-1:0]         words,         // each new path's codeword of the leaf
  // The step that is being computed.
  input  wire [2:0]                   leaf,          // the kind of leaf that it makes, as in pcm_list_engine
  input  wire [7:0]                   present,       // the lanes that this leaf has, of the first 8
  input  wire [LIST*BITS*LEAF-1:0]    llrs,
  // Two cycles later.
  input  wire [LIST-1:0]              frozen_ones    // the paths on which a frozen leaf is all ones
);
  localparam [2:0] NO_LEAF = 3'd0, FROZEN = 3'd4, REPETITION = 3'd5, FREE = 3'd6, PARITY = 3'd7;
  localparam integer PATH_BITS = $clog2(LIST);
  localparam integer SPLITS    = PATH_BITS;
  localparam integer STATE     = 8 + 8*SPLITS + (SPLITS > 1 ? SPLITS*(BITS-1) + 1 + 2*METRIC_BITS : 0);
  localparam integer CHOICE    = PATH_BITS + 1;  // a candidate's number: whether it flips, and its path

  // The number of the candidate for each place: the sorter's, or else the path that is there.
  function automatic [LIST*CHOICE-1:0] choose(input is_sorted, input [LIST*2*LIST-1:0] one_hot);
    integer place, i;
    for (place = 0; place < LIST; place = place + 1) begin
      choose[place*CHOICE +: CHOICE] = place[CHOICE-1:0] & {CHOICE{!is_sorted}};
      for (i = 0; i < 2 * LIST; i = i + 1) begin
        choose[place*CHOICE +: CHOICE] =
          choose[place*CHOICE +: CHOICE] | (i[CHOICE-1:0] & {CHOICE{is_sorted && one_hot[place*2*LIST + i]}});
      end
    end
  endfunction

  reg                           is_frozen, is_repetition, is_free, is_parity;
  reg                           enters, enters_frozen, rebase, restart;
  wire [2*LIST*METRIC_BITS-1:0] metrics;
  wire [LIST*METRIC_BITS-1:0]   chosen_metrics;
  wire [LIST*2*LIST-1:0]        places;
  wire [LIST*CHOICE-1:0]        choices;
  wire [LIST*STATE-1:0]         states, inherited;
  reg  [LIST*PATH_BITS-1:0]     present_origins;

  always @(posedge clk) begin
    is_frozen     <= leaf == FROZEN;
    is_repetition <= leaf == REPETITION;
    is_free       <= leaf == FREE;
    is_parity     <= leaf == PARITY;
    enters        <= is_frozen || is_repetition || is_free || is_parity;
    enters_frozen <= is_frozen;
    rebase        <= commit && ends_leaf;
    restart       <= ends_frame;
    if (rst) begin
      {is_frozen, is_repetition, is_free, is_parity, enters} <= 5'b00000;
      restart <= 1'b1;
    end
  end

  pcm_list_sorter #(
    .COUNT(2 * LIST),
    .KEEP (LIST),
    .BITS (METRIC_BITS)
  ) u_sorter (
    .keys  (metrics),
    .places(places)
  );

  pcm_list_select #(
    .WORDS(2 * LIST),
    .COUNT(LIST),
    .WIDTH(METRIC_BITS)
  ) u_metrics (
    .words  (metrics),
    .indices(choices),
    .chosen (chosen_metrics)
  );

  pcm_list_select #(
    .WORDS(LIST),
    .COUNT(LIST),
    .WIDTH(STATE)
  ) u_states (
    .words  (states),
    .indices(parents),
    .chosen (inherited)
  );

  pcm_list_select #(
    .WORDS(LIST),
    .COUNT(LIST),
    .WIDTH(PATH_BITS)
  ) u_origins (
    .words  (present_origins),
    .indices(parents),
    .chosen (origins)
  );

  genvar path;
  generate
    if (LIST > 8) begin : gen_check
      LIST_must_be_at_most_8 u_error ();
    end

    if (LIST > 2) begin : gen_sort_early
      wire                   unused_fetch = takes_sorted;
      reg  [LIST*CHOICE-1:0] sorted;
      always @(posedge clk) sorted <= choose(prepare_takes_sorted, places);
      assign choices = sorted;
    end else begin : gen_sort_late
      wire unused_prepare = prepare_takes_sorted;
      assign choices = choose(takes_sorted, places);
    end

    for (path = 0; path < LIST; path = path + 1) begin : gen_path
      localparam [PATH_BITS-1:0] ITSELF = path;

      wire [LEAF-1:0]            signs;
      wire [7:0]                 word, next_word;
      wire [SPLITS*8-1:0]        toggles;
      wire [BITS+1:0]            word_cost, flip_cost;
      wire [SPLITS*(BITS-1)-1:0] pick_costs;
      wire [BITS-2:0]            anchor_cost;
      wire                       anchor_flipped;

      assign parents[path*PATH_BITS +: PATH_BITS] = choices[path*CHOICE +: PATH_BITS];
      assign flips[path]                          = choices[path*CHOICE + PATH_BITS];

      // A state starts with the path's codeword and the toggles of its next flip.
      assign old_words[path*LEAF +: 8]   = offers_signs ? signs[7:0] : states[path*STATE +: 8];
      assign old_toggles[path*LEAF +: 8] = states[path*STATE + 8 +: 8];
      assign words[path*LEAF +: 8]       = takes_signs ? signs[7:0] : next_word;
      if (LEAF > 8) begin : gen_wide
        assign old_words[path*LEAF + 8 +: LEAF-8]   = signs[LEAF-1:8];
        assign old_toggles[path*LEAF + 8 +: LEAF-8] = {LEAF-8{1'b0}};
        assign words[path*LEAF + 8 +: LEAF-8]       = signs[LEAF-1:8];
      end

      always @(posedge clk) begin
        if (commit) present_origins[path*PATH_BITS +: PATH_BITS] <= origins[path*PATH_BITS +: PATH_BITS];
        if (rebase || restart) present_origins[path*PATH_BITS +: PATH_BITS] <= ITSELF;
      end

      pcm_list_leaf #(
        .LANES (LEAF),
        .BITS  (BITS),
        .SPLITS(SPLITS)
      ) u_leaf (
        .clk           (clk),
        .load          (leaf != NO_LEAF),
        .llrs          (llrs[path*BITS*LEAF +: BITS*LEAF]),
        .present       (present),
        .is_repetition (is_repetition),
        .is_free       (is_free),
        .is_parity     (is_parity),
        .signs         (signs),
        .word          (word),
        .toggles       (toggles),
        .word_cost     (word_cost),
        .flip_cost     (flip_cost),
        .pick_costs    (pick_costs),
        .anchor_cost   (anchor_cost),
        .anchor_flipped(anchor_flipped)
      );

      pcm_list_candidates #(
        .BITS       (BITS),
        .METRIC_BITS(METRIC_BITS),
        .GUARD_BITS (GUARD_BITS),
        .SPLITS     (SPLITS),
        .IS_FIRST   (path == 0),
        .STATE      (STATE)
      ) u_candidates (
        .clk             (clk),
        .restart         (restart),
        .enter           (enters),
        .is_frozen       (enters_frozen),
        .word            (word | {8{frozen_ones[path]}}),
        .toggles         (toggles),
        .word_cost       (frozen_ones[path] ? flip_cost : word_cost),
        .flip_cost       (flip_cost),
        .pick_costs      (pick_costs),
        .anchor_cost     (anchor_cost),
        .anchor_flipped  (anchor_flipped),
        .metric          (metrics[path*METRIC_BITS +: METRIC_BITS]),
        .flipped_metric  (metrics[(LIST+path)*METRIC_BITS +: METRIC_BITS]),
        .state           (states[path*STATE +: STATE]),
        .inherited       (inherited[path*STATE +: STATE]),
        .inherited_metric(chosen_metrics[path*METRIC_BITS +: METRIC_BITS]),
        .flips           (flips[path]),
        .next_word       (next_word),
        .commit          (commit),
        .rebase          (rebase),
        .best            (metrics[0 +: METRIC_BITS])
      );
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
