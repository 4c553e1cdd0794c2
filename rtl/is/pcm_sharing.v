// The rule by which the blocks of a frame share their mutual bits. It gives the mutual bits that a
// failed block must have had, and checks that the decoded blocks agree. Latency: none.
//
// In a vector of N bits, bit i stands for position i of a block.
`timescale 1ns / 1ps
`default_nettype none
module pcm_sharing #(
  parameter integer N      = 256,   // positions in a block
  parameter integer BLOCKS = 2,     // blocks in a frame
  parameter [0:0]   DIRECT = 1'b0,  // all blocks carry the same mutual bits; otherwise their xor is 0
  parameter [N-1:0] MUTUAL = 1      // the positions that hold mutual bits
) (
  input  wire [BLOCKS*N-1:0] bits,     // the decided bits of all blocks, block 0 lowest
  input  wire [BLOCKS-1:0]   donors,   // the blocks that supply mutual bits
  output reg  [N-1:0]        donated,  // the xor of the donors' bits
  output wire                broken    // some mutual bit breaks the rule
);
  // No module has these names, so every tool stops at a broken rule and prints it.
  generate
    if (N < 1) begin : gen_check_n
      N_must_be_at_least_1 u_error ();
    end else if (BLOCKS < 1) begin : gen_check_blocks
      BLOCKS_must_be_at_least_1 u_error ();
    end
  endgenerate

  reg [N-1:0] faults;
  integer     b;

  always @* begin
    donated = 0;
    faults  = 0;
    for (b = 0; b < BLOCKS; b = b + 1) begin
      donated = donors[b] ? donated ^ bits[b*N +: N] : donated;
      faults  = DIRECT ? faults | (bits[b*N +: N] ^ bits[0 +: N]) : faults ^ bits[b*N +: N];
    end
  end

  assign broken = |(faults & MUTUAL);
endmodule
`default_nettype wire
`resetall
