// The partial sums of every path: the codeword of the left sibling, which a g step needs PES bits of.
//
// That codeword is never built up stage by stage. In bit-reversed order, its bit r is the xor of
//   bit r >> climb of the last leaf, which lies `climb` stages below it, and
//   bit r >> d of the left sibling d stages below, for each d up to `climb` where bit d - 1 of r is 0.
// Each g stores the sums that it uses, and so they are there as a left sibling later. Every distance
// d has a copy of the memory, so that all are read at once, a cycle before the step is fetched.
//
// The sums are worked out for each old path, with and without its flip, so that the sorter's choice
// comes in last. With EARLY, the leaf is read a cycle sooner and the sums are stored a cycle later,
// which shortens the clock period and needs one more wait in some places of the schedule.
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_sums #(
  parameter integer LIST       = 4,
  parameter integer PES        = 16,
  parameter integer STAGES     = 7,   // the root has 2^STAGES LLRs
  parameter integer LEAF       = 16,  // bits of the largest leaf, PES at most
  parameter [0:0]   EARLY      = 1'b1,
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
  // The same with EARLY, and else the step that is being fetched.
  input  wire [LIST*LEAF-1:0]                    words,       // the last leaf's codeword on each old path
  input  wire [LIST*LEAF-1:0]                    toggles,     // the bits of it that a flip changes
  // The step that is being fetched.
  input  wire [LIST*$clog2(LIST)-1:0]            parents,     // the path that each new one continues
  input  wire [LIST-1:0]                         flips,       // whether it takes that path's flip
  // The step that is being computed.
  output reg  [LIST*PES-1:0]                     sums
);
  localparam integer PATH_BITS    = $clog2(LIST);
  localparam integer PE_STAGE     = $clog2(PES);
  localparam integer KEPT         = STAGES - 1;  // nothing climbs past the root's left child
  localparam integer DEPTH        = PE_STAGE - 1 + (1 << (KEPT - PE_STAGE));
  localparam integer ADDRESS_BITS = $clog2(DEPTH);

  reg  [CHUNK_BITS-1:0]          prepare_chunk;
  reg                            prepare_writes, fetch_writes;
  wire [ADDRESS_BITS-1:0]        address;
  reg  [ADDRESS_BITS-1:0]        prepare_address, fetch_address;
  wire [CHUNK_BITS+PE_STAGE-1:0] first_bit = {prepare_chunk, {PE_STAGE{1'b0}}};
  wire [CHUNK_BITS-1:0]          leaf_chunk;
  wire [STAGE_BITS-1:0]          leaf_climb;
  wire                           leaf_counts;
  wire [2*LIST*PES-1:0]          leaf_shares;
  wire [LIST*PES-1:0]            word_shares, toggle_shares, staying, flipping, next_sums;
  wire                           writes;
  wire [ADDRESS_BITS-1:0]        write_address;
  wire [LIST*PES-1:0]            written;
  wire                           unused_bits = |{first_bit, written};  // in some sizes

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

  pcm_list_share #(
    .COUNT     (2 * LIST),
    .PES       (PES),
    .LEAF      (LEAF),
    .STAGE_BITS(STAGE_BITS),
    .CHUNK_BITS(CHUNK_BITS)
  ) u_leaf_shares (
    .clk       (clk),
    .chunk     (leaf_chunk),
    .climb     (leaf_climb),
    .takes_leaf(leaf_counts),
    .words     ({toggles, words}),
    .shares    (leaf_shares)
  );

  pcm_list_select #(
    .WORDS(LIST),
    .COUNT(LIST),
    .WIDTH(PES)
  ) u_staying (
    .words  (gen_distance[STAGES-1].total),
    .indices(parents),
    .chosen (staying)
  );

  pcm_list_select #(
    .WORDS(LIST),
    .COUNT(LIST),
    .WIDTH(PES)
  ) u_flipping (
    .words  (toggle_shares),
    .indices(parents),
    .chosen (flipping)
  );

  genvar d, path, lane;
  generate
    if (2 * PES > 1 << STAGES) begin : gen_check
      PES_must_be_at_most_half_of_the_code u_error ();
    end

    if (EARLY) begin : gen_early
      reg [2*LIST*PES-1:0]   shares;
      reg                    compute_writes;
      reg [ADDRESS_BITS-1:0] compute_address;

      always @(posedge clk) {shares, compute_writes, compute_address} <= {leaf_shares, fetch_writes, fetch_address};

      assign {leaf_chunk, leaf_climb, leaf_counts} = {chunk, climb, takes_leaf};
      assign {toggle_shares, word_shares}          = shares;
      assign {writes, write_address, written}      = {compute_writes, compute_address, sums};
    end else begin : gen_late
      reg [STAGE_BITS-1:0] prepare_climb;
      reg                  prepare_takes_leaf;

      always @(posedge clk) {prepare_climb, prepare_takes_leaf} <= {climb, takes_leaf};

      assign {leaf_chunk, leaf_climb, leaf_counts} = {prepare_chunk, prepare_climb, prepare_takes_leaf};
      assign {toggle_shares, word_shares}          = leaf_shares;
      assign {writes, write_address, written}      = {fetch_writes, fetch_address, next_sums};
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
      reg  [LIST*PART-1:0]    counted;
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
        counted      <= is_reached && !first_bit[d-1] ? parts : {LIST*PART{1'b0}};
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
        wire [WIDTH-1:0] word;

        pcm_ram #(
          .WIDTH(WIDTH),
          .DEPTH(DEPTH)
        ) u_siblings (
          .clk          (clk),
          .write        (writes),
          .write_address(write_address),
          .write_data   (written[path*PES +: WIDTH]),
          .read         (1'b1),
          .read_address (read_address),
          .read_data    (word)
        );

        if (PARTS > 1) begin : gen_parts
          assign own_parts[path*PART +: PART] = word[first_bit[d + $clog2(PART) +: $clog2(PARTS)]*PART +: PART];
        end else begin : gen_whole
          assign own_parts[path*PART +: PART] = word;
        end

        for (lane = 0; lane < PART; lane = lane + 1) begin : gen_run
          localparam integer RUN = PES / PART;  // the lanes that share a bit
          assign share[path*PES + lane*RUN +: RUN] = {RUN{counted[path*PART + lane]}} >> (d <= PE_STAGE ? RUN / 2 : 0);
        end
      end

      if (d == 1) begin : gen_first
        assign total = word_shares ^ share;
      end else begin : gen_later
        assign total = gen_distance[d-1].total ^ share;
      end
    end

    for (path = 0; path < LIST; path = path + 1) begin : gen_new_path
      assign next_sums[path*PES +: PES] = staying[path*PES +: PES] ^ (flipping[path*PES +: PES] & {PES{flips[path]}});
    end
  endgenerate

  always @(posedge clk) begin
    prepare_chunk   <= chunk;
    prepare_writes  <= is_g && stage != KEPT[STAGE_BITS-1:0];
    prepare_address <= address;
    fetch_writes    <= prepare_writes;
    fetch_address   <= prepare_address;
    sums            <= next_sums;
  end
endmodule
`default_nettype wire
`resetall
