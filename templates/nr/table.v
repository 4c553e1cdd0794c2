<% for line in purpose -%>
// <$ line $>
<% endfor -%>
`timescale 1ns / 1ps
`default_nettype none
module pcm_<$ name $> (
  input  wire        clk,
<%- if rom.enable.is_some() %>
  input  wire        enable,   // while it is low, `value` holds still
<%- endif %>
  input  wire <$ "{:6}"|format(crate::hdl::verilog::range(self.rom.address_bits.clone())) $> address,
  output reg  <$ "{:6}"|format(crate::hdl::verilog::range(self.width.clone())) $> value     // a cycle later
);
<$ rom $>
endmodule
`default_nettype wire
`resetall
