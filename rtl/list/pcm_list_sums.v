// The partial sums of every path: the codeword of the left sibling, which a g needs a chunk of.
//
// That codeword is never built up stage by stage. It is the xor of the last leaf, which lies `climb` stages
// below it, and of the left siblings on the way up from there. The sums are worked out for each old path,
// with and without its flip, so that the sorter's choice comes in last. A step that is no g gets zeros.
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_sums #(
  parameter integer LIST       = 4,     // paths
  parameter integer PES        = 16,    // bits in a chunk
  parameter integer STAGES     = 7,     // the root has 2^STAGES LLRs at most
  parameter integer LEAF       = 16,    // bits of the largest leaf
  parameter integer SLOTS      = 1,     // frames in flight
  parameter integer FIRST_CUT  = 0,     // cycles from OPEN to RANK
  parameter integer LAST_CUT   = 0,     // cycles from SELECT to FETCH
  parameter [0:0]   BLOCK_RAM  = 1'b0,  // the long codewords may go into block RAM
  parameter integer STAGE_BITS = 3,     // of a stage
  parameter integer CHUNK_BITS = 2      // of a chunk's number
) (
  input  wire                                    clk,
  // DECODE.
  input  wire [1:0]                              slot,         // the frame in that stage
  input  wire [STAGE_BITS-1:0]                   stage,        // of the node that the step makes
  input  wire [CHUNK_BITS-1:0]                   chunk,        // which PES bits of it
  input  wire [STAGE_BITS-1:0]                   climb,        // how many stages the last leaf lies below it
  input  wire                                    takes_leaf,   // else that leaf's codeword is zeros
  // OPEN.
  input  wire [(STAGES-1)*LIST*$clog2(LIST)-1:0] owners,       // of the siblings, by distance and then by path
  // RANK.
  input  wire [LIST*LEAF-1:0]                    words,        // the last leaf's codeword on each old path
  input  wire [LIST*8-1:0]                       toggles,      // the bits of it that a flip changes
  // SELECT.
  input  wire [LIST*$clog2(LIST)-1:0]            parents,      // the path that each new one continues
  input  wire [LIST-1:0]                         flips,        // whether it takes that path's flip
  // FETCH.
  output wire [LIST*PES-1:0]                     sums,         // of each new path
  input  wire                                    write,        // the step makes a node, so the sums are kept
  input  wire [STAGE_BITS-1:0]                   write_stage,  // its `stage`
  input  wire [CHUNK_BITS-1:0]                   write_chunk   // its `chunk`
);
  // The siblings up to this distance, and the others, are added apart. That makes the tree shallow.
  localparam integer NEAR = $clog2(PES) < STAGES ? $clog2(PES) : STAGES - 1;

  wire [CHUNK_BITS-1:0] leaf_chunk;
  wire [STAGE_BITS-1:0] leaf_climb;
  wire                  leaf_counts;
  wire [LIST*PES-1:0]   new_word_shares, new_toggle_shares;
  reg  [LIST*PES-1:0]   word_shares, toggle_shares, sibling_shares;
  wire [LIST*PES-1:0]   far_shares, staying, flipping, new_sums;

  always @(posedge clk) begin
    {word_shares, toggle_shares} <= {new_word_shares, new_toggle_shares};
    sibling_shares               <= gen_distance[NEAR].total ^ far_shares;
  end

  pcm_list_delay #(
    .WIDTH (CHUNK_BITS + STAGE_BITS + 1),
    .CYCLES(FIRST_CUT)
  ) u_leaf_step (
    .clk(clk),
    .d  ({chunk, climb, takes_leaf}),
    .q  ({leaf_chunk, leaf_climb, leaf_counts})
  );

  (* keep_hierarchy = "yes" *)  // a leaf's signs come late and from afar, so this has to be shallow
  pcm_list_share #(
    .COUNT     (LIST),
    .PES       (PES),
    .LEAF      (LEAF),
    .STAGE_BITS(STAGE_BITS),
    .CHUNK_BITS(CHUNK_BITS)
  ) u_word_shares (
    .clk       (clk),
    .chunk     (leaf_chunk),
    .climb     (leaf_climb),
    .takes_leaf(leaf_counts),
    .words     (words),
    .shares    (new_word_shares)
  );

  pcm_list_share #(
    .COUNT     (LIST),
    .PES       (PES),
    .LEAF      (8),
    .STAGE_BITS(STAGE_BITS),
    .CHUNK_BITS(CHUNK_BITS)
  ) u_toggle_shares (
    .clk       (clk),
    .chunk     (leaf_chunk),
    .climb     (leaf_climb),
    .takes_leaf(leaf_counts),
    .words     (toggles),
    .shares    (new_toggle_shares)
  );

  pcm_list_delay #(
    .WIDTH (LIST * PES),
    .CYCLES(LAST_CUT)
  ) u_fetch (
    .clk(clk),
    .d  (new_sums),
    .q  (sums)
  );

  (* keep_hierarchy = "yes" *)  // ABC does not see what follows the sums, and would make these deeper
  pcm_list_select #(
    .WORDS(LIST),
    .COUNT(LIST),
    .WIDTH(PES)
  ) u_staying (
    .words  (word_shares ^ sibling_shares),
    .indices(parents),
    .chosen (staying)
  );

  (* keep_hierarchy = "yes" *)
  pcm_list_select #(
    .WORDS(LIST),
    .COUNT(LIST),
    .WIDTH(PES)
  ) u_flipping (
    .words  (toggle_shares),
    .indices(parents),
    .chosen (flipping)
  );

  genvar d, path;
  generate
    if (2 * PES > 1 << STAGES) begin : gen_check
      PES_must_be_at_most_half_of_the_code u_error ();
    end

    for (d = 1; d < STAGES; d = d + 1) begin : gen_distance
      wire [LIST*PES-1:0] shares, total;

      pcm_list_siblings #(
        .LIST      (LIST),
        .PES       (PES),
        .STAGES    (STAGES),
        .DISTANCE  (d),
        .SLOTS     (SLOTS),
        .FIRST_CUT (FIRST_CUT),
        .BLOCK_RAM (BLOCK_RAM),
        .STAGE_BITS(STAGE_BITS),
        .CHUNK_BITS(CHUNK_BITS)
      ) u_siblings (
        .clk        (clk),
        .slot       (slot),
        .stage      (stage),
        .chunk      (chunk),
        .climb      (climb),
        .owners     (owners[(d-1)*LIST*$clog2(LIST) +: LIST*$clog2(LIST)]),
        .shares     (shares),
        .write      (write),
        .write_stage(write_stage),
        .write_chunk(write_chunk),
        .sums       (sums)
      );

      if (d == 1 || d == NEAR + 1) begin : gen_first
        assign total = shares;
      end else begin : gen_later
        assign total = gen_distance[d-1].total ^ shares;
      end
    end

    assign far_shares = STAGES - 1 > NEAR ? gen_distance[STAGES-1].total : {LIST*PES{1'b0}};

    for (path = 0; path < LIST; path = path + 1) begin : gen_new_path
      assign new_sums[path*PES +: PES] = staying[path*PES +: PES] ^ (flipping[path*PES +: PES] & {PES{flips[path]}});
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
