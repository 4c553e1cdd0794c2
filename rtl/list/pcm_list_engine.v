// Runs the steps of a list decoder, one a cycle, for any polar code of up to 2^STAGES bits. It never stalls.
//
// A step passes through four cycles: it is decoded, prepared, fetched and computed.
//   operation   0 waits. 1 (f) and 2 (g) make chunk `chunk` of the LLRs of a node of 2^stage bits; a
//               node's chunks come in falling order. 3 ends the frame, with its last leaf's `stage`.
//   leaf        the node that is made is: 0 no leaf, 1 decided by its signs, 4 frozen, 5 a repetition,
//               6 free, 7 a parity check. The first has 8 or LEAF bits, the others 8 at most.
//   takes_*     where a g, or the end, gets the last leaf's codeword: from its signs, from the sorter, or
//               with neither set, zeros. A wait that takes from the sorter is a split before the last.
//   climb       how many stages that leaf lies below the g.
//
// The schedule has to leave these waits, with those of a list of 2 in brackets:
//   after the step that makes a leaf   2 (1) before its signs are taken, or 4 (3) before its first split
//   between splits                     1
//   after a g that makes a frozen leaf 2 (1) if the next g climbs from its stage, and else 1 if it took
//                                      from the sorter
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_engine #(
  parameter integer LIST        = 4,   // 2, 4 or 8
  parameter integer STAGES      = 6,   // at least 4
  parameter integer PES         = 16,  // a power of two from LEAF to half of the code
  parameter integer LEAF        = 16,  // 8 or 16
  parameter integer BITS        = 6,   // of an LLR
  parameter integer METRIC_BITS = 7,
  parameter integer GUARD_BITS  = 0,   // as in pcm_list_candidates
  parameter integer STAGE_BITS  = $clog2(STAGES),
  parameter integer CHUNK_BITS  = STAGES - 1 > $clog2(PES) ? STAGES - 1 - $clog2(PES) : 1
) (
  input  wire                         clk,
  input  wire                         rst,
  input  wire [STAGES-1:0]            top,  // one-hot: the stage of the root's children; steady in a frame
  input  wire [1:0]                   operation,
  input  wire [STAGE_BITS-1:0]        stage,
  input  wire [CHUNK_BITS-1:0]        chunk,
  input  wire [2:0]                   leaf,
  input  wire                         takes_signs,
  input  wire                         takes_sorted,
  input  wire [STAGE_BITS-1:0]        climb,
  // Two cycles after the step: the root's LLRs, in words as pcm_list_llrs has them.
  output reg  [CHUNK_BITS-1:0]        channel_address,
  input  wire [2*BITS*PES-1:0]        channel,
  output reg                          channel_done,  // this is the frame's last read
  // Five cycles after a step that makes a frozen leaf: the paths on which it is all ones. It must be sorted.
  input  wire [LIST-1:0]              frozen_ones,
  // Three cycles after a step that ends a leaf: the new paths. At the frame's end they are best first.
  output reg                          leaf_valid,
  output reg                          leaf_last,
  output reg  [LIST*$clog2(LIST)-1:0] leaf_parents,  // the path that each one continues
  output wire [LIST*LEAF-1:0]         leaf_words     // bit-reversed codewords, stretched to LEAF bits
);
  localparam [1:0] F = 2'd1, G = 2'd2, END = 2'd3;
  localparam [0:0] EARLY = LIST > 2;  // see pcm_list_sums
  localparam integer PATH_BITS    = $clog2(LIST);
  localparam integer LEAF_STAGE   = $clog2(LEAF);
  localparam integer WORD_STAGE   = $clog2(PES) + 1;
  localparam integer DEPTH        = WORD_STAGE - 1 + (1 << (STAGES - WORD_STAGE));
  localparam integer ADDRESS_BITS = $clog2(DEPTH);

  wire                    computes = operation == F || operation == G;
  wire                    is_last  = chunk == {CHUNK_BITS{1'b0}};  // of its node
  wire [STAGES-1:0]       made     = {{STAGES-1{1'b0}}, computes} << stage;
  wire [CHUNK_BITS-1:0]   word_made;  // two chunks make a word
  wire                    half_made;
  wire [ADDRESS_BITS-1:0] read_address, write_address;

  reg [STAGES-1:0]       prepare_stage, fetch_stage;  // one-hot, or 0 if the step makes nothing
  reg [CHUNK_BITS-1:0]   prepare_chunk;
  reg [ADDRESS_BITS-1:0] prepare_read, fetch_read, prepare_write, fetch_write, compute_write;
  reg [2:0]              prepare_leaf, fetch_leaf, compute_leaf;
  reg [STAGE_BITS-1:0]   prepare_leaf_stage, fetch_leaf_stage;  // of the last leaf
  reg                    prepare_is_g, fetch_is_g;
  reg                    prepare_signs, fetch_signs, prepare_sorted, fetch_sorted;
  reg                    prepare_commit, fetch_commit;
  reg                    prepare_ends_leaf, fetch_ends_leaf, prepare_ends_frame, fetch_ends_frame;
  reg                    fetch_bypass, fetch_is_top;
  reg [1:0]              prepare_halves, fetch_halves, compute_halves;  // of a word, to be written
  reg [7:0]              compute_present;
  reg [LEAF_STAGE:0]     leaf_distance;
  reg [LIST*LEAF-1:0]    ended_words;

  wire [LIST*PATH_BITS-1:0]            parents, origins, llr_owners;
  wire [(STAGES-1)*LIST*PATH_BITS-1:0] sum_owners;
  wire [LIST*LEAF-1:0]                 old_words, old_toggles, words;
  wire [LIST-1:0]                      flips;
  wire [LIST*PES-1:0]                  sums;
  wire [LIST*BITS*PES-1:0]             results;
  wire [LIST*BITS*LEAF-1:0]            leaf_llrs;

  assign {word_made, half_made} = {1'b0, chunk};

  always @(posedge clk) begin
    prepare_stage      <= made;
    prepare_chunk      <= chunk;
    prepare_halves     <= {half_made, !half_made} & {2{computes}};
    prepare_read       <= read_address;
    prepare_write      <= write_address;
    prepare_leaf       <= leaf;
    prepare_leaf_stage <= stage - climb;
    prepare_is_g       <= operation == G;
    prepare_signs      <= takes_signs;
    prepare_sorted     <= takes_sorted;
    prepare_commit     <= takes_sorted && is_last;
    prepare_ends_leaf  <= (operation == G || operation == END) && (takes_signs || takes_sorted) && is_last;
    prepare_ends_frame <= operation == END;

    fetch_stage      <= prepare_stage;
    fetch_is_top     <= |(prepare_stage & top);
    fetch_halves     <= prepare_halves;
    fetch_read       <= prepare_read;
    fetch_write      <= prepare_write;
    fetch_leaf       <= prepare_leaf;
    fetch_leaf_stage <= prepare_leaf_stage;
    fetch_is_g       <= prepare_is_g;
    fetch_signs      <= prepare_signs;
    fetch_sorted     <= prepare_sorted;
    fetch_commit     <= prepare_commit;
    fetch_ends_leaf  <= prepare_ends_leaf;
    fetch_ends_frame <= prepare_ends_frame;
    // The operands are one word, and the step before makes its lower half.
    fetch_bypass     <= |(prepare_stage << 1 & fetch_stage) && prepare_chunk == {CHUNK_BITS{1'b0}};
    channel_address  <= prepare_chunk;
    channel_done     <= |(prepare_stage & top) && prepare_is_g && prepare_chunk == {CHUNK_BITS{1'b0}};

    compute_write   <= fetch_write;
    compute_halves  <= fetch_halves;
    compute_leaf    <= fetch_leaf;
    compute_present <= {{4{~|fetch_stage[2:0]}}, {2{~|fetch_stage[1:0]}}, !fetch_stage[0], 1'b1};
    leaf_valid      <= fetch_ends_leaf;
    leaf_last       <= fetch_ends_frame;
    leaf_parents    <= origins;
    leaf_distance   <= {1'b1, {LEAF_STAGE{1'b0}}} >> fetch_leaf_stage;
    ended_words     <= words;

    if (rst) begin
      prepare_is_g <= 1'b0;
      {prepare_leaf, fetch_leaf, compute_leaf}          <= 9'd0;
      {prepare_commit, fetch_commit, channel_done}      <= 3'b000;
      {prepare_ends_leaf, fetch_ends_leaf, leaf_valid}  <= 3'b000;
      {prepare_ends_frame, fetch_ends_frame, leaf_last} <= 3'b000;
    end
  end

  pcm_list_address #(
    .WORD_STAGE  (WORD_STAGE),
    .STAGES      (STAGES),
    .STAGE_BITS  (STAGE_BITS),
    .WORD_BITS   (CHUNK_BITS),
    .ADDRESS_BITS(ADDRESS_BITS)
  ) u_read_address (
    .stage  (stage + 1'b1),
    .word   (chunk),
    .address(read_address)
  );

  pcm_list_address #(
    .WORD_STAGE  (WORD_STAGE),
    .STAGES      (STAGES),
    .STAGE_BITS  (STAGE_BITS),
    .WORD_BITS   (CHUNK_BITS),
    .ADDRESS_BITS(ADDRESS_BITS)
  ) u_write_address (
    .stage  (stage),
    .word   (word_made),
    .address(write_address)
  );

  pcm_list_pointers #(
    .LIST  (LIST),
    .STAGES(STAGES)
  ) u_pointers (
    .clk          (clk),
    .top          (top),
    .prepare_stage(prepare_stage),
    .prepare_is_g (prepare_is_g),
    .sum_owners   (sum_owners),
    .fetch_stage  (fetch_stage),
    .parents      (parents),
    .commit       (fetch_commit),
    .llr_owners   (llr_owners)
  );

  pcm_list_sums #(
    .LIST      (LIST),
    .PES       (PES),
    .STAGES    (STAGES),
    .LEAF      (LEAF),
    .EARLY     (EARLY),
    .STAGE_BITS(STAGE_BITS),
    .CHUNK_BITS(CHUNK_BITS)
  ) u_sums (
    .clk       (clk),
    .is_g      (operation == G),
    .stage     (stage),
    .chunk     (chunk),
    .climb     (climb),
    .takes_leaf(takes_signs || takes_sorted),
    .owners    (sum_owners),
    .words     (old_words),
    .toggles   (old_toggles),
    .parents   (parents),
    .flips     (flips),
    .sums      (sums)
  );

  pcm_list_llrs #(
    .LIST (LIST),
    .PES  (PES),
    .BITS (BITS),
    .DEPTH(DEPTH)
  ) u_llrs (
    .clk          (clk),
    .read_address (fetch_read),
    .reads_channel(fetch_is_top),
    .channel      (channel),
    .owners       (llr_owners),
    .bypass       (fetch_bypass),
    .is_g         (fetch_is_g),
    .sums         (sums),
    .write        (compute_halves),
    .write_address(compute_write),
    .results      (results)
  );

  pcm_list_paths #(
    .LIST       (LIST),
    .LEAF       (LEAF),
    .BITS       (BITS),
    .METRIC_BITS(METRIC_BITS),
    .GUARD_BITS (GUARD_BITS)
  ) u_paths (
    .clk                 (clk),
    .rst                 (rst),
    .prepare_takes_sorted(prepare_sorted),
    .offers_signs        (EARLY ? prepare_signs : fetch_signs),
    .old_words           (old_words),
    .old_toggles         (old_toggles),
    .takes_sorted        (fetch_sorted),
    .takes_signs         (fetch_signs),
    .commit              (fetch_commit),
    .ends_leaf           (fetch_ends_leaf),
    .ends_frame          (fetch_ends_frame),
    .parents             (parents),
    .flips               (flips),
    .origins             (origins),
    .words               (words),
    .leaf                (compute_leaf),
    .present             (compute_present),
    .llrs                (leaf_llrs),
    .frozen_ones         (frozen_ones)
  );

  genvar path, plane;
  generate
    if (LIST != 2 && LIST != 4 && LIST != 8) begin : gen_check_list
      LIST_must_be_2_4_or_8 u_error ();
    end
    if (LEAF != 8 && LEAF != 16) begin : gen_check_leaf
      LEAF_must_be_8_or_16 u_error ();
    end
    if (PES < LEAF || 2 * PES != 1 << WORD_STAGE || WORD_STAGE > STAGES) begin : gen_check_pes
      PES_must_be_a_power_of_two_from_LEAF_to_half_of_the_code u_error ();
    end

    for (plane = 0; plane < LIST * BITS; plane = plane + 1) begin : gen_plane
      wire unused_lanes = |results[plane*PES +: PES];
      assign leaf_llrs[plane*LEAF +: LEAF] = results[plane*PES +: LEAF];
    end

    for (path = 0; path < LIST; path = path + 1) begin : gen_path
      pcm_list_stretch #(
        .IN (LEAF),
        .OUT(LEAF)
      ) u_stretch (
        .bits     (ended_words[path*LEAF +: LEAF]),
        .distance (leaf_distance),
        .stretched(leaf_words[path*LEAF +: LEAF])
      );
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
