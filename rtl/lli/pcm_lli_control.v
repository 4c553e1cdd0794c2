// Takes the LLI decoder through a frame. A first round takes N + 1 cycles.
//
// It watches for the first pair in which the blocks' mutual bits differ. If just one block fails,
// a second round resumes there; with no difference it would change nothing and is skipped. Both
// blocks go through that round, and the one that passed merely repeats its decisions.
`timescale 1ns / 1ps
`default_nettype none
module pcm_lli_control #(
  parameter integer STAGES = 8
) (
  input  wire              clk,
  input  wire              rst,
  input  wire              frame_ready,
  output wire              start,
  output wire              may_start,      // start, without waiting for the CRC
  output wire [STAGES-2:0] first_position,
  input  wire              odd_ending,
  input  wire [1:0]        odd_pair,
  input  wire              even_deciding,
  input  wire [STAGES-2:0] even_position,
  input  wire [1:0]        even_pair,
  input  wire [1:0]        even_pair_is_mutual,
  input  wire [1:0]        crc_passes,     // bit 0 is Block Odd
  output reg               differed,       // from now on the breakpoint memories must keep what they hold
  output reg  [1:0]        passed,
  output reg  [1:0]        retried,
  output reg               result_valid,
  input  wire              result_ready,
  output reg               busy,
  output wire              done
);
  reg [1:0]        checking;  // the block's last pair is in its CRC
  reg [1:0]        odd_pair_q;
  reg [STAGES-2:0] breakpoint;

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
