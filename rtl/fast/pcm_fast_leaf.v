// The bottom of one block's tree. In one step it goes from the four LLRs of a node down to one bit,
// and with that bit back up as far as the node of eight. Latency: SLOTS - 1 cycles to `bit_llr`, and
// one step to the codewords.
//
// A free right child, which has no frozen or mutual bit, is decided on the way up and takes no
// step of its own. Between nodes of eight, `closes` must be all ones, which clears the left
// codewords.
//
// An LLR (log-likelihood ratio) is a sign, set if the bit is more likely 1, and a magnitude. LLRs
// travel as bit planes: llrs[p*4 + i] is bit p of LLR i, and the last plane holds the signs.
`timescale 1ns / 1ps
`default_nettype none
module pcm_fast_leaf #(
  parameter integer BITS       = 6,  // bits of an LLR, with its sign
  parameter integer SLOTS      = 1,  // frames in flight, and stages of a step
  parameter integer PAIR_STAGE = 0,  // the stage that goes from four LLRs to two
  parameter integer BIT_STAGE  = 0   // the stage that goes from two to one
) (
  input  wire              clk,
  // Stage 0.
  input  wire [4*BITS-1:0] llrs,        // the LLRs of a node of four
  input  wire [11:0]       signs_4,     // the signs of the node of eight above it, for pcm_fast_merge
  output reg  [3:0]        left_4,      // the codeword of a finished left child of four, or 0
  output reg  [7:0]        codeword_8,  // the codeword of the node of eight, in the step after closes[2]
  // PAIR_STAGE.
  input  wire [1:0]        is_g,        // bit l: the way down takes the right child of 2^l bits
  // The last stage.
  input  wire [2:0]        free,        // bit l: the right child of 2^l bits is free, and follows at once
  input  wire [2:0]        closes,      // bit l: the node of 2^(l+1) bits ends in this step
  output wire [BITS-1:0]   bit_llr,     // the LLR of the bit, for pcm_fast_decision
  input  wire              decision     // the bit, in the same cycle
);
  // No module has these names, so every tool stops at a broken rule and prints it.
  generate
    if (BITS < 3) begin : gen_check_bits
      BITS_must_be_at_least_3 u_error ();
    end else if (PAIR_STAGE > BIT_STAGE || BIT_STAGE >= SLOTS) begin : gen_check_stages
      BIT_STAGE_must_be_from_PAIR_STAGE_to_the_last u_error ();
    end
  endgenerate

  // A name that starts with pair_, bit_ or last_ is the signal as it arrives in that stage.
  reg               left_1;
  reg  [1:0]        left_2;
  wire [4*BITS-1:0] pair_llrs;
  wire [2*BITS-1:0] two, bit_two;
  wire [BITS-1:0]   one;
  wire              pair_left_1, bit_left_1, last_left_1, bit_is_g;
  wire [1:0]        pair_left_2, bit_left_2, last_left_2;
  wire [3:0]        last_left_4;
  wire [2:0]        signs_1, last_signs_1;
  wire [5:0]        signs_2, bit_signs_2, last_signs_2;
  wire [11:0]       last_signs_4;

  pcm_delay_registers #(
    .WIDTH (4 * BITS + 3),
    .CYCLES(PAIR_STAGE)
  ) u_to_pair (
    .clk(clk),
    .d  ({llrs, left_2, left_1}),
    .q  ({pair_llrs, pair_left_2, pair_left_1})
  );

  pcm_fast_pe #(
    .COUNT(2),
    .BITS (BITS)
  ) u_pes_2 (
    .llrs  (pair_llrs),
    .is_g  (is_g[1]),
    .sums  (pair_left_2),
    .result(two),
    .signs (signs_2)
  );

  pcm_delay_registers #(
    .WIDTH (2 * BITS + 10),
    .CYCLES(BIT_STAGE - PAIR_STAGE)
  ) u_to_bit (
    .clk(clk),
    .d  ({two, signs_2, pair_left_2, pair_left_1, is_g[0]}),
    .q  ({bit_two, bit_signs_2, bit_left_2, bit_left_1, bit_is_g})
  );

  pcm_fast_pe #(
    .COUNT(1),
    .BITS (BITS)
  ) u_pes_1 (
    .llrs  (bit_two),
    .is_g  (bit_is_g),
    .sums  (bit_left_1),
    .result(one),
    .signs (signs_1)
  );

  pcm_delay_registers #(
    .WIDTH (BITS + 12),
    .CYCLES(SLOTS - 1 - BIT_STAGE)
  ) u_to_last (
    .clk(clk),
    .d  ({one, signs_1, bit_signs_2, bit_left_2, bit_left_1}),
    .q  ({bit_llr, last_signs_1, last_signs_2, last_left_2, last_left_1})
  );

  pcm_delay_registers #(
    .WIDTH (16),
    .CYCLES(SLOTS - 1)
  ) u_first_to_last (
    .clk(clk),
    .d  ({signs_4, left_4}),
    .q  ({last_signs_4, last_left_4})
  );

  // The decision comes late, so the way up is worked out for both of its values.
  genvar d;
  generate
    for (d = 0; d < 2; d = d + 1) begin : gen_if
      wire [1:0] of_2;
      wire [3:0] of_4;
      wire [7:0] of_8;

      pcm_fast_climb #(
        .DECISION(d == 1)
      ) u_climb (
        .free      (free),
        .left_1    (last_left_1),
        .left_2    (last_left_2),
        .left_4    (last_left_4),
        .signs_1   (last_signs_1),
        .signs_2   (last_signs_2),
        .signs_4   (last_signs_4),
        .codeword_2(of_2),
        .codeword_4(of_4),
        .codeword_8(of_8)
      );
    end
  endgenerate

  always @(posedge clk) begin
    left_1     <= decision && !closes[0];
    left_2     <= !closes[0] ? last_left_2 : closes[1] ? 2'd0 : decision ? gen_if[1].of_2 : gen_if[0].of_2;
    left_4     <= !closes[1] ? last_left_4 : closes[2] ? 4'd0 : decision ? gen_if[1].of_4 : gen_if[0].of_4;
    codeword_8 <= decision ? gen_if[1].of_8 : gen_if[0].of_8;
  end
endmodule
`default_nettype wire
`resetall
