// Divides a block's information bits by the CRC polynomial, up to two bits a cycle.
// The check bits go in like the data, so a block passes if nothing remains.
`timescale 1ns / 1ps
`default_nettype none
module pcm_crc_check #(
  parameter integer     WIDTH      = 12,
  parameter [WIDTH-1:0] POLYNOMIAL = 12'hf13,
  parameter [WIDTH-1:0] INIT       = 12'h000
) (
  input  wire             clk,
  input  wire             start,      // the next cycle begins a block
  input  wire [1:0]       pair,       // bit 0 goes first
  input  wire [1:0]       pair_is_info,
  output wire [WIDTH-1:0] remainder,  // with this cycle's pair in it
  output wire             passes,
  input  wire             restore,
  input  wire [WIDTH-1:0] saved_remainder
);
  function automatic [WIDTH-1:0] step(input [WIDTH-1:0] state, input value, input is_info);
    step = is_info ? (state << 1) ^ (POLYNOMIAL & {WIDTH{state[WIDTH-1] ^ value}}) : state;
  endfunction

  reg [WIDTH-1:0] so_far;

  assign remainder = step(step(so_far, pair[0], pair_is_info[0]), pair[1], pair_is_info[1]);

  // The same as remainder == 0, in fewer gates: a polynomial that has gone in leaves its lowest term
  // behind, so nothing remains only if each bit merely cancels the one that is shifted out.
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
