// What the codewords of a leaf cost one path. Its LLRs go through the stages of the frame's next round.
//
// A codeword costs the magnitudes of the LLRs whose signs it goes against. A path may stay with `word`,
// or flip the bits in the first of `toggles`; each later split flips the bits in the next.
//   frozen       all zeros, and no flip
//   repetition   all zeros, or all ones
//   free         the signs; the splits flip the weakest LLRs in turn
//   parity       the signs, with the weakest LLR flipped if their parity is odd; the splits flip that
//                one (the anchor) together with the next weakest in turn
// Any other node costs nothing.
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_leaf #(
  parameter integer BITS      = 6,     // of an LLR
  parameter integer SPLITS    = 2,     // in a leaf, at most
  parameter [0:0]   IS_EARLY  = 1'b0,  // the costs of the weakest LLRs are gathered in RANK, and not in SELECT
  parameter integer FIRST_CUT = 0      // cycles from OPEN to RANK
) (
  input  wire                       clk,
  // OPEN.
  input  wire [8*BITS-1:0]          llrs,            // in bit-reversed order, with zeros in the lanes that it lacks
  input  wire [7:0]                 signs,           // set where an LLR is below zero
  input  wire [7:1]                 present,         // the lanes that it has
  // RANK.
  input  wire                       is_uniform,      // it is frozen or a repetition
  input  wire                       is_free,         // it is free
  input  wire                       is_parity,       // it is a parity leaf
  // SELECT.
  output wire [7:0]                 word,            // the likeliest codeword, or zeros
  output wire [SPLITS*8-1:0]        toggles,         // the bits that each split flips
  output reg  [BITS+1:0]            zeros_cost,      // of all zeros, if the leaf is uniform; else 0
  output reg  [BITS+1:0]            ones_cost,       // the same of all ones
  output wire [SPLITS*(BITS-1)-1:0] pick_costs,      // of each split's own LLR; 0 unless it is free or parity
  output wire [BITS-2:0]            anchor_cost,     // 0 unless it is a parity leaf
  output reg                        anchor_flipped   // in `word`
);
  localparam integer MAG  = BITS - 1;       // bits of a magnitude
  localparam integer TWOS = 4 * (MAG + 1);  // bits of the sums of pairs of them

  function automatic [TWOS-1:0] twos_of(input [8*MAG-1:0] all, input [7:0] counted);
    integer i;
    for (i = 0; i < 4; i = i + 1) begin
      twos_of[i*(MAG+1) +: MAG+1] = {1'b0, all[i*MAG +: MAG] & {MAG{counted[i]}}}
                                    + {1'b0, all[(i+4)*MAG +: MAG] & {MAG{counted[i+4]}}};
    end
  endfunction

  function automatic [MAG+2:0] total_of(input [TWOS-1:0] twos);
    reg [MAG+1:0] lower, upper;
    begin
      lower    = {1'b0, twos[0 +: MAG+1]} + {1'b0, twos[2*(MAG+1) +: MAG+1]};
      upper    = {1'b0, twos[MAG+1 +: MAG+1]} + {1'b0, twos[3*(MAG+1) +: MAG+1]};
      total_of = {1'b0, lower} + {1'b0, upper};
    end
  endfunction

  wire [7:0]                sign_bits;  // a zero may have either sign here
  wire [8*MAG-1:0]          magnitudes, rank_magnitudes;
  reg  [8*MAG-1:0]          select_magnitudes;
  wire [8*7/2-1:0]          overtakes;
  wire [(SPLITS+1)*8-1:0]   weakest;
  reg  [(SPLITS+1)*8-1:0]   picks;  // the anchor, and then the LLR of each split
  wire [(SPLITS+1)*MAG-1:0] costs;  // of those
  reg  [(SPLITS+1)*MAG-1:0] early_costs;
  wire [7:0]                rank_signs;
  wire [TWOS-1:0]           negative_twos, positive_twos;
  reg  [7:0]                likeliest;
  reg                       toggles_all;
  wire [7:0]                anchor      = picks[7:0];
  wire                      takes_signs = is_free || is_parity;

  // Of two equal LLRs, the earlier one in the code is the weaker.
  pcm_list_compare #(
    .COUNT   (8),
    .BITS    (MAG),
    .REVERSED(1'b1),
    .LATENCY (FIRST_CUT)
  ) u_compare (
    .clk      (clk),
    .keys     (magnitudes),
    .compete  (present),
    .overtakes(overtakes)
  );

  // A free leaf has no anchor.
  pcm_list_sorter #(
    .COUNT   (8),
    .KEEP    (SPLITS + 1),
    .CAN_SKIP(1'b1)
  ) u_weakest (
    .overtakes  (overtakes),
    .skips_first(is_free),
    .places     (weakest)
  );

  pcm_list_delay #(
    .WIDTH (8 * BITS + 2 * TWOS),
    .CYCLES(FIRST_CUT)
  ) u_rank (
    .clk(clk),
    .d  ({signs, magnitudes, twos_of(magnitudes, sign_bits), twos_of(magnitudes, ~sign_bits)}),
    .q  ({rank_signs, rank_magnitudes, negative_twos, positive_twos})
  );

  (* keep_hierarchy = "yes" *)  // ABC does not see what comes before and after, and would make chains of these trees
  pcm_list_gather #(
    .WORDS(8),
    .COUNT(SPLITS + 1),
    .WIDTH(MAG)
  ) u_costs (
    .words  (IS_EARLY ? rank_magnitudes : select_magnitudes),
    .choices(IS_EARLY ? weakest : picks),
    .chosen (costs)
  );

  always @(posedge clk) begin
    select_magnitudes <= rank_magnitudes;
    picks             <= takes_signs ? weakest : {SPLITS+1{8'd0}};
    early_costs       <= takes_signs ? costs : {(SPLITS+1)*MAG{1'b0}};
    likeliest         <= takes_signs ? rank_signs : 8'd0;
    toggles_all       <= is_uniform;
    anchor_flipped    <= is_parity && ^rank_signs;
    zeros_cost        <= is_uniform ? total_of(negative_twos) : {BITS+2{1'b0}};
    ones_cost         <= is_uniform ? total_of(positive_twos) : {BITS+2{1'b0}};
  end

  assign word                      = likeliest ^ (anchor & {8{anchor_flipped}});
  assign {pick_costs, anchor_cost} = IS_EARLY ? early_costs : costs;

  genvar lane, split;
  generate
    if (SPLITS < 1 || SPLITS > 7) begin : gen_check
      SPLITS_must_be_from_1_to_7 u_error ();
    end

    for (lane = 0; lane < 8; lane = lane + 1) begin : gen_lane
      assign {sign_bits[lane], magnitudes[lane*MAG +: MAG]} = llrs[lane*BITS +: BITS];
    end

    for (split = 0; split < SPLITS; split = split + 1) begin : gen_split
      assign toggles[split*8 +: 8] = picks[(split+1)*8 +: 8] | anchor | {8{toggles_all && split == 0}};
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
