// The LLRs of a left child, by the min-sum rule f = sign(a) sign(b) min(|a|, |b|). Latency:
// none.
//
// Pair i is a = LLR i and b = LLR i + COUNT of a node of the tree.
//
// An LLR (log-likelihood ratio) is a sign, set if the bit is more likely 1, and a magnitude. LLRs
// travel as bit planes: f[p*COUNT + i] is bit p of LLR i, and the last plane holds the signs. So
// each operator below stands for one gate for every pair. Zero may have either sign.
`timescale 1ns / 1ps
`default_nettype none
module pcm_node_f #(
  parameter integer COUNT = 4,  // pairs of LLRs
  parameter integer BITS  = 4   // bits of an LLR, with its sign; 1 for signs alone
) (
  input  wire [BITS*2*COUNT-1:0] llrs,  // 2*COUNT LLRs, in bit planes
  output wire [BITS*COUNT-1:0]   f      // COUNT LLRs, in bit planes
);
  // No module has these names, so every tool stops at a broken rule and prints it.
  generate
    if (COUNT < 1) begin : gen_check_count
      COUNT_must_be_at_least_1 u_error ();
    end else if (BITS < 1) begin : gen_check_bits
      BITS_must_be_at_least_1 u_error ();
    end
  endgenerate

  //   min_sum = {sign of a ^ sign of b, min(|a|, |b|)}
  // The minimum is found from the top bit down, so that no bit waits for a lower one. While the
  // numbers are level, it has a 1 where both do. Once one is known to be larger, that one counts as
  // all ones.
  function automatic [BITS*COUNT-1:0] min_sum(input [BITS*2*COUNT-1:0] planes);
    integer         p;
    reg [COUNT-1:0] a, b, a_out, b_out;  // out: already known to be the larger
    begin
      {b, a} = planes[(BITS-1)*2*COUNT +: 2*COUNT];
      min_sum[(BITS-1)*COUNT +: COUNT] = a ^ b;
      a_out = 0;
      b_out = 0;
      for (p = BITS - 1; p > 0; p = p - 1) begin
        {b, a} = planes[(p-1)*2*COUNT +: 2*COUNT] | {b_out, a_out};
        min_sum[(p-1)*COUNT +: COUNT] = a & b;
        a_out = a_out | (a & ~b);
        b_out = b_out | (b & ~a);
      end
    end
  endfunction

  assign f = min_sum(llrs);
endmodule
`default_nettype wire
`resetall
