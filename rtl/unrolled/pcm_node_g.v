// The second half of g = b + (1 - 2s) a, the LLR of a right child. Latency: none.
//
// The module pcm_node_add_subtract has worked out both magnitudes that g can have. It is the difference if b
// and (1 - 2s) a have opposite signs, and otherwise the sum.
//
// An LLR (log-likelihood ratio) is a sign, set if the bit is more likely 1, and a magnitude. LLRs
// travel as bit planes: g[p*COUNT + i] is bit p of LLR i, and the last plane holds the signs.
`timescale 1ns / 1ps
`default_nettype none
module pcm_node_g #(
  parameter integer COUNT   = 4,  // LLRs of the child
  parameter integer IN_BITS = 4,  // bits of a and b, with the sign
  parameter integer BITS    = 4   // bits of g, with its sign
) (
  input  wire [(IN_BITS+BITS+1)*COUNT-1:0] operands,  // from pcm_node_add_subtract
  input  wire [COUNT-1:0]                  sums,      // the partial sums s: the codeword of the left child
  output wire [BITS*COUNT-1:0]             g          // COUNT LLRs, in bit planes
);
  // No module has these names, so every tool stops at a broken rule and prints it.
  generate
    if (COUNT < 1) begin : gen_check_count
      COUNT_must_be_at_least_1 u_error ();
    end else if (IN_BITS < 2) begin : gen_check_in_bits
      IN_BITS_must_be_at_least_2 u_error ();
    end else if (BITS != IN_BITS && BITS != IN_BITS + 1) begin : gen_check_bits
      BITS_must_be_IN_BITS_or_one_more u_error ();
    end
  endgenerate

  wire [(BITS-1)*COUNT-1:0] sum      = operands[(IN_BITS+2)*COUNT +: (BITS-1)*COUNT];
  wire [(BITS-1)*COUNT-1:0] subtract = {(BITS-1){operands[COUNT +: COUNT] ^ sums}};
  wire [(BITS-1)*COUNT-1:0] distance = {{((BITS-IN_BITS)*COUNT){1'b0}}, operands[3*COUNT +: (IN_BITS-1)*COUNT]};
  wire [COUNT-1:0]          sign;

  pcm_node_g_sign #(
    .COUNT(COUNT)
  ) u_sign (
    .operands(operands[3*COUNT-1:0]),
    .sums    (sums),
    .g       (sign)
  );

  assign g = {sign, (subtract & distance) | (~subtract & sum)};
endmodule
`default_nettype wire
`resetall
