// COUNT processing elements (PEs) side by side, of the kind that suits the word length. Latency: none.
//
// The module pcm_direct_pe says what a PE works out, and how LLRs (log-likelihood ratios) travel as bit planes.
`timescale 1ns / 1ps
`default_nettype none
module pcm_fast_pe #(
  parameter integer COUNT = 4,  // PEs
  parameter integer BITS  = 6   // bits of an LLR, with its sign
) (
  input  wire [BITS*2*COUNT-1:0] llrs,    // 2*COUNT LLRs: PE i takes a = LLR i and b = LLR i + COUNT
  input  wire                    is_g,    // gives g, not f
  input  wire [COUNT-1:0]        sums,    // the partial sum of each PE
  output wire [BITS*COUNT-1:0]   result,  // the LLRs of the child
  output wire [3*COUNT-1:0]      signs    // for pcm_fast_merge: {|a| > |b|, sign of b, sign of a}
);
  // No module has this name, so every tool stops here if the rule is broken, and prints it.
  generate
    if (COUNT < 1) begin : gen_check_count
      COUNT_must_be_at_least_1 u_error ();
    end else if (BITS <= 4) begin : gen_narrow
      pcm_fast_narrow_pe #(
        .COUNT(COUNT),
        .BITS (BITS)
      ) u_pes (
        .llrs  (llrs),
        .is_g  (is_g),
        .sums  (sums),
        .result(result),
        .signs (signs)
      );
    end else begin : gen_wide
      assign signs[0 +: 2*COUNT] = llrs[(BITS-1)*2*COUNT +: 2*COUNT];

      pcm_direct_pe #(
        .COUNT(COUNT),
        .BITS (BITS)
      ) u_pes (
        .llrs    (llrs),
        .is_g    ({COUNT{is_g}}),
        .sums    (sums),
        .result  (result),
        .a_larger(signs[2*COUNT +: COUNT])
      );
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
