// The last leaf's share of the partial sums, for a chunk of a g step: bit r of the node takes bit
// r >> climb of the leaf's codeword. Latency: 1 cycle from the step, and none from `words`.
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_share #(
  parameter integer COUNT      = 4,   // codewords
  parameter integer PES        = 16,  // bits of a chunk
  parameter integer LEAF       = 16,  // bits of a codeword, a power of two
  parameter integer STAGE_BITS = 3,   // of a stage
  parameter integer CHUNK_BITS = 2    // of a chunk's number
) (
  input  wire                  clk,
  input  wire [CHUNK_BITS-1:0] chunk,       // which PES bits of the node
  input  wire [STAGE_BITS-1:0] climb,       // how many stages the leaf lies below the node
  input  wire                  takes_leaf,  // else the shares are zeros
  input  wire [COUNT*LEAF-1:0] words,       // a cycle later: the leaf's codewords
  output wire [COUNT*PES-1:0]  shares       // their shares
);
  localparam integer PE_STAGE   = $clog2(PES);
  localparam integer LEAF_STAGE = $clog2(LEAF);

  // The bits from `first` on, which is a multiple of the number of them that are needed.
  function automatic [LEAF-1:0] part_of(input [LEAF-1:0] word, input [LEAF_STAGE-1:0] first);
    integer i;
    for (i = 0; i < LEAF; i = i + 1) begin
      part_of[i] = word[(first & ({LEAF_STAGE{1'b1}} << $clog2(i + 1))) | i[LEAF_STAGE-1:0]];
    end
  endfunction

  wire [CHUNK_BITS+PE_STAGE-1:0] first_bit   = {chunk, {PE_STAGE{1'b0}}} >> climb;
  wire                           unused_bits = |first_bit;
  reg  [LEAF_STAGE-1:0]          start;
  reg  [PE_STAGE:0]              repeats;  // one-hot

  always @(posedge clk) begin
    start   <= first_bit[LEAF_STAGE-1:0];
    repeats <= {climb >= PE_STAGE[STAGE_BITS-1:0], {{PE_STAGE-1{1'b0}}, 1'b1} << climb};
    if (!takes_leaf) repeats <= {PE_STAGE+1{1'b0}};
  end

  genvar n;
  generate
    if (PES < LEAF) begin : gen_check
      PES_must_be_at_least_LEAF u_error ();
    end

    for (n = 0; n < COUNT; n = n + 1) begin : gen_word
      pcm_list_stretch #(
        .IN (LEAF),
        .OUT(PES)
      ) u_stretch (
        .bits     (part_of(words[n*LEAF +: LEAF], start)),
        .distance (repeats),
        .stretched(shares[n*PES +: PES])
      );
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
