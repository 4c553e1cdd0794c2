// Checks one block's cyclic redundancy check (CRC), <$ crc $>, all at once. Latency: <% if is_registered %>1 cycle<% else %>none<% endif %>.
//
// A CRC is linear, so each bit of its remainder is the parity of a fixed set of the block's bits.
// The block passes if every one of these parities has the expected value.
`timescale 1ns / 1ps
`default_nettype none
module pcm_fast_crc (
<%- if is_registered %>
  input  wire          clk,
<%- endif %>
  input  wire <$ "{:8}"|format("[{}:0]"|format(width - 1)) $> bits,   // from pcm_fast_bits
  output wire          passes  // the CRC holds
);
  wire [<$ checks.len() - 1 $>:0] parities;
<% for check in checks %>
  assign parities[<$ loop.index0 $>] = ^(bits & <$ check.mask $>);
<%- endfor %>
<%- if is_registered %>

  reg [<$ checks.len() - 1 $>:0] held;

  always @(posedge clk) held <= parities;
<%- endif %>

  assign passes = <% if is_registered %>held<% else %>parities<% endif %> == <$ checks.len() $>'h<$ "{:x}"|format(expected) $>;
endmodule
`default_nettype wire
`resetall
