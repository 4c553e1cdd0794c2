// Repeats each bit 2^distance times: stretched[j] = bits[j >> distance]. No register.
// Beyond the last of `bits`, the outputs mean nothing.
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_stretch #(
  parameter integer IN  = 16,  // bits that come in
  parameter integer OUT = 32   // bits that go out, a power of two
) (
  input  wire [IN-1:0]        bits,      // the first lowest
  input  wire [$clog2(OUT):0] distance,  // one-hot, or 0 to give zeros
  output reg  [OUT-1:0]       stretched  // the same order
);
  generate
    if (OUT != 1 << $clog2(OUT)) begin : gen_check
      OUT_must_be_a_power_of_two u_error ();
    end
  endgenerate

  integer d, j;

  always @* begin
    stretched = {OUT{1'b0}};
    for (d = 0; d <= $clog2(OUT); d = d + 1) begin
      for (j = 0; j < IN && j << d < OUT; j = j + 1) begin
        stretched = stretched | ({OUT{distance[d] & bits[j]}} & ({OUT{1'b1}} >> (OUT - (1 << d)) << (j << d)));
      end
    end
  end
endmodule
`default_nettype wire
`resetall
