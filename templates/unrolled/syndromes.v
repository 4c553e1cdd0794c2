// What remains of each block after division by the CRC polynomial, <$ core.code.crc() $>. Combinational.
//
// The CRC is linear, so each bit of a remainder is the parity of some bits of the message, inverted
// where the start value leaves a 1. A block passes if its <$ core.code.crc().width() $> bits are 0. Block 0 is lowest.
`timescale 1ns / 1ps
`default_nettype none
module pcm_syndromes (
  input  wire [<$ layout.message_bits - 1 $>:0] message,
  output wire [<$ layout.checks.len() - 1 $>:0] syndromes
);
<%- for check in layout.checks %>
  assign syndromes[<$ loop.index0 $>] = <% if check.inverted %>~<% endif %>^(message & <$ check.mask $>);
<%- endfor %>
endmodule
`default_nettype wire
`resetall
