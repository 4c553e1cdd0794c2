// Runs the steps of a list decoder, one a cycle, for any polar code of up to 2^STAGES bits. It never stalls.
//
// A step makes one chunk of a node's LLRs on every path, or splits the paths, or does both. A node's chunks
// come in falling order. The step is decoded, and then goes through a round of four stages:
//   OPEN    the candidates are ranked, and the pointers and partial sums are read
//   RANK    each place in the list gets its candidate
//   SELECT  each takes that candidate's metrics, and the LLRs are read
//   FETCH   each path takes its chunk and its new state
// The node that it makes is in OPEN in the next cycle. The PEs work on it there, and a leaf goes round once
// more to charge the paths. With one or two frames in flight, OPEN shares a cycle with RANK, and SELECT with
// FETCH. Each further frame gives one of them a cycle of its own.
//
// SLOTS frames take turns, so each has a step every SLOTS cycles. The schedule has to leave these waits,
// with those for more than one frame in brackets:
//   after a leaf                         1 (0) before its signs are taken, or 3 (1) before its first split
//   between splits                       1 (0)
//   after a g that makes a frozen leaf   1 (0), if the next g climbs from its stage or it took from the sorter
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_engine #(
  parameter integer LIST        = 2,     // paths: 2, 4 or 8
  parameter integer STAGES      = 6,     // at least 4
  parameter integer PES         = 16,    // LLRs in a chunk: a power of two from LEAF to half of the code
  parameter integer LEAF        = 16,    // bits of the largest leaf: 8, or with HAS_SIGNS 16
  parameter [0:0]   HAS_SIGNS   = 1'b1,  // some leaves are decided by their signs alone
  parameter integer BITS        = 6,     // of an LLR
  parameter integer METRIC_BITS = 7,     // of a metric
  parameter integer GUARD_BITS  = 0,     // of those, the bits that it needs only between two sorts
  parameter integer SLOTS       = 1,     // frames in flight, from 1 to 4
  parameter [0:0]   BLOCK_RAM   = 1'b0,  // the long nodes may go into block RAM
  parameter integer STAGE_BITS  = $clog2(STAGES),  // of `stage`
  parameter integer CHUNK_BITS  = STAGES - 1 > $clog2(PES) ? STAGES - 1 - $clog2(PES) : 1  // of `chunk`
) (
  input  wire                         clk,
  input  wire                         rst,            // synchronous, active high
  // The step.
  input  wire                         starts,         // it is its frame's first
  input  wire [1:0]                   operation,      // WAIT, DOWN, G or END, as below
  input  wire                         reads_channel,  // the node is a child of the root
  input  wire                         skips_left,     // its own left child is all zeros, and is not visited
  input  wire [STAGE_BITS-1:0]        stage,          // it has 2^stage bits; at the END, the last leaf has
  input  wire [CHUNK_BITS-1:0]        chunk,          // which PES of its LLRs the step makes
  input  wire [2:0]                   leaf,           // it is 0 no leaf, 1 signs, 4 frozen, 5 repetition, 6 free, 7 parity
  input  wire                         takes_signs,    // the last leaf's codeword is its signs
  input  wire                         takes_sorted,   // it comes from a split; with neither, it is zeros
  input  wire [STAGE_BITS-1:0]        climb,          // how many stages that leaf lies below a g
  // A cycle later.
  input  wire [2*BITS*PES-1:0]        channel,        // the root's LLRs for that chunk, in bit-reversed order
  // In SELECT, in the round of a frozen leaf that sorts.
  input  wire [LIST-1:0]              frozen_ones,    // the paths on which it is all ones
  // LATENCY cycles after a step that ends a leaf.
  output wire                         leaf_valid,     // the next two describe the new paths
  output wire                         leaf_last,      // the frame ends, and its paths are best first
  output reg  [LIST*$clog2(LIST)-1:0] leaf_parents,   // the path that each one continues
  output reg  [LIST*LEAF-1:0]         leaf_words      // bit-reversed codewords, stretched to LEAF bits
);
  localparam [1:0] DOWN = 2'd1,  // makes the first child of the node before: by f, or by g if the left is skipped
                   G    = 2'd2,  // makes a right child, and settles the last leaf
                   END  = 2'd3;  // settles the frame's last leaf. 0 is WAIT, which can only split
  localparam integer FIRST_CUT  = SLOTS > 2 ? 1 : 0;  // cycles from OPEN to RANK
  localparam integer LAST_CUT   = SLOTS > 3 ? 1 : 0;  // cycles from SELECT to FETCH
  localparam integer TO_FETCH   = 2 + FIRST_CUT + LAST_CUT;
  localparam integer LATENCY    = TO_FETCH + 1;
  localparam integer LAST_SLOT  = SLOTS - 1;
  localparam integer PATH_BITS  = $clog2(LIST);
  localparam integer PE_STAGE   = $clog2(PES);
  localparam integer LEAF_STAGE = $clog2(LEAF);
  localparam integer HEAP_BITS  = STAGES - 1 - PE_STAGE > 3 ? STAGES - 1 - PE_STAGE : 3;

  // DECODE.
  wire                  makes      = operation == DOWN || operation == G;
  wire                  is_last    = chunk == {CHUNK_BITS{1'b0}};  // of its node
  wire                  takes_leaf = takes_signs || takes_sorted;
  wire                  ends_leaf  = (operation == G || operation == END) && takes_leaf && is_last;
  wire [STAGES-1:0]     made       = {{STAGES-1{1'b0}}, makes} << stage;
  wire [7:1]            present    = {{4{~|made[2:0]}}, {2{~|made[1:0]}}, !made[0]};
  wire [CHUNK_BITS:0]   of_child   = {1'b0, chunk};  // {a word of the children, its half}
  wire [1:0]            halves     = {of_child[0], !of_child[0]} & {2{makes && !made[0]}};
  wire [LEAF_STAGE:0]   distance   = {1'b1, {LEAF_STAGE{1'b0}}} >> (stage - climb);
  wire [HEAP_BITS:0]    address, child_address;
  wire [HEAP_BITS-1:0]  turn;  // how many chunks of its node came before
  wire                  unused_is_kept, unused_child_is_kept;

  // The same in the later stages. "Node" is the cycle after FETCH.
  reg  [STAGES-1:0]     open_made;
  reg                   open_is_g, open_reads_channel, open_takes_signs;
  wire [HEAP_BITS:0]    rank_address, write_address;
  wire [HEAP_BITS-2:0]  rank_turn, write_turn;
  wire                  rank_commits, rank_reads_channel, node_skips_left;
  reg                   select_reads_channel;
  wire [STAGES-1:0]     fetch_made;
  wire [STAGE_BITS-1:0] fetch_stage;
  wire [CHUNK_BITS-1:0] fetch_chunk;
  wire [7:1]            fetch_present;
  wire [LEAF_STAGE:0]   fetch_distance;
  wire                  fetch_makes, fetch_descends, fetch_is_whole, fetch_starts;
  wire                  fetch_takes_signs, fetch_commits, fetch_ends_leaf;
  reg  [7:1]            node_present;
  wire [2:0]            node_leaf;
  wire [1:0]            write_halves;
  reg  [LATENCY-1:0]    leaf_ends, frame_ends;
  reg  [1:0]            slot;  // any count will do, since each frame meets the same one in every round

  wire [LIST*PATH_BITS-1:0]            next_parents, parents, origins, old_owners, llr_owners;
  wire [(STAGES-1)*LIST*PATH_BITS-1:0] sum_owners;
  wire [LIST*LEAF-1:0]                 old_words, words, stretched;
  wire [LIST*8-1:0]                    old_toggles;
  wire [LIST-1:0]                      next_flips;
  wire [LIST*PES-1:0]                  sums;
  wire [LIST*BITS*LEAF-1:0]            leaf_llrs;

  assign {leaf_valid, leaf_last} = {leaf_ends[LATENCY-1], frame_ends[LATENCY-1]};

  always @(posedge clk) begin
    {open_made, open_is_g, open_reads_channel} <= {made, operation == G, reads_channel};
    open_takes_signs                           <= takes_signs;
    select_reads_channel                       <= rank_reads_channel;
    node_present                               <= fetch_present;
    {leaf_parents, leaf_words}                 <= {origins, stretched};

    slot       <= slot == LAST_SLOT[1:0] || SLOTS == 1 ? 2'd0 : slot + 2'd1;
    leaf_ends  <= {leaf_ends[LATENCY-2:0], ends_leaf};
    frame_ends <= {frame_ends[LATENCY-2:0], operation == END};
    if (rst) {slot, leaf_ends, frame_ends} <= {2+2*LATENCY{1'b0}};
  end

  pcm_list_address #(
    .WORD_STAGE(PE_STAGE),
    .HEAP_BITS (HEAP_BITS),
    .STAGE_BITS(STAGE_BITS),
    .WORD_BITS (CHUNK_BITS)
  ) u_address (
    .stage  (stage),
    .word   (chunk),
    .address(address),
    .is_kept(unused_is_kept)
  );

  pcm_list_address #(
    .WORD_STAGE(PE_STAGE),
    .HEAP_BITS (HEAP_BITS),
    .STAGE_BITS(STAGE_BITS),
    .WORD_BITS (CHUNK_BITS)
  ) u_child_address (
    .stage  (stage - 1'b1),
    .word   (of_child[CHUNK_BITS:1]),
    .address(child_address),
    .is_kept(unused_child_is_kept)
  );

  pcm_list_delay #(
    .WIDTH (2 * HEAP_BITS + 2),
    .CYCLES(1 + FIRST_CUT)
  ) u_to_rank (
    .clk(clk),
    .d  ({address, turn[HEAP_BITS-2:0], takes_sorted && is_last, reads_channel}),
    .q  ({rank_address, rank_turn, rank_commits, rank_reads_channel})
  );

  pcm_list_delay #(
    .WIDTH (STAGES + STAGE_BITS + CHUNK_BITS + LEAF_STAGE + 15),
    .CYCLES(TO_FETCH)
  ) u_to_fetch (
    .clk(clk),
    .d  ({made, stage, chunk, present, makes, operation == DOWN && !reads_channel, |made[PE_STAGE:0],
          starts, takes_signs, takes_sorted && is_last, ends_leaf, distance}),
    .q  ({fetch_made, fetch_stage, fetch_chunk, fetch_present, fetch_makes, fetch_descends, fetch_is_whole,
          fetch_starts, fetch_takes_signs, fetch_commits, fetch_ends_leaf, fetch_distance})
  );

  pcm_list_delay #(
    .WIDTH (4),
    .CYCLES(TO_FETCH + 1)
  ) u_to_node (
    .clk(clk),
    .d  ({leaf, skips_left}),
    .q  ({node_leaf, node_skips_left})
  );

  pcm_list_delay #(
    .WIDTH (2 * HEAP_BITS + 2),
    .CYCLES(TO_FETCH + 1 + FIRST_CUT)
  ) u_to_write (
    .clk(clk),
    .d  ({halves, child_address, turn[HEAP_BITS-1:1]}),
    .q  ({write_halves, write_address, write_turn})
  );

  pcm_list_pointers #(
    .LIST     (LIST),
    .STAGES   (STAGES),
    .SLOTS    (SLOTS),
    .FIRST_CUT(FIRST_CUT)
  ) u_pointers (
    .clk          (clk),
    .open_stage   (open_made),
    .reads_channel(open_reads_channel),
    .sum_owners   (sum_owners),
    .llr_owners   (old_owners),
    .fetch_stage  (fetch_made),
    .parents      (parents),
    .commits      (fetch_commits)
  );

  pcm_list_sums #(
    .LIST      (LIST),
    .PES       (PES),
    .STAGES    (STAGES),
    .LEAF      (LEAF),
    .SLOTS     (SLOTS),
    .FIRST_CUT (FIRST_CUT),
    .LAST_CUT  (LAST_CUT),
    .BLOCK_RAM (BLOCK_RAM),
    .STAGE_BITS(STAGE_BITS),
    .CHUNK_BITS(CHUNK_BITS)
  ) u_sums (
    .clk        (clk),
    .slot       (slot),
    .stage      (stage),
    .chunk      (chunk),
    .climb      (climb),
    .takes_leaf (takes_leaf),
    .owners     (sum_owners),
    .words      (old_words),
    .toggles    (old_toggles),
    .parents    (next_parents),
    .flips      (next_flips),
    .sums       (sums),
    .write      (fetch_makes),
    .write_stage(fetch_stage),
    .write_chunk(fetch_chunk)
  );

  pcm_list_llrs #(
    .LIST     (LIST),
    .PES      (PES),
    .LEAF     (LEAF),
    .BITS     (BITS),
    .HEAP_BITS(HEAP_BITS),
    .SLOTS    (SLOTS),
    .FIRST_CUT(FIRST_CUT),
    .LAST_CUT (LAST_CUT),
    .BLOCK_RAM(BLOCK_RAM)
  ) u_llrs (
    .clk          (clk),
    .channel      (channel),
    .makes_right  (open_is_g),
    .slot         (slot),
    .read_address (rank_address),
    .read_turn    (rank_turn),
    .reads_channel(select_reads_channel),
    .owners       (llr_owners),
    .sums         (sums),
    .descends     (fetch_descends),
    .is_whole     (fetch_is_whole),
    .present      (fetch_present),
    .leaf_llrs    (leaf_llrs),
    .skips_left   (node_skips_left),
    .write        (write_halves),
    .write_address(write_address),
    .write_turn   (write_turn)
  );

  pcm_list_paths #(
    .LIST       (LIST),
    .LEAF       (LEAF),
    .HAS_SIGNS  (HAS_SIGNS),
    .BITS       (BITS),
    .METRIC_BITS(METRIC_BITS),
    .GUARD_BITS (GUARD_BITS),
    .SLOTS      (SLOTS),
    .FIRST_CUT  (FIRST_CUT),
    .LAST_CUT   (LAST_CUT)
  ) u_paths (
    .clk         (clk),
    .takes_sorted(takes_sorted),
    .leaf        (node_leaf),
    .present     (node_present),
    .llrs        (leaf_llrs),
    .offers_signs(open_takes_signs),
    .will_commit (rank_commits),
    .old_words   (old_words),
    .old_toggles (old_toggles),
    .old_owners  (old_owners),
    .frozen_ones (frozen_ones),
    .next_parents(next_parents),
    .next_flips  (next_flips),
    .takes_signs (fetch_takes_signs),
    .commits     (fetch_commits),
    .ends_leaf   (fetch_ends_leaf),
    .starts      (fetch_starts),
    .owners      (llr_owners),
    .parents     (parents),
    .origins     (origins),
    .words       (words)
  );

  genvar path, b;
  generate
    if (LIST != 2 && LIST != 4 && LIST != 8) begin : gen_check_list
      LIST_must_be_2_4_or_8 u_error ();
    end
    if (PES < LEAF || PES != 1 << PE_STAGE || PE_STAGE >= STAGES) begin : gen_check_pes
      PES_must_be_a_power_of_two_from_LEAF_to_half_of_the_code u_error ();
    end

    for (b = 0; b < HEAP_BITS; b = b + 1) begin : gen_turn
      assign turn[b] = |({{HEAP_BITS+1{1'b0}}, made} >> (PE_STAGE + 1 + b)) && !chunk[b % CHUNK_BITS];
    end

    for (path = 0; path < LIST; path = path + 1) begin : gen_path
      pcm_list_stretch #(
        .IN (LEAF),
        .OUT(LEAF)
      ) u_stretch (
        .bits     (words[path*LEAF +: LEAF]),
        .distance (fetch_distance),
        .stretched(stretched[path*LEAF +: LEAF])
      );
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
