// Takes the low-latency interleaved (LLI) decoder through a frame of two blocks, Odd and Even. A
// first round takes N + 1 cycles.
//
// Bits are decided in pairs. This module watches for the first pair in which the two blocks differ
// on a mutual bit, one that both of them carry. If just one block fails its CRC, a second round
// resumes at that pair, the breakpoint. If no mutual bit differed, the round would change nothing
// and is skipped. Both blocks go through it, and the one that passed merely repeats its decisions.
//
// In a vector by block, bit 0 is Block Odd and bit 1 is Block Even.
`timescale 1ns / 1ps
`default_nettype none
module pcm_lli_control #(
  parameter integer STAGES = 8  // stages of the tree: log2 of the block length N
) (
  input  wire              clk,
  input  wire              rst,                  // synchronous, active high
  input  wire              frame_ready,          // the LLR memory holds a whole frame
  output wire              start,                // a round begins in the next cycle
  output wire              may_start,            // high with `start`, and known without waiting for the CRC
  output wire [STAGES-2:0] first_position,       // the number of the pair at which that round begins
  input  wire              odd_ending,           // Block Odd's last pair is being decided
  input  wire [1:0]        odd_pair,             // Block Odd's pair of the cycle before
  input  wire              even_deciding,        // a pair of Block Even is being decided
  input  wire [STAGES-2:0] even_position,        // the number of that pair
  input  wire [1:0]        even_pair,            // Block Even's pair of the cycle before
  input  wire [1:0]        even_pair_is_mutual,  // which of its bits are mutual
  input  wire [1:0]        crc_passes,           // by block; read in the cycle after its last pair
  output reg               differed,             // the breakpoint is found, so its memories must not change
  output reg  [1:0]        passed,               // by block: it passed its CRC
  output reg  [1:0]        retried,              // by block: it failed alone, and takes the other's mutual bits
  output reg               result_valid,         // the decoded frame is on offer
  input  wire              result_ready,         // it is taken
  output reg               busy,                 // high in each cycle spent decoding
  output wire              done                  // high in a frame's last such cycle
);
  // No module has this name, so every tool stops here if the rule is broken, and prints it.
  generate
    if (STAGES < 2) begin : gen_check_stages
      STAGES_must_be_at_least_2 u_error ();
    end
  endgenerate

  reg [1:0]        checking;    // by block: its last pair is in its CRC check
  reg [1:0]        odd_pair_q;  // delayed to meet the same pair of Block Even
  reg [STAGES-2:0] breakpoint;  // follows Block Even until the blocks differ

  wire begins  = frame_ready && !busy && !result_valid;
  wire differs = differed || |((odd_pair_q ^ even_pair) & even_pair_is_mutual);
  wire retries = checking[1] && retried == 2'b00 && passed[0] != crc_passes[1];

  assign start          = begins || (retries && differs);
  assign may_start      = begins || checking[1];
  assign first_position = busy ? breakpoint : {(STAGES-1){1'b0}};
  assign done           = checking[1] && !(retries && differs);

  always @(posedge clk) begin
    checking   <= {checking[0], odd_ending};
    odd_pair_q <= odd_pair;
    differed   <= busy && differs;
    if (even_deciding && !differs) breakpoint <= even_position;
    if (checking[0]) passed[0] <= crc_passes[0];
    if (checking[1]) passed[1] <= crc_passes[1];
    if (retries) retried <= {passed[0], !passed[0]};
    if (begins) retried <= 2'b00;
    busy         <= begins || (busy && !done);
    result_valid <= done || (result_valid && !result_ready);
    if (rst) {checking, busy, result_valid} <= 4'b0000;
  end
endmodule
`default_nettype wire
`resetall
