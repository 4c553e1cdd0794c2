// The vector u of one block: the data bits and their CRC at the information positions, and zeros
// at the frozen ones. Combinational.
<%- if reversed %>
//
// u comes out in bit-reversed order. The permutation commutes with the polar transform, so the coded
// bits then leave that in the order in which they are sent.
<%- endif %>
`timescale 1ns / 1ps
`default_nettype none
module pcm_encoder_block (
  input  wire [<$ data_bits - 1 $>:0] data,  // bit 0 has the lowest position
  output wire [<$ code.n() - 1 $>:0] u
);
<%- if !checks.is_empty() %>
  // The CRC (<$ code.crc() $>, start value <$ code.crc_init() $>) is linear, so each check bit is the parity of some
  // data bits. check[0] is the highest power.
  wire [<$ checks.len() - 1 $>:0] check;
<% for check in checks %>
  assign check[<$ loop.index0 $>] = <% if check.inverted %>~<% endif %>^(data & <$ check.mask $>);
<%- endfor %>
<% endif %>
  assign u = <$ u $>;
endmodule
`default_nettype wire
`resetall
