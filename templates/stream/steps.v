// <$ purpose $>
<%- let mode_bits = self.mode_bits() %>
<%- if mode_bits > 0 %>
// Each mode has its own, and a step's address is {mode, index}. Latency: 2 cycles from a mode to its first step.
<%- else %>
// It starts again after its last step, which is the table's default. Latency: 1 cycle after a reset.
<%- endif %>
`timescale 1ns / 1ps
`default_nettype none
module pcm_<$ name $> (
  input  wire          clk,
  input  wire          rst,       // synchronous, active high
<%- if mode_bits > 0 %>
  input  wire [<$ mode_bits - 1 $>:0]    mode,      // of the next frame
  input  wire          mode_valid,
  output wire          mode_ready,
<%- endif %>
  input  wire          next,      // the step is done
<%- for field in fields %>
  output wire <$ field.range() $> <$ "{:10}"|format("{},"|format(field.name)) $> // <$ field.meaning $>
<%- endfor %>
  output reg           valid      // the signals above are those of a step
);
<%- if mode_bits > 0 %>
  reg        is_running;
  reg  [<$ mode_bits - 1 $>:0] running_mode;
  reg  [<$ addresses.index_bits - 1 $>:0] index;
  wire [<$ rom.address_bits - 1 $>:0] upcoming = {running_mode, index};
  wire [<$ addresses.index_bits - 1 $>:0] last_index =<$ self.last_index() $>;
<%- else %>
  reg  [<$ rom.address_bits - 1 $>:0] upcoming;
<%- endif %>
  reg  [<$ self.width() - 1 $>:0] step;
  wire loads = next || !valid;

  assign {<$ self.names() $>} = step;

<$ rom $>
<% if mode_bits > 0 %>
  assign mode_ready = !is_running || (loads && index == last_index);

  always @(posedge clk) begin
    if (loads) {valid, index} <= {is_running, index + 1'b1};
    if (mode_ready) {is_running, running_mode, index} <= {mode_valid, mode, <$ addresses.index_bits $>'d0};
    if (rst) {valid, is_running} <= 2'b00;
  end
<%- else %>
  always @(posedge clk) begin
    valid <= !rst;
    if (loads) upcoming <= upcoming == <$ rom.address_bits $>'d<$ rom.rows.len() - 1 $> ? <$ rom.address_bits $>'d0 : upcoming + 1'b1;
    if (rst) upcoming <= <$ rom.address_bits $>'d0;
  end
<%- endif %>
endmodule
`default_nettype wire
`resetall
