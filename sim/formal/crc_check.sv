// The serial CRC of IS and LLI, for any number of bits. After the L bits of M(x) it must hold
// (INIT x^L + M(x) x^CRC_BITS) mod G(x). By Horner's rule, k more bits m(x) take a remainder r(x) to
// (r(x) x^k + m(x) x^CRC_BITS) mod G(x), and that is asserted of every cycle.
module crc_check_proof #(parameter CRC_BITS = 12, parameter [31:0] POLYNOMIAL = 'hf13, INIT = 0) (
  input clk, start, restore,
  input [1:0]          pair, pair_is_info,
  input [CRC_BITS-1:0] saved_remainder
);
  localparam DIVIDEND_BITS = CRC_BITS + 2;
  `include "division.svh"

  wire [CRC_BITS-1:0]      remainder;
  wire                     passes;
  reg  [DIVIDEND_BITS-1:0] earlier;
  reg                      started = 0;

  pcm_crc_check #(.WIDTH(CRC_BITS), .POLYNOMIAL(POLYNOMIAL), .INIT(INIT)) u_dut (.*);

  wire [1:0]               count    = pair_is_info[0] + pair_is_info[1];
  wire [DIVIDEND_BITS-1:0] message  = count == 2 ? {pair[0], pair[1]} : |(pair & pair_is_info);
  wire [CRC_BITS-1:0]      expected = modulo(earlier << count ^ message << CRC_BITS);

  always @(posedge clk) begin
    started <= started || start;
    earlier <= start ? INIT[CRC_BITS-1:0] : restore ? saved_remainder : expected;
  end

  always @* if (started) assert (remainder == expected && passes == (expected == 0));
endmodule
