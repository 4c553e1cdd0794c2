<% for line in purpose -%>
// <$ line $>
<% endfor -%>
`timescale 1ns / 1ps
`default_nettype none
module pcm_<$ name $> (
  input  wire        clk,
  input  wire        enable,
  input  wire <$ "{:6}"|format(crate::hdl::verilog::range(self.address_bits())) $> address,
  output reg  <$ "{:6}"|format(crate::hdl::verilog::range(self.width.clone())) $> value   // a cycle later
);
  reg [<$ width - 1 $>:0] rom [0:<$ values.len() - 1 $>];

  always @(posedge clk) if (enable) value <= rom[address];

  initial begin
<%- for line in self.lines() %>
    <$ line $>
<%- endfor %>
  end
endmodule
`default_nettype wire
`resetall
