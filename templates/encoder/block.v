// One block before the polar transform: the data bits and their cyclic redundancy check (CRC) at the
// positions that carry information, and zeros at the others, which are called frozen. Latency: none.
<%- if reversed %>
//
// The coded bits are sent in bit-reversed order. Reordering before the transform gives the same
// result as reordering after it, so it is done here, where it is only wiring.
<%- endif %>
`timescale 1ns / 1ps
`default_nettype none
module pcm_<$ name $> (
  input  wire <$ "{:8}"|format("[{}:0]"|format(data_bits - 1)) $> data,  // bit 0 goes to the lowest position
  output wire <$ "{:8}"|format("[{}:0]"|format(code.n() - 1)) $> u      // the whole block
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
