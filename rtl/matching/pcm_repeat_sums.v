// Adds up the LLRs of bits that were sent more than once, and clamps the sums. Latency: 2 cycles.
//
// A block's last pass holds all of its bits, so the sums of the earlier passes wait in a RAM, and each word of the
// last pass goes straight on.
`timescale 1ns / 1ps
`default_nettype none
module pcm_repeat_sums #(
  parameter integer WORD     = 16,  // LLRs in a word
  parameter integer BITS     = 5,   // bits of an LLR, with its sign
  parameter integer SUM_BITS = 6,   // bits of the largest sum
  parameter integer ROWS     = 2,   // words of a block that hold a repeated bit
  parameter integer ROW_BITS = ROWS > 1 ? $clog2(ROWS) : 1
) (
  input  wire                 clk,
  input  wire                 rst,        // synchronous, active high
  input  wire [BITS*WORD-1:0] in_word,    // in bit planes, with the signs in the last
  input  wire [ROW_BITS-1:0]  in_row,     // where the sums of its bits wait
  input  wire                 in_adds,    // its bits have come before
  input  wire                 in_keeps,   // they will come again
  input  wire                 in_last,    // it ends its frame
  input  wire                 in_cut,     // with in_last: tlast came early
  input  wire                 in_valid,   // a word is on offer
  output wire                 in_ready,   // the word is taken
  output reg  [BITS*WORD-1:0] out_word,   // the clamped sums
  output reg                  out_last,   // it ends its frame
  output reg                  out_cut,    // with out_last: tlast came early
  output reg                  out_valid,  // a word is on offer
  input  wire                 out_ready   // the word is taken
);
  // No module has this name, so every tool stops here if the rule is broken, and prints it.
  generate
    if (ROWS < 1) begin : gen_check_rows
      ROWS_must_be_at_least_1 u_error ();
    end
  endgenerate

  wire [SUM_BITS*WORD-1:0] kept, sums;
  wire [BITS*WORD-1:0]     clamped;
  reg  [SUM_BITS*WORD-1:0] total;
  reg                      total_last, total_cut, total_valid;

  assign in_ready = !out_valid || out_ready;

  pcm_ram #(
    .WIDTH      (SUM_BITS * WORD),
    .DEPTH      (ROWS),
    .ONE_ADDRESS(1'b1)
  ) u_kept (
    .clk          (clk),
    .write        (in_valid && in_ready && in_keeps),
    .write_address(in_row),
    .write_data   (sums),
    .read         (1'b1),
    .read_address (in_row),
    .read_data    (kept)
  );

  pcm_llr_add #(
    .COUNT   (WORD),
    .BITS    (BITS),
    .SUM_BITS(SUM_BITS)
  ) u_add (
    .earlier(kept & {SUM_BITS{{WORD{in_adds}}}}),
    .llrs   (in_word),
    .sums   (sums)
  );

  pcm_llr_clamp #(
    .COUNT     (WORD),
    .VALUE_BITS(SUM_BITS),
    .BITS      (BITS)
  ) u_clamp (
    .values(total),
    .llrs  (clamped)
  );

  always @(posedge clk) begin
    if (in_ready) begin
      {total, total_last, total_cut, total_valid} <= {sums, in_last, in_cut, in_valid && !in_keeps};
      {out_word, out_last, out_cut, out_valid}    <= {clamped, total_last, total_cut, total_valid};
    end
    if (rst) {total_valid, out_valid} <= 2'b00;
  end
endmodule
`default_nettype wire
`resetall
