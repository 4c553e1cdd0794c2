// Spreads a payload of mode <$ mode $> over its blocks, <$ code.blocks() $> x (<$ code.n() $>, <$ code.k() $>). Latency: none.
`timescale 1ns / 1ps
`default_nettype none
module pcm_encoder_mode_<$ mode $> (
  input  wire [<$ code.payload_bits() - 1 $>:0] payload,
  output wire [<$ code.blocks() * longest - 1 $>:0] padded   // each block in the lowest of <$ longest $> bits, block 0 lowest
);
  localparam integer N = <$ code.n() $>;

  wire [<$ code.message_bits() - 1 $>:0] u;
<% include "encoder/blocks.v" %>
<%- for block in 0..code.blocks() %>
  assign padded[<$ block * longest $> +: <$ longest $>] = <% if longest > code.n() %>{<$ longest - code.n() $>'d0, u[<$ block $>*N +: N]}<% else %>u[<$ block $>*N +: N]<% endif %>;
<%- endfor %>
endmodule
`default_nettype wire
`resetall
