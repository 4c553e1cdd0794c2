// COUNT min-sum f nodes: f = sign(a) sign(b) min(|a|, |b|). Combinational.
//
// Node i takes a = LLR i and b = LLR i + COUNT. LLRs are sign-magnitude bit planes: f[p*COUNT + i]
// is bit p of LLR i, and the last plane holds the signs. Zero may have either sign.
`timescale 1ns / 1ps
`default_nettype none
module pcm_node_f #(
  parameter integer COUNT = 4,
  parameter integer BITS  = 4   // 1 if the LLRs are signs alone
) (
  input  wire [BITS*2*COUNT-1:0] llrs,
  output wire [BITS*COUNT-1:0]   f
);
  // From the top down, so that no bit of the minimum waits for a lower one.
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
        a_out = a_out | a & ~b;
        b_out = b_out | b & ~a;
      end
    end
  endfunction

  assign f = min_sum(llrs);
endmodule
`default_nettype wire
`resetall
