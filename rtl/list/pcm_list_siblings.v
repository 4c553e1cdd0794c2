// What the left sibling DISTANCE stages below a g adds to a chunk of its partial sums, on every old path.
//
// Bit r of the sums takes bit r >> DISTANCE of that sibling's codeword, if bit DISTANCE - 1 of r is 0. The
// codeword is the partial sums of an earlier step. Each distance keeps a copy of those, so that all are read at once.
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_siblings #(
  parameter integer LIST       = 4,     // paths
  parameter integer PES        = 16,    // bits in a chunk
  parameter integer STAGES     = 7,     // the root has 2^STAGES LLRs at most
  parameter integer DISTANCE   = 1,     // from 1 to STAGES - 1
  parameter integer SLOTS      = 1,     // frames in flight
  parameter integer FIRST_CUT  = 0,     // cycles from OPEN to RANK
  parameter [0:0]   BLOCK_RAM  = 1'b0,  // the long codewords may go into block RAM
  parameter integer STAGE_BITS = 3,     // of a stage
  parameter integer CHUNK_BITS = 2      // of a chunk's number
) (
  input  wire                         clk,
  // DECODE.
  input  wire [1:0]                   slot,         // the frame in that stage
  input  wire [STAGE_BITS-1:0]        stage,        // of the node that the step makes
  input  wire [CHUNK_BITS-1:0]        chunk,        // which PES bits of it
  input  wire [STAGE_BITS-1:0]        climb,        // the siblings count up to this distance
  // OPEN.
  input  wire [LIST*$clog2(LIST)-1:0] owners,       // the memory that holds each path's sibling
  // RANK.
  output wire [LIST*PES-1:0]          shares,       // what is added on each path
  // FETCH.
  input  wire                         write,        // the step has partial sums
  input  wire [STAGE_BITS-1:0]        write_stage,  // its `stage`
  input  wire [CHUNK_BITS-1:0]        write_chunk,  // its `chunk`
  input  wire [LIST*PES-1:0]          sums          // those of each new path
);
  localparam integer PE_STAGE  = $clog2(PES);
  localparam integer LARGEST   = STAGES - 1 - DISTANCE;                         // the stage of a sibling, at most
  localparam integer HEAP_BITS = LARGEST - PE_STAGE > 2 ? LARGEST - PE_STAGE + 1 : 3;
  localparam integer WIDTH     = LARGEST < PE_STAGE ? 1 << LARGEST : PES;       // of the widest word read
  localparam integer PART      = DISTANCE < PE_STAGE ? PES >> DISTANCE : 1;     // the bits that a chunk needs
  localparam integer PARTS     = WIDTH / PART;
  localparam integer RUN       = PES / PART;                                    // the lanes that share a bit

  wire [HEAP_BITS:0]             read_address, write_address;
  wire                           is_kept, unused_is_kept;
  reg  [CHUNK_BITS-1:0]          open_chunk;
  reg                            is_reached;
  wire [CHUNK_BITS+PE_STAGE-1:0] first_bit   = {open_chunk, {PE_STAGE{1'b0}}};
  wire                           unused_bits = |{first_bit, sums};  // in some sizes
  wire [LIST*PART-1:0]           own_parts, offered, parts;
  wire [LIST*$clog2(LIST)-1:0]   rank_owners;
  wire                           counts;

  always @(posedge clk) begin
    open_chunk <= chunk;
    is_reached <= climb >= DISTANCE[STAGE_BITS-1:0];
  end

  pcm_list_address #(
    .WORD_STAGE(PE_STAGE),
    .HEAP_BITS (HEAP_BITS),
    .STAGE_BITS(STAGE_BITS),
    .WORD_BITS (CHUNK_BITS)
  ) u_read_address (
    .stage  (stage - DISTANCE[STAGE_BITS-1:0]),
    .word   (DISTANCE < CHUNK_BITS ? chunk >> (DISTANCE % CHUNK_BITS) : {CHUNK_BITS{1'b0}}),
    .address(read_address),
    .is_kept(unused_is_kept)
  );

  pcm_list_address #(
    .WORD_STAGE(PE_STAGE),
    .HEAP_BITS (HEAP_BITS),
    .STAGE_BITS(STAGE_BITS),
    .WORD_BITS (CHUNK_BITS)
  ) u_write_address (
    .stage  (write_stage),
    .word   (write_chunk),
    .address(write_address),
    .is_kept(is_kept)
  );

  pcm_list_delay #(
    .WIDTH (LIST * (PART + $clog2(LIST)) + 1),
    .CYCLES(FIRST_CUT)
  ) u_offered (
    .clk(clk),
    .d  ({own_parts, owners, is_reached && !first_bit[DISTANCE-1]}),
    .q  ({offered, rank_owners, counts})
  );

  pcm_list_select #(
    .WORDS(LIST),
    .COUNT(LIST),
    .WIDTH(PART)
  ) u_crossbar (
    .words  (offered),
    .indices(rank_owners),
    .chosen (parts)
  );

  genvar path, lane;
  generate
    if (DISTANCE < 1 || DISTANCE >= STAGES) begin : gen_check
      DISTANCE_must_be_from_1_to_STAGES_minus_1 u_error ();
    end

    for (path = 0; path < LIST; path = path + 1) begin : gen_path
      wire [WIDTH-1:0] word;

      pcm_list_store #(
        .WIDTH    (WIDTH),
        .HEAP_BITS(HEAP_BITS),
        .SMALL    (PE_STAGE - 1),
        .SLOTS    (SLOTS),
        .BLOCK_RAM(BLOCK_RAM)
      ) u_codewords (
        .clk          (clk),
        .slot         (slot),
        .write        (write && is_kept),
        .write_address(write_address),
        .write_data   (sums[path*PES +: WIDTH]),
        .read_address (read_address),
        .read_data    (word)
      );

      if (PARTS > 1) begin : gen_parts
        assign own_parts[path*PART +: PART] = word[first_bit[DISTANCE + $clog2(PART) +: $clog2(PARTS)]*PART +: PART];
      end else begin : gen_whole
        assign own_parts[path*PART +: PART] = word;
      end

      for (lane = 0; lane < PART; lane = lane + 1) begin : gen_run
        assign shares[path*PES + lane*RUN +: RUN] =
          {RUN{counts && parts[path*PART + lane]}} >> (DISTANCE <= PE_STAGE ? RUN / 2 : 0);
      end
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
