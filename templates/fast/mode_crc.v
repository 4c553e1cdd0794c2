// Checks one block's cyclic redundancy check (CRC) all at once, in any mode. Latency: <% if is_registered %>1 cycle<% else %>none<% endif %>.
//
// A CRC is linear, so each bit of its remainder is the parity of a fixed set of the message's bits. Zeros before a
// message change no parity, so modes with the same CRC share those sets, and only expect different values.
`timescale 1ns / 1ps
`default_nettype none
module pcm_fast_crc (
<%- if is_registered %>
  input  wire          clk,
<%- endif %>
  input  wire <$ "{:8}"|format("[{}:0]"|format(mode_bits - 1)) $> mode,   // of the block
  input  wire <$ "{:8}"|format("[{}:0]"|format(width - 1)) $> bits,   // from pcm_fast_bits
  output wire          passes  // the CRC holds
);
  wire unused_frozen = ^bits;
<% for network in networks %>
<%- let index = loop.index0 %>
  // For <$ network.crc $>. Every message ends in the top bit.
  wire [<$ network.length - 1 $>:0] message_<$ index $> =<$ network.message $>;
  wire [<$ network.checks.len() - 1 $>:0] parities_<$ index $>;
<% for check in network.checks %>
  assign parities_<$ index $>[<$ loop.index0 $>] = ^(message_<$ index $> & <$ check.mask $>);
<%- endfor %>
<%- if is_registered %>

  reg [<$ network.checks.len() - 1 $>:0] held_<$ index $>;

  always @(posedge clk) held_<$ index $> <= parities_<$ index $>;
<%- endif %>
<% endfor %>
  assign passes =<$ passes $>;
endmodule
`default_nettype wire
`resetall
