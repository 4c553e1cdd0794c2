// What the decoder does in each of the <$ rom.rows.len() $> steps <% if has_modes %>of its modes, each at {mode, index}<% else %>of a frame, compiled from the code<% endif %>.
// Latency: 1 cycle from `next_step`<% if is_interleaved %> to stage 0, and one more to each later stage<% endif %>.
//
// The columns of the table are the outputs, in order. A range such as 0..7 names a node by its
// positions in a block, and to close a node is to pass its codeword up the tree. A free node has no
// frozen or mutual position, so the signs of its LLRs are its codeword.
`timescale 1ns / 1ps
`default_nettype none
module pcm_fast_program (
  input  wire       clk,
  input  wire <$ "{:5}"|format("[{}:0]"|format(step_bits - 1)) $> next_step,        // the step of the next cycle
<%- for column in columns %>
  output wire <$ "{:5}"|format(column.range()) $> <$ "{:16}"|format(column.port(*loop.last)) $>  // <% if is_interleaved %>stage <$ column.stage $>: <% endif %><$ column.meaning $>
<%- endfor %>
);
  reg [<$ width - 1 $>:0] row;
<%- for column in columns %><% if column.stage > 0 %>
  wire <$ "{:5}"|format(column.range()) $> <$ column.in_table() $>;
<%- endif %><% endfor %>

  assign <$ outputs $> = row;
<%- for column in columns %><% if column.stage > 0 %>

  pcm_delay_registers #(
    .WIDTH (<$ column.width $>),
    .CYCLES(<$ column.stage $>)
  ) u_<$ column.name $> (
    .clk(clk),
    .d  (<$ column.in_table() $>),
    .q  (<$ column.name $>)
  );
<%- endif %><% endfor %>

<$ rom $>
endmodule
`default_nettype wire
`resetall
