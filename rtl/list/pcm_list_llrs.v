// The LLRs of every path. A step brings a chunk of PES of them into each path's pcm_list_node.
//
// No path copies another's LLRs. It reads the pairs of its parent node through a crossbar, from the memory
// of the path that computed them. The root's pairs are the same for all, and are computed as they are needed.
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_llrs #(
  parameter integer LIST      = 4,     // paths
  parameter integer PES       = 16,    // LLRs in a chunk
  parameter integer LEAF      = 16,    // those of the largest leaf
  parameter integer BITS      = 6,     // of an LLR
  parameter integer HEAP_BITS = 4,     // as in pcm_list_store
  parameter integer SLOTS     = 1,     // frames in flight
  parameter integer FIRST_CUT = 0,     // cycles from OPEN to RANK
  parameter integer LAST_CUT  = 0,     // cycles from SELECT to FETCH
  parameter [0:0]   BLOCK_RAM = 1'b0   // the long nodes may go into block RAM
) (
  input  wire                         clk,
  // OPEN.
  input  wire [2*BITS*PES-1:0]        channel,        // the root's LLRs, if the step makes one of its children
  input  wire                         makes_right,    // that child is the right one
  // RANK.
  input  wire [1:0]                   slot,           // the frame in that stage
  input  wire [HEAP_BITS:0]           read_address,   // of the pairs for the chunk that the step makes
  input  wire [HEAP_BITS-2:0]         read_turn,      // how many chunks of its node came before
  // SELECT.
  input  wire                         reads_channel,  // the root's pairs stand in for those of path 0
  // FETCH.
  input  wire [LIST*$clog2(LIST)-1:0] owners,         // the memory that each path reads
  input  wire [LIST*PES-1:0]          sums,           // each path's partial sums
  input  wire                         descends,       // the chunk is of the child that comes next, and not from pairs
  input  wire                         is_whole,       // it is that child's only chunk
  input  wire [7:1]                   present,        // the lanes that the node has
  // The cycle after FETCH.
  output wire [LIST*BITS*LEAF-1:0]    leaf_llrs,      // the first lanes of each path's chunk
  input  wire                         skips_left,     // the node's left child is not visited
  // FIRST_CUT cycles later.
  input  wire [1:0]                   write,          // the half of a word that the chunk gives
  input  wire [HEAP_BITS:0]           write_address,  // that word
  input  wire [HEAP_BITS-2:0]         write_turn      // how many words the node gave before
);
  localparam integer PATH_BITS = $clog2(LIST);
  localparam integer WORD      = 2 * BITS * PES;
  // A six-input LUT chooses among four paths. What is left of the choice joins that between g0 and g1.
  localparam integer GROUPS    = LIST > 4 ? 2 : 1;
  localparam integer MEMBERS   = LIST / GROUPS;

  wire [WORD-1:0]      new_root, root;
  wire [LIST*WORD-1:0] stored, offered;

  pcm_list_delay #(
    .WIDTH (WORD),
    .CYCLES(FIRST_CUT + 1)
  ) u_root (
    .clk(clk),
    .d  (new_root),
    .q  (root)
  );

  pcm_list_delay #(
    .WIDTH (LIST * WORD),
    .CYCLES(LAST_CUT)
  ) u_offered (
    .clk(clk),
    .d  ({stored[LIST*WORD-1:WORD], reads_channel ? root : stored[WORD-1:0]}),
    .q  (offered)
  );

  genvar lane, path, group;
  generate
    if (LEAF > PES) begin : gen_check
      LEAF_must_be_at_most_PES u_error ();
    end

    // An f of the root takes the place of g0, since its partial sums are zeros.
    for (lane = 0; lane < PES; lane = lane + 1) begin : gen_root
      wire [BITS-1:0] unused_g0;

      pcm_list_lookahead #(
        .BITS(BITS)
      ) u_pe (
        .a         (channel[2*lane*BITS +: BITS]),
        .b         (channel[(2*lane+1)*BITS +: BITS]),
        .skips_left(makes_right),
        .down      (new_root[2*lane*BITS +: BITS]),
        .g0        (unused_g0),
        .g1        (new_root[(2*lane+1)*BITS +: BITS])
      );
    end

    for (path = 0; path < LIST; path = path + 1) begin : gen_path
      wire [GROUPS*WORD-1:0] fetched;
      wire [BITS*PES-1:0]    chosen, llrs;
      wire                   unused_lanes = |llrs;

      assign leaf_llrs[path*BITS*LEAF +: BITS*LEAF] = llrs[BITS*LEAF-1:0];

      for (group = 0; group < GROUPS; group = group + 1) begin : gen_group
        (* keep_hierarchy = "yes" *)
        pcm_list_select #(
          .WORDS(MEMBERS),
          .COUNT(1),
          .WIDTH(WORD)
        ) u_crossbar (
          .words  (offered[group*MEMBERS*WORD +: MEMBERS*WORD]),
          .indices(owners[path*PATH_BITS +: $clog2(MEMBERS)]),
          .chosen (fetched[group*WORD +: WORD])
        );
      end

      for (lane = 0; lane < PES; lane = lane + 1) begin : gen_lane
        if (GROUPS > 1) begin : gen_two_pairs
          wire [2*BITS-1:0] lower = fetched[lane*2*BITS +: 2*BITS], upper = fetched[(PES+lane)*2*BITS +: 2*BITS];

          (* keep_hierarchy = "yes" *)
          pcm_list_select #(
            .WORDS(4),
            .COUNT(1),
            .WIDTH(BITS)
          ) u_g (
            .words  ({upper[BITS +: BITS], lower[BITS +: BITS], upper[0 +: BITS], lower[0 +: BITS]}),
            .indices({sums[path*PES + lane], owners[(path+1)*PATH_BITS - 1]}),
            .chosen (chosen[lane*BITS +: BITS])
          );
        end else begin : gen_one_pair
          assign chosen[lane*BITS +: BITS] =
            sums[path*PES + lane] ? fetched[(2*lane+1)*BITS +: BITS] : fetched[2*lane*BITS +: BITS];
        end
      end

      pcm_list_node #(
        .PES      (PES),
        .BITS     (BITS),
        .HEAP_BITS(HEAP_BITS),
        .SLOTS    (SLOTS),
        .FIRST_CUT(FIRST_CUT),
        .LAST_CUT (LAST_CUT),
        .BLOCK_RAM(BLOCK_RAM)
      ) u_node (
        .clk          (clk),
        .slot         (slot),
        .read_address (read_address),
        .read_turn    (read_turn),
        .own_pairs    (stored[path*WORD +: WORD]),
        .chosen       (chosen),
        .descends     (descends),
        .is_whole     (is_whole),
        .present      (present),
        .llrs         (llrs),
        .skips_left   (skips_left),
        .write        (write),
        .write_address(write_address),
        .write_turn   (write_turn)
      );
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
