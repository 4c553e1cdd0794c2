// One path's present node, or a chunk of it, with the PEs and the memories that it feeds.
//
// A node is kept in bit-reversed order, so the operands of a PE are neighbours whatever its size. Each
// chunk gives half a word of its children: the LLRs of the one that comes next, and the pairs of g0 and g1
// from which the right one is chosen later.
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_node #(
  parameter integer PES       = 16,    // LLRs in a chunk
  parameter integer BITS      = 6,     // of an LLR
  parameter integer HEAP_BITS = 4,     // as in pcm_list_store
  parameter integer SLOTS     = 1,     // frames in flight
  parameter integer FIRST_CUT = 0,     // cycles from OPEN to RANK
  parameter integer LAST_CUT  = 0,     // cycles from SELECT to FETCH
  parameter [0:0]   BLOCK_RAM = 1'b0   // the long nodes may go into block RAM
) (
  input  wire                  clk,
  // RANK.
  input  wire [1:0]            slot,           // the frame in that stage
  input  wire [HEAP_BITS:0]    read_address,   // of the pairs for the chunk that the step makes
  input  wire [HEAP_BITS-2:0]  read_turn,      // how many chunks of its node came before
  // SELECT.
  output wire [2*BITS*PES-1:0] own_pairs,      // that word of this path's memory, with g0 below g1 in each lane
  // FETCH.
  input  wire [BITS*PES-1:0]   chosen,         // the chunk, as it is chosen from some path's pairs
  input  wire                  descends,       // it is not that, but one of the child that comes next
  input  wire                  is_whole,       // it is that child's only chunk
  input  wire [7:1]            present,        // the lanes that the node has; the others become 0
  // The cycle after FETCH.
  output reg  [BITS*PES-1:0]   llrs,           // the chunk
  input  wire                  skips_left,     // the node's left child is not visited
  // FIRST_CUT cycles later.
  input  wire [1:0]            write,          // the half of a word that the chunk gives
  input  wire [HEAP_BITS:0]    write_address,  // that word
  input  wire [HEAP_BITS-2:0]  write_turn      // how many words the node gave before
);
  localparam integer HALF = BITS * PES / 2;

  wire [HALF-1:0]     new_down, written_down;
  wire [2*HALF-1:0]   new_pairs, written_pairs;
  wire [2*HALF-1:0]   stored_down, fetched_down;
  // With one frame in flight, the lower half of a whole child is being computed just as it is fetched.
  wire                bypasses = SLOTS == 1 && is_whole;
  wire [2*HALF-1:0]   down     = {fetched_down[HALF +: HALF], bypasses ? new_down : fetched_down[0 +: HALF]};
  wire [7:0]          lanes    = {present, 1'b1};

  pcm_list_delay #(
    .WIDTH (3 * HALF),
    .CYCLES(FIRST_CUT)
  ) u_written (
    .clk(clk),
    .d  ({new_down, new_pairs}),
    .q  ({written_down, written_pairs})
  );

  pcm_list_delay #(
    .WIDTH (2 * HALF),
    .CYCLES(LAST_CUT)
  ) u_fetched (
    .clk(clk),
    .d  (stored_down),
    .q  (fetched_down)
  );

  genvar lane, part;
  generate
    if (PES < 8 || PES != 1 << $clog2(PES)) begin : gen_check
      PES_must_be_a_power_of_two_from_8 u_error ();
    end

    for (lane = 0; lane < PES; lane = lane + 1) begin : gen_lane
      // Written as a reset, which takes no LUT.
      always @(posedge clk) begin
        llrs[lane*BITS +: BITS] <= descends ? down[lane*BITS +: BITS] : chosen[lane*BITS +: BITS];
        if (lane < 8 && !lanes[lane % 8]) llrs[lane*BITS +: BITS] <= {BITS{1'b0}};
      end
    end

    for (lane = 0; lane < PES / 2; lane = lane + 1) begin : gen_pe
      pcm_list_lookahead #(
        .BITS(BITS)
      ) u_pe (
        .a         (llrs[2*lane*BITS +: BITS]),
        .b         (llrs[(2*lane+1)*BITS +: BITS]),
        .skips_left(skips_left),
        .down      (new_down[lane*BITS +: BITS]),
        .g0        (new_pairs[2*lane*BITS +: BITS]),
        .g1        (new_pairs[(2*lane+1)*BITS +: BITS])
      );
    end

    // Only the lowest quarter of the lanes needs words for the smallest nodes.
    for (part = 0; part < 4; part = part + 1) begin : gen_pairs
      pcm_list_store #(
        .WIDTH    (HALF),
        .HEAP_BITS(HEAP_BITS),
        .SMALL    (part == 0 ? $clog2(PES) - 1 : 0),
        .SLOTS    (SLOTS),
        .BLOCK_RAM(BLOCK_RAM)
      ) u_pairs (
        .clk          (clk),
        .slot         (slot),
        .write        (write[part/2]),
        .write_address(write_address),
        .write_data   (written_pairs[part%2*HALF +: HALF]),
        .read_address (read_address),
        .read_data    (own_pairs[part*HALF +: HALF])
      );
    end

    // The next child is read at once and in the same order, so it can take its parent's place.
    for (part = 0; part < 2; part = part + 1) begin : gen_down
      pcm_list_store #(
        .WIDTH    (HALF),
        .HEAP_BITS(HEAP_BITS - 1),
        .SMALL    (0),
        .SLOTS    (SLOTS),
        .BLOCK_RAM(BLOCK_RAM)
      ) u_down (
        .clk          (clk),
        .slot         (slot),
        .write        (write[part]),
        .write_address({1'b0, write_turn}),
        .write_data   (written_down),
        .read_address ({1'b0, read_turn}),
        .read_data    (stored_down[part*HALF +: HALF])
      );
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
