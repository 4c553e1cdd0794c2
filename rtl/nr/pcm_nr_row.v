// The bits of a leaf's codeword whose sum is one of its decided bits. No register.
//
// The list engine gives a codeword in bit-reversed order, and repeats a short one to 8 bits. That is
// the codeword of the same bits at the last of 8 positions, so they are counted from the end.
`timescale 1ns / 1ps
`default_nettype none
module pcm_nr_row (
  input  wire [2:0] before_last,  // which decided bit: 0 is the leaf's last
  output wire [7:0] terms         // bit i: bit i of the codeword is part of that sum
);
  genvar i;
  generate
    for (i = 0; i < 8; i = i + 1) begin : gen_term
      localparam [2:0] INDEX = i;
      assign terms[i] = &({INDEX[0], INDEX[1], INDEX[2]} | before_last);
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
