// Checks a block's cyclic redundancy check (CRC): divides its information bits by the polynomial,
// up to two bits a cycle. Latency: none, as the outputs include this cycle's bits.
//
// The check bits go in like the data, so a block passes if nothing remains.
`timescale 1ns / 1ps
`default_nettype none
module pcm_crc_check #(
  parameter integer     WIDTH      = 12,       // check bits
  parameter [WIDTH-1:0] POLYNOMIAL = 12'hf13,  // without its highest term; bit i is the term x^i
  parameter [WIDTH-1:0] INIT       = 12'h000   // the remainder at the start of a block
) (
  input  wire             clk,
  input  wire             start,           // the next cycle begins a block
  input  wire [1:0]       pair,            // two decided bits; bit 0 goes first
  input  wire [1:0]       pair_is_info,    // which of them count; frozen bits do not
  output wire [WIDTH-1:0] remainder,       // with this cycle's pair in it
  output wire             passes,          // the remainder is 0
  input  wire             restore,         // the next cycle goes on from `saved_remainder`
  input  wire [WIDTH-1:0] saved_remainder  // an earlier value of `remainder`
);
  // No module has this name, so every tool stops here if the rule is broken, and prints it.
  generate
    if (WIDTH < 1) begin : gen_check_width
      WIDTH_must_be_at_least_1 u_error ();
    end
  endgenerate

  // One step of long division: (state x + value x^WIDTH) modulo the polynomial.
  function automatic [WIDTH-1:0] step(input [WIDTH-1:0] state, input value, input is_info);
    step = is_info ? (state << 1) ^ (POLYNOMIAL & {WIDTH{state[WIDTH-1] ^ value}}) : state;
  endfunction

  reg [WIDTH-1:0] so_far;

  assign remainder = step(step(so_far, pair[0], pair_is_info[0]), pair[1], pair_is_info[1]);

  //   passes = (remainder == 0)
  // A step that subtracts the polynomial leaves a 1 in the lowest bit, which one more step cannot
  // clear. So the remainder is 0 only if neither step subtracts, that is, if each bit cancels the
  // one that is shifted out, and the other bits are 0 already. That takes fewer gates than waiting
  // for the remainder. The top bit of `cancel` records that a step would have subtracted.
  function automatic [WIDTH:0] cancel(input [WIDTH:0] state, input value, input is_info);
    cancel = is_info ? {state[WIDTH] || state[WIDTH-1] != value, state[WIDTH-1:0] << 1} : state;
  endfunction

  assign passes = WIDTH > 1 && POLYNOMIAL[0]
                ? cancel(cancel({1'b0, so_far}, pair[0], pair_is_info[0]), pair[1], pair_is_info[1]) == 0
                : remainder == {WIDTH{1'b0}};

  always @(posedge clk) so_far <= start ? INIT : restore ? saved_remainder : remainder;
endmodule
`default_nettype wire
`resetall
