// What the decoder does in each of the <$ rows.len() $> steps of a frame, compiled from the code. Latency: 1 cycle.
// The columns of the table are the outputs, in order. Ranges are positions in a block.
`timescale 1ns / 1ps
`default_nettype none
module pcm_fast_program (
  input  wire       clk,
  input  wire [<$ step_bits - 1 $>:0] next_step,
<%- for column in columns %>
  output wire <$ "{:5}"|format(column.range()) $> <$ "{:16}"|format(column.port(*loop.last)) $>  // <$ column.meaning $>
<%- endfor %>
);
  reg [<$ width - 1 $>:0] row;

  assign <$ outputs $> = row;

  always @(posedge clk) begin
    (* rom_style = "logic" *)
    case (next_step)
<%- for row in rows %>
      <$ "{:8}"|format(row.label) $> row <= <$ width $>'b<$ row.digits $>;  // <$ row.comment $>
<%- endfor %>
    endcase
  end
endmodule
`default_nettype wire
`resetall
