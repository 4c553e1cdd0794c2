// The sharing rule: what the mutual bits of some blocks say of another's, and whether all obey it.
`timescale 1ns / 1ps
`default_nettype none
module pcm_sharing #(
  parameter integer N      = 256,
  parameter integer BLOCKS = 2,
  parameter [0:0]   DIRECT = 1'b0,  // all blocks carry the same bits; otherwise their xor is 0
  parameter [N-1:0] MUTUAL = 1
) (
  input  wire [BLOCKS*N-1:0] bits,
  input  wire [BLOCKS-1:0]   donors,
  output reg  [N-1:0]        donated,  // the xor of the donors' bits
  output wire                broken
);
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
