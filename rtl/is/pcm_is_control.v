// Takes the in-serial (IS) decoder through a frame. A round of b blocks takes b (N - 1) + 2
// cycles.
//
// The first round decodes each block in turn. If a block fails its CRC, and the blocks that passed
// can supply its mutual bits (those that the blocks share), a second round decodes it again. A
// vector of BLOCKS bits is a set of blocks, with block 0 lowest.
`timescale 1ns / 1ps
`default_nettype none
module pcm_is_control #(
  parameter integer BLOCKS     = 2,     // blocks in a frame
  parameter integer BLOCK_BITS = 1,     // bits of a block's number
  parameter [0:0]   DIRECT     = 1'b0,  // all blocks carry the same mutual bits; otherwise their xor is 0
  parameter [0:0]   HAS_MUTUAL = 1'b1   // without mutual bits a second round would change nothing
) (
  input  wire                  clk,
  input  wire                  rst,           // synchronous, active high
  input  wire                  frame_ready,   // the LLR memory holds a whole frame
  output wire                  start,         // a block enters the tree in the next cycle
  output wire [BLOCK_BITS-1:0] block,         // with start: its number
  output reg  [BLOCKS-1:0]     pair_block,    // the block of which two bits were decided in the cycle before
  input  wire                  deciding,      // two bits are being decided
  input  wire                  ending,        // they are the last of their block
  input  wire                  crc_passes,    // read in the cycle after `ending`
  output reg  [BLOCKS-1:0]     passed,        // the blocks that passed their CRC
  output reg                   second_round,  // this frame called for one
  output reg  [BLOCKS-1:0]     donors,        // the blocks that supply the mutual bits for it
  output reg                   result_valid,  // the decoded frame is on offer
  input  wire                  result_ready,  // it is taken
  output reg                   busy,          // high in each cycle spent decoding
  output wire                  done           // high in a frame's last such cycle
);
  // No module has these names, so every tool stops at a broken rule and prints it.
  generate
    if (BLOCKS < 1) begin : gen_check_blocks
      BLOCKS_must_be_at_least_1 u_error ();
    end else if (BLOCK_BITS < 1 || BLOCK_BITS < $clog2(BLOCKS)) begin : gen_check_block_bits
      BLOCK_BITS_must_be_enough_for_BLOCKS u_error ();
    end
  endgenerate

  localparam [BLOCKS-1:0] NONE = 0;

  // The lowest block of a set. A number and its negative have only their lowest 1 in common.
  function automatic [BLOCKS-1:0] lowest(input [BLOCKS-1:0] blocks);
    lowest = blocks & -blocks;
  endfunction

  function automatic [BLOCK_BITS-1:0] index_of_lowest(input [BLOCKS-1:0] blocks);
    integer b;
    begin
      index_of_lowest = {BLOCK_BITS{1'b0}};
      for (b = BLOCKS - 1; b >= 0; b = b - 1) if (blocks[b]) index_of_lowest = b[BLOCK_BITS-1:0];
    end
  endfunction

  reg [BLOCKS-1:0] remaining;  // the blocks of this round, from the one in the tree on
  reg              checking;   // a block's last two bits are in the CRC check
  reg              judging;    // the round is over

  // The xor of the mutual bits can replace one failed block only; a direct copy serves any number.
  wire              begins  = frame_ready && !busy && !result_valid;
  wire [BLOCKS-1:0] failed  = ~passed;
  wire              retries = judging && !second_round && passed != NONE && failed != NONE
                           && (DIRECT || failed == lowest(failed));
  wire [BLOCKS-1:0] queue   = begins ? ~NONE : judging ? failed : remaining & ~lowest(remaining);

  assign start = begins || (retries && HAS_MUTUAL) || (ending && queue != NONE);
  assign block = index_of_lowest(queue);
  assign done  = judging && !start;

  always @(posedge clk) begin
    pair_block <= deciding ? lowest(remaining) : NONE;
    checking   <= ending;
    judging    <= checking && remaining == NONE;
    if (start || ending) remaining <= queue;
    if (checking) passed <= crc_passes ? passed | pair_block : passed & ~pair_block;
    if (judging) donors <= DIRECT ? lowest(passed) : passed;
    second_round <= !begins && (second_round || retries);
    busy         <= begins || (busy && !done);
    result_valid <= done || (result_valid && !result_ready);
    if (rst) {checking, judging, busy, result_valid} <= 4'b0000;
  end
endmodule
`default_nettype wire
`resetall
