// The cyclic redundancy check (CRC) of each block, <$ core.code.crc() $>: what remains of its information bits
// after division by the polynomial. Latency: none.
//
// The CRC is linear, so each bit of a remainder is the parity of some bits of the message, inverted
// where the start value leaves a 1. A block passes if its <$ core.code.crc().width() $> bits are 0.
`timescale 1ns / 1ps
`default_nettype none
module pcm_syndromes (
  input  wire <$ "{:8}"|format("[{}:0]"|format(layout.message_bits - 1)) $> message,   // the information bits of all blocks, with each mutual bit once
  output wire <$ "{:8}"|format("[{}:0]"|format(layout.checks.len() - 1)) $> syndromes  // the remainders, block 0 lowest
);
<%- for check in layout.checks %>
  assign syndromes[<$ loop.index0 $>] = <% if check.inverted %>~<% endif %>^(message & <$ check.mask $>);
<%- endfor %>
endmodule
`default_nettype wire
`resetall
