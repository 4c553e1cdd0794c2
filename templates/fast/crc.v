// Checks one block's CRC (<$ crc $>) on the output of pcm_fast_bits, all at once. No register.
// A CRC is linear, so it holds if each of a few sets of bits has the right parity.
`timescale 1ns / 1ps
`default_nettype none
module pcm_fast_crc (
  input  wire [<$ width - 1 $>:0] bits,
  output wire passes
);
  wire [<$ checks.len() - 1 $>:0] parities;
<% for check in checks %>
  assign parities[<$ loop.index0 $>] = ^(bits & <$ check.mask $>);
<%- endfor %>

  assign passes = parities == <$ checks.len() $>'h<$ "{:x}"|format(expected) $>;
endmodule
`default_nettype wire
`resetall
