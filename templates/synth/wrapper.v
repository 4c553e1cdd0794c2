// Puts a register on every port of <$ design.top $> and needs three pins, however wide the ports are.
// The inputs come from a shift register, and the outputs are folded into another.
`timescale 1ns / 1ps
`default_nettype none
module <$ self::WRAPPER $> (
  input  wire clk,
  input  wire serial_in,
  output wire serial_out
);
  localparam integer INPUTS  = <$ design.port_bits(true) $>;
  localparam integer OUTPUTS = <$ design.port_bits(false) $>;

  reg  [INPUTS-1:0]  inputs;
  wire [OUTPUTS-1:0] outputs;
  reg  [OUTPUTS-1:0] outputs_q, folded;

  always @(posedge clk) begin
    inputs    <= {inputs[INPUTS-2:0], serial_in};
    outputs_q <= outputs;
    folded    <= (folded << 1) ^ outputs_q;
  end
  assign serial_out = folded[OUTPUTS-1];

  // The boundary stays, so that no logic of the core is merged with the wrapper's.
  (* keep_hierarchy *)
  <$ design.top $> u_core (
    .aclk(clk)
    <%- for (port, lowest) in slices %>,
    .<$ port.name $>(<% if port.is_input %>inputs<% else %>outputs<% endif %>[<$ lowest $> +: <$ port.width $>])
    <%- endfor %>
  );
endmodule
`resetall
