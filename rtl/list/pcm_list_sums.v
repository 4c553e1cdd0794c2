// The partial sums of every path: the codeword of the left sibling, which a g step needs PES bits of.
//
// That codeword is never built up stage by stage. In bit-reversed order, its bit r is the xor of
//   bit r >> climb of the last leaf, which lies `climb` stages below it, and
//   bit r >> d of the left sibling d stages below, for each d up to `climb` where bit d - 1 of r is 0.
// Each g stores the sums that it uses, and so they are there as a left sibling later. Every distance
// d has a copy of the memory, so that all are read at once, a cycle before the leaf is known.
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_sums #(
  parameter integer LIST       = 4,
  parameter integer PES        = 16,
  parameter integer STAGES     = 7,   // the root has 2^STAGES LLRs
  parameter integer LEAF       = 16,  // bits of the largest leaf, PES at most
  parameter integer STAGE_BITS = 3,
  parameter integer CHUNK_BITS = 2
) (
  input  wire                                    clk,
  // The step that is being decoded. It is prepared in the next cycle, and fetched in the one after.
  input  wire                                    is_g,
  input  wire [STAGE_BITS-1:0]                   stage,
  input  wire [CHUNK_BITS-1:0]                   chunk,       // which PES bits of the node
  input  wire [STAGE_BITS-1:0]                   climb,
  input  wire                                    takes_leaf,  // else the leaf's codeword is zeros
  // The step that is being prepared.
  input  wire [(STAGES-1)*LIST*$clog2(LIST)-1:0] owners,      // by distance, then by path
  // The step that is being fetched.
  input  wire [LIST*$clog2(LIST)-1:0]            parents,     // the path that each one continues
  input  wire [LIST*LEAF-1:0]                    leaf_words,  // the last leaf's codeword on each new path
  // The step that is being computed.
  output reg  [LIST*PES-1:0]                     sums
);
  localparam integer PATH_BITS    = $clog2(LIST);
  localparam integer PE_STAGE     = $clog2(PES);
  localparam integer LEAF_STAGE   = $clog2(LEAF);
  localparam integer KEPT         = STAGES - 1;  // nothing climbs past the root's left child
  localparam integer DEPTH        = PE_STAGE - 1 + (1 << (KEPT - PE_STAGE));
  localparam integer ADDRESS_BITS = $clog2(DEPTH);

  // The leaf's bits from `start` on, which is a multiple of the number of them that are needed.
  function automatic [LEAF-1:0] part_of_leaf(input [LEAF-1:0] word, input [LEAF_STAGE-1:0] start);
    integer i;
    for (i = 0; i < LEAF; i = i + 1) begin
      part_of_leaf[i] = word[(start & ({LEAF_STAGE{1'b1}} << $clog2(i + 1))) | i[LEAF_STAGE-1:0]];
    end
  endfunction

  reg  [CHUNK_BITS-1:0]          prepare_chunk;
  reg  [STAGE_BITS-1:0]          prepare_climb;
  reg                            prepare_takes_leaf, prepare_writes, fetch_writes;
  wire [ADDRESS_BITS-1:0]        address;
  reg  [ADDRESS_BITS-1:0]        prepare_address, fetch_address;
  reg  [LEAF_STAGE-1:0]          leaf_start;
  reg  [PE_STAGE:0]              leaf_distance;  // one-hot, or 0 for a codeword of zeros
  wire [CHUNK_BITS+PE_STAGE-1:0] first_bit = {prepare_chunk, {PE_STAGE{1'b0}}};
  wire [CHUNK_BITS+PE_STAGE-1:0] first_leaf_bit = first_bit >> prepare_climb;
  wire                           unused_bits = |first_leaf_bit;
  reg  [LIST*PES-1:0]            siblings;       // the left siblings' share
  wire [LIST*PES-1:0]            inherited, stretched;
  wire [LIST*PES-1:0]            next_sums = inherited ^ stretched;

  pcm_list_address #(
    .WORD_STAGE  (PE_STAGE),
    .STAGES      (KEPT),
    .STAGE_BITS  (STAGE_BITS),
    .WORD_BITS   (CHUNK_BITS),
    .ADDRESS_BITS(ADDRESS_BITS)
  ) u_write_address (
    .stage  (stage),
    .word   (chunk),
    .address(address)
  );

  pcm_list_select #(
    .WORDS(LIST),
    .COUNT(LIST),
    .WIDTH(PES)
  ) u_inherit (
    .words  (siblings),
    .indices(parents),
    .chosen (inherited)
  );

  genvar d, path, lane;
  generate
    if (PES < LEAF) begin : gen_check
      PES_must_be_at_least_LEAF u_error ();
    end

    for (d = 1; d < STAGES; d = d + 1) begin : gen_distance
      localparam [STAGE_BITS-1:0] DISTANCE = d;
      localparam integer WIDTH = KEPT - d < PE_STAGE ? 1 << (KEPT - d) : PES;  // of the widest word read
      localparam integer PART  = d < PE_STAGE ? PES >> d : 1;                  // the bits that a chunk needs
      localparam integer PARTS = WIDTH / PART;

      wire [ADDRESS_BITS-1:0] next_address;
      reg  [ADDRESS_BITS-1:0] read_address;
      reg                     is_reached;
      wire [LIST*PART-1:0]    own_parts, parts;
      wire [LIST*PES-1:0]     share, total;

      pcm_list_address #(
        .WORD_STAGE  (PE_STAGE),
        .STAGES      (STAGES - d),
        .STAGE_BITS  (STAGE_BITS),
        .WORD_BITS   (CHUNK_BITS),
        .ADDRESS_BITS(ADDRESS_BITS)
      ) u_read_address (
        .stage  (stage - DISTANCE),
        .word   (d < CHUNK_BITS ? chunk >> (d % CHUNK_BITS) : {CHUNK_BITS{1'b0}}),
        .address(next_address)
      );

      always @(posedge clk) begin
        read_address <= next_address;
        is_reached   <= climb >= DISTANCE;
      end

      pcm_list_select #(
        .WORDS(LIST),
        .COUNT(LIST),
        .WIDTH(PART)
      ) u_crossbar (
        .words  (own_parts),
        .indices(owners[(d-1)*LIST*PATH_BITS +: LIST*PATH_BITS]),
        .chosen (parts)
      );

      for (path = 0; path < LIST; path = path + 1) begin : gen_path
        (* ram_style = "distributed" *) reg [WIDTH-1:0] words [0:DEPTH-1];
        wire [WIDTH-1:0] word = words[read_address];

        always @(posedge clk) if (fetch_writes) words[fetch_address] <= next_sums[path*PES +: WIDTH];

        if (PARTS > 1) begin : gen_parts
          assign own_parts[path*PART +: PART] = word[first_bit[d + $clog2(PART) +: $clog2(PARTS)]*PART +: PART];
        end else begin : gen_whole
          assign own_parts[path*PART +: PART] = word;
        end

        for (lane = 0; lane < PART; lane = lane + 1) begin : gen_run
          localparam integer RUN = PES / PART;  // the lanes that share a bit
          wire bit_counts = is_reached && !first_bit[d-1] && parts[path*PART + lane];
          assign share[path*PES + lane*RUN +: RUN] = {RUN{bit_counts}} >> (d <= PE_STAGE ? RUN / 2 : 0);
        end
      end

      if (d == 1) begin : gen_first
        assign total = share;
      end else begin : gen_later
        assign total = gen_distance[d-1].total ^ share;
      end
    end

    for (path = 0; path < LIST; path = path + 1) begin : gen_leaf
      pcm_list_stretch #(
        .IN (LEAF),
        .OUT(PES)
      ) u_stretch (
        .bits     (part_of_leaf(leaf_words[path*LEAF +: LEAF], leaf_start)),
        .distance (leaf_distance),
        .stretched(stretched[path*PES +: PES])
      );
    end
  endgenerate

  always @(posedge clk) begin
    prepare_chunk      <= chunk;
    prepare_climb      <= climb;
    prepare_takes_leaf <= takes_leaf;
    prepare_writes     <= is_g && stage != KEPT[STAGE_BITS-1:0];
    prepare_address    <= address;

    fetch_writes  <= prepare_writes;
    fetch_address <= prepare_address;
    leaf_start    <= first_leaf_bit[LEAF_STAGE-1:0];
    leaf_distance <= {prepare_climb >= PE_STAGE[STAGE_BITS-1:0], {{PE_STAGE-1{1'b0}}, 1'b1} << prepare_climb};
    siblings      <= gen_distance[STAGES-1].total;
    if (!prepare_takes_leaf) leaf_distance <= {PE_STAGE+1{1'b0}};

    sums <= next_sums;
  end
endmodule
`default_nettype wire
`resetall
