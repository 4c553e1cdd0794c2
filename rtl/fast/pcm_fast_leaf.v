// The bottom of one block's tree. In one cycle it goes from the four LLRs of a node down to one
// bit, and with that bit back up as far as the node of eight. Latency: none to `bit_llr`, and 1
// cycle to the codewords.
//
// A free right child, which has no frozen or mutual bit, is decided on the way up and takes no
// cycle of its own. Between nodes of eight, `closes` must be all ones, which clears the left
// codewords.
//
// An LLR (log-likelihood ratio) is a sign, set if the bit is more likely 1, and a magnitude. LLRs
// travel as bit planes: llrs[p*4 + i] is bit p of LLR i, and the last plane holds the signs.
`timescale 1ns / 1ps
`default_nettype none
module pcm_fast_leaf #(
  parameter integer BITS = 6  // bits of an LLR, with its sign
) (
  input  wire              clk,
  input  wire [4*BITS-1:0] llrs,       // the LLRs of a node of four
  input  wire [11:0]       signs_4,    // the signs of the node of eight above it, for pcm_fast_merge
  input  wire [1:0]        is_g,       // bit l: the way down takes the right child of 2^l bits
  input  wire [2:0]        free,       // bit l: the right child of 2^l bits is free, and follows at once
  input  wire [2:0]        closes,     // bit l: the node of 2^(l+1) bits ends in this cycle
  output wire [BITS-1:0]   bit_llr,    // the LLR of the bit, for pcm_fast_decision
  input  wire              decision,   // the bit, in the same cycle
  output reg  [3:0]        left_4,     // the codeword of a finished left child of four, or 0
  output reg  [7:0]        codeword_8  // the codeword of the node of eight, in the cycle after closes[2]
);
  // No module has this name, so every tool stops here if the rule is broken, and prints it.
  generate
    if (BITS < 3) begin : gen_check_bits
      BITS_must_be_at_least_3 u_error ();
    end
  endgenerate

  reg               left_1;
  reg  [1:0]        left_2;
  wire [2*BITS-1:0] pair;
  wire [5:0]        signs_2;
  wire [2:0]        signs_1;

  pcm_fast_pe #(
    .COUNT(2),
    .BITS (BITS)
  ) u_pes_2 (
    .llrs  (llrs),
    .is_g  (is_g[1]),
    .sums  (left_2),
    .result(pair),
    .signs (signs_2)
  );

  pcm_fast_pe #(
    .COUNT(1),
    .BITS (BITS)
  ) u_pes_1 (
    .llrs  (pair),
    .is_g  (is_g[0]),
    .sums  (left_1),
    .result(bit_llr),
    .signs (signs_1)
  );

  // The decision comes late, so the way up is worked out for both of its values.
  genvar d;
  generate
    for (d = 0; d < 2; d = d + 1) begin : gen_if
      wire [1:0] two;
      wire [3:0] four;
      wire [7:0] eight;

      pcm_fast_climb #(
        .DECISION(d == 1)
      ) u_climb (
        .free      (free),
        .left_1    (left_1),
        .left_2    (left_2),
        .left_4    (left_4),
        .signs_1   (signs_1),
        .signs_2   (signs_2),
        .signs_4   (signs_4),
        .codeword_2(two),
        .codeword_4(four),
        .codeword_8(eight)
      );
    end
  endgenerate

  always @(posedge clk) begin
    left_1     <= decision && !closes[0];
    codeword_8 <= decision ? gen_if[1].eight : gen_if[0].eight;
    if (closes[0]) left_2 <= closes[1] ? 2'd0 : decision ? gen_if[1].two : gen_if[0].two;
    if (closes[1]) left_4 <= closes[2] ? 4'd0 : decision ? gen_if[1].four : gen_if[0].four;
  end
endmodule
`default_nettype wire
`resetall
