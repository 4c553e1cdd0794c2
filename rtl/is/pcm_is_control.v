// Takes the IS decoder through a frame: each block in turn, then the failed ones that the others
// can help. A round of b blocks takes b (N - 1) + 2 cycles.
`timescale 1ns / 1ps
`default_nettype none
module pcm_is_control #(
  parameter integer BLOCKS     = 2,
  parameter integer BLOCK_BITS = 1,
  parameter [0:0]   DIRECT     = 1'b0,
  parameter [0:0]   HAS_MUTUAL = 1'b1   // without mutual bits a second round would change nothing
) (
  input  wire                  clk,
  input  wire                  rst,
  input  wire                  frame_ready,
  output wire                  start,
  output wire [BLOCK_BITS-1:0] block,         // with start
  output reg  [BLOCKS-1:0]     pair_block,    // one-hot: whose pair was decided in the cycle before
  input  wire                  deciding,
  input  wire                  ending,
  input  wire                  crc_passes,
  output reg  [BLOCKS-1:0]     passed,
  output reg                   second_round,
  output reg  [BLOCKS-1:0]     donors,
  output reg                   result_valid,
  input  wire                  result_ready,
  output reg                   busy,
  output wire                  done
);
  localparam [BLOCKS-1:0] NONE = {BLOCKS{1'b0}};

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

  reg [BLOCKS-1:0] remaining;   // the blocks of this round, from the one in the tree on
  reg              checking;    // a block's last pair is in the CRC
  reg              judging;     // the round is over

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
