// Each path's codeword of the present leaf, the bits that its further flips change, and where it came from.
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_words #(
  parameter integer LIST      = 4,     // paths
  parameter integer LEAF      = 16,    // bits of the largest leaf
  parameter [0:0]   HAS_SIGNS = 1'b1,  // some leaves are decided by their signs alone
  parameter integer SPLITS    = 2,     // in a leaf, at most
  parameter integer SLOTS     = 1,     // frames in flight
  parameter integer FIRST_CUT = 0,     // cycles from OPEN to RANK
  parameter integer LAST_CUT  = 0      // cycles from SELECT to FETCH
) (
  input  wire                         clk,
  // OPEN.
  input  wire                         keeps_signs,   // the node that was just made is decided by its signs; then `offers_signs` is high
  input  wire [LIST*LEAF-1:0]         signs,         // those of each path
  input  wire                         offers_signs,  // the step takes the signs of the last such leaf
  // RANK.
  output wire [LIST*LEAF-1:0]         old_words,     // the last leaf's codeword on each old path
  output wire [LIST*8-1:0]            old_toggles,   // the bits of it that the next flip changes
  // SELECT.
  input  wire [LIST*8-1:0]            leaf_words,    // of a new leaf, from pcm_list_leaf
  input  wire [LIST*SPLITS*8-1:0]     leaf_toggles,  // the bits that each of its splits flips
  // FETCH.
  input  wire                         enters,        // the paths take that leaf's codewords
  input  wire                         commits,       // they split
  input  wire                         takes_signs,   // `offers_signs`, in this stage
  input  wire                         renumbers,     // a leaf ends, or a frame begins
  input  wire [LIST*$clog2(LIST)-1:0] parents,       // the path that each new one continues
  input  wire [LIST-1:0]              flips,         // whether it takes that path's flip
  output wire [LIST*$clog2(LIST)-1:0] origins,       // its ancestor, as the paths were when the leaf began
  output wire [LIST*LEAF-1:0]         words          // its codeword
);
  localparam integer PATH_BITS = $clog2(LIST);
  localparam integer TOGGLES   = 8 * SPLITS;
  localparam integer STATE     = PATH_BITS + TOGGLES + 8;

  reg  [LIST*STATE-1:0] states;
  wire [LIST*STATE-1:0] held, inherited;
  wire [LIST*LEAF-1:0]  fetch_signs, kept_signs;

  pcm_list_delay #(
    .WIDTH (LIST * STATE),
    .CYCLES(SLOTS - 1)
  ) u_held (
    .clk(clk),
    .d  (states),
    .q  (held)
  );

  pcm_list_select #(
    .WORDS(LIST),
    .COUNT(LIST),
    .WIDTH(STATE)
  ) u_inherited (
    .words  (held),
    .indices(parents),
    .chosen (inherited)
  );

  genvar path;
  generate
    if (LEAF != 8 && !(LEAF == 16 && HAS_SIGNS)) begin : gen_check
      LEAF_must_be_8_or_with_HAS_SIGNS_16 u_error ();
    end

    if (HAS_SIGNS) begin : gen_signs
      pcm_list_delay #(
        .WIDTH (LIST * LEAF),
        .CYCLES(1 + LAST_CUT)
      ) u_fetch_signs (
        .clk(clk),
        .d  (old_words),
        .q  (fetch_signs)
      );

      pcm_list_delay #(
        .WIDTH (LIST * LEAF),
        .CYCLES(SLOTS > 1 ? 1 : 0)
      ) u_kept_signs (
        .clk(clk),
        .d  (fetch_signs),
        .q  (kept_signs)
      );
    end else begin : gen_no_signs
      assign {kept_signs, fetch_signs} = {2*LIST*LEAF{1'b0}};
    end

    for (path = 0; path < LIST; path = path + 1) begin : gen_path
      localparam [PATH_BITS-1:0] ITSELF = path;
      localparam integer AT = path * STATE;

      wire [7:0]         new_word, parent_word;
      wire [TOGGLES-1:0] new_toggles, parent_toggles;
      wire [7:0]         next_word = parent_word ^ (parent_toggles[7:0] & {8{flips[path]}});
      reg  [LEAF-1:0]    open_word, fetch_word;

      assign {origins[path*PATH_BITS +: PATH_BITS], parent_toggles, parent_word} = inherited[AT +: STATE];
      assign words[path*LEAF +: LEAF]                                            = fetch_word;

      // Only a leaf of signs has more than 8 bits.
      always @* begin
        open_word = kept_signs[path*LEAF +: LEAF];
        if (!offers_signs) open_word[7:0] = states[AT +: 8];
        if (HAS_SIGNS && keeps_signs) open_word = signs[path*LEAF +: LEAF];
      end

      always @* begin
        fetch_word = fetch_signs[path*LEAF +: LEAF];
        if (!takes_signs) fetch_word[7:0] = next_word;
      end

      pcm_list_delay #(
        .WIDTH (LEAF + 8),
        .CYCLES(FIRST_CUT)
      ) u_rank (
        .clk(clk),
        .d  ({open_word, states[AT + 8 +: 8]}),
        .q  ({old_words[path*LEAF +: LEAF], old_toggles[path*8 +: 8]})
      );

      pcm_list_delay #(
        .WIDTH (8 + TOGGLES),
        .CYCLES(LAST_CUT)
      ) u_fetch (
        .clk(clk),
        .d  ({leaf_words[path*8 +: 8], leaf_toggles[path*TOGGLES +: TOGGLES]}),
        .q  ({new_word, new_toggles})
      );

      always @(posedge clk) begin
        states[AT +: STATE] <= held[AT +: STATE];
        if (commits) begin
          states[AT +: STATE] <= {origins[path*PATH_BITS +: PATH_BITS], parent_toggles >> (SPLITS > 1 ? 8 : 0), next_word};
        end
        if (enters) states[AT +: TOGGLES+8] <= {new_toggles, new_word};
        if (renumbers) states[AT + TOGGLES + 8 +: PATH_BITS] <= ITSELF;
      end
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
