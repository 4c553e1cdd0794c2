// What the codewords of a leaf cost one path. It takes the leaf's LLRs on `load`, ranks and adds them
// in the next cycle, and has the costs in the one after that.
//
// A codeword costs the magnitudes of the LLRs whose signs it goes against. A path may stay with `word`,
// or flip the bits in the first of `toggles`; each later split flips the bits in the next.
//   frozen       all zeros, and no flip
//   repetition   all zeros, or all ones
//   free         the signs; the splits flip the weakest LLRs in turn
//   parity       the signs, with the weakest LLR flipped if their parity is odd; the splits flip that
//                one (the anchor) together with the next weakest in turn
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_leaf #(
  parameter integer LANES  = 16,  // of the largest leaf that takes its signs alone; the others have 8 at most
  parameter integer BITS   = 6,   // of an LLR
  parameter integer SPLITS = 2
) (
  input  wire                       clk,
  input  wire                       load,
  input  wire [BITS*LANES-1:0]      llrs,         // sign-magnitude bit planes, in bit-reversed order
  input  wire [7:0]                 present,      // the lanes that the leaf has, of the first 8
  // A cycle after `load`. A frozen leaf is neither of the three kinds.
  input  wire                       is_repetition,
  input  wire                       is_free,
  input  wire                       is_parity,
  output wire [LANES-1:0]           signs,        // set where the LLR is below zero; held until `load`
  // Two cycles after `load`.
  output wire [7:0]                 word,
  output wire [SPLITS*8-1:0]        toggles,
  output wire [BITS+1:0]            word_cost,
  output wire [BITS+1:0]            flip_cost,    // with `anchor_cost`, if the anchor is not flipped in `word`
  output wire [SPLITS*(BITS-1)-1:0] pick_costs,   // of each split's LLR
  output wire [BITS-2:0]            anchor_cost,  // 0 unless the leaf is a parity leaf
  output reg                        anchor_flipped
);
  localparam integer SOFT = 8;
  localparam integer MAG  = BITS - 1;  // bits of a magnitude

  // Between the order of the lanes and that of the code, either way. This is wiring only.
  function automatic [SOFT-1:0] mirror(input [SOFT-1:0] x);
    mirror = {x[7], x[3], x[5], x[1], x[6], x[2], x[4], x[0]};
  endfunction

  function automatic [MAG-1:0] magnitude_at(input [SOFT*MAG-1:0] all, input [SOFT-1:0] one_hot);
    integer i;
    begin
      magnitude_at = {MAG{1'b0}};
      for (i = 0; i < SOFT; i = i + 1) magnitude_at = magnitude_at | (all[i*MAG +: MAG] & {MAG{one_hot[i]}});
    end
  endfunction

  function automatic [MAG+2:0] total_of(input [SOFT*MAG-1:0] all, input [SOFT-1:0] counted);
    integer             i;
    reg [SOFT*MAG-1:0]  ones;
    reg [4*(MAG+1)-1:0] twos;
    reg [2*(MAG+2)-1:0] fours;
    begin
      for (i = 0; i < SOFT; i = i + 1) ones[i*MAG +: MAG] = all[i*MAG +: MAG] & {MAG{counted[i]}};
      for (i = 0; i < 4; i = i + 1) begin
        twos[i*(MAG+1) +: MAG+1] = {1'b0, ones[i*MAG +: MAG]} + {1'b0, ones[(i+4)*MAG +: MAG]};
      end
      for (i = 0; i < 2; i = i + 1) begin
        fours[i*(MAG+2) +: MAG+2] = {1'b0, twos[i*(MAG+1) +: MAG+1]} + {1'b0, twos[(i+2)*(MAG+1) +: MAG+1]};
      end
      total_of = {1'b0, fours[0 +: MAG+2]} + {1'b0, fours[MAG+2 +: MAG+2]};
    end
  endfunction

  wire [LANES-1:0]           lane_signs;  // zero may have either sign here
  reg  [SOFT-1:0]            absent;
  wire [LANES*MAG-1:0]       lane_magnitudes;
  wire [SOFT*MAG-1:0]        magnitudes = lane_magnitudes[SOFT*MAG-1:0];
  wire [SOFT-1:0]            sign_bits  = lane_signs[SOFT-1:0];
  wire [SOFT*(MAG+1)-1:0]    keys;
  wire [(SPLITS+1)*SOFT-1:0] places;
  reg  [SPLITS*SOFT-1:0]     picks;
  reg  [SOFT-1:0]            anchor, likeliest;
  reg  [MAG+2:0]             zeros_cost, ones_cost;
  reg                        toggles_all;
  wire                       takes_signs = is_free || is_parity;

  // The keys go in the code's order, since of two equal LLRs the earlier one is the weaker.
  pcm_list_sorter #(
    .COUNT(SOFT),
    .KEEP (SPLITS + 1),
    .BITS (MAG + 1)
  ) u_weakest (
    .keys  (keys),
    .places(places)
  );

  genvar lane, p, split;
  generate
    if (LANES < SOFT) begin : gen_check
      LANES_must_be_at_least_8 u_error ();
    end

    for (lane = 0; lane < LANES; lane = lane + 1) begin : gen_lane
      wire [BITS-1:0] llr;
      reg  [BITS-1:0] held;

      for (p = 0; p < BITS; p = p + 1) begin : gen_plane
        assign llr[p] = llrs[p*LANES + lane];
      end

      // Written as a reset, which takes no LUT.
      always @(posedge clk) begin
        if (load) held <= llr;
        if (load && lane < SOFT && !present[lane % SOFT]) held <= {BITS{1'b0}};
      end

      assign {lane_signs[lane], lane_magnitudes[lane*MAG +: MAG]} = held;
      assign signs[lane] = lane_signs[lane] && |lane_magnitudes[lane*MAG +: MAG];

      if (lane < SOFT) begin : gen_key
        localparam integer INDEX = lane % 2 * 4 + (lane & 2) + lane / 4;
        assign keys[INDEX*(MAG+1) +: MAG+1] = {absent[lane], magnitudes[lane*MAG +: MAG]};
      end
    end

    for (split = 0; split < SPLITS; split = split + 1) begin : gen_split
      always @(posedge clk) begin
        picks[split*SOFT +: SOFT] <= mirror((places[split*SOFT +: SOFT] & {SOFT{is_free}})
                                            | (places[(split+1)*SOFT +: SOFT] & {SOFT{is_parity}}));
      end
      assign pick_costs[split*MAG +: MAG] = magnitude_at(magnitudes, picks[split*SOFT +: SOFT]);
      assign toggles[split*SOFT +: SOFT]  = picks[split*SOFT +: SOFT] | anchor | {SOFT{toggles_all && split == 0}};
    end
  endgenerate

  always @(posedge clk) begin
    if (load) absent <= ~present;
    anchor         <= is_parity ? mirror(places[0 +: SOFT]) : {SOFT{1'b0}};
    anchor_flipped <= is_parity && ^signs[SOFT-1:0];
    likeliest      <= takes_signs ? signs[SOFT-1:0] : {SOFT{1'b0}};
    toggles_all    <= is_repetition;
    zeros_cost     <= takes_signs ? {MAG+3{1'b0}} : total_of(magnitudes, sign_bits);
    ones_cost      <= takes_signs ? {MAG+3{1'b0}} : total_of(magnitudes, ~sign_bits);
  end

  // In each of these, one of the two terms is zero.
  assign anchor_cost = magnitude_at(magnitudes, anchor);
  assign word        = likeliest ^ (anchor & {SOFT{anchor_flipped}});
  assign word_cost   = zeros_cost | {3'b000, anchor_cost & {MAG{anchor_flipped}}};
  assign flip_cost   = ones_cost | {3'b000, pick_costs[0 +: MAG]};
endmodule
`default_nettype wire
`resetall
