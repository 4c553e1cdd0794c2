// What the decoder does in each of the <$ rom.rows.len() - 1 $> steps <% if has_modes %>of its modes, each at {mode, index}<% else %>of a frame, compiled from the code<% endif %>. Latency: 2 cycles.
//
// The columns of the table are the outputs, in order; pcm_list_engine explains them. The ranges are
// bits of the code with its blocks interleaved. The second register lets the table be a block RAM.
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_program (
  input  wire       clk,
  input  wire       rst,
  input  wire       run,  // without it, the outputs say to wait
  input  wire <$ "{:5}"|format("[{}:0]"|format(step_bits - 1)) $> step,
  output wire [1:0] operation,
  output wire [<$ layout.stage_bits() - 1 $>:0] stage,
  output wire [<$ layout.chunk_bits() - 1 $>:0] chunk,
  output wire [2:0] leaf,
  output wire       takes_signs,
  output wire       takes_sorted,
  output wire [<$ layout.stage_bits() - 1 $>:0] climb
);
  reg [<$ width - 1 $>:0] row, issued;
  reg        row_valid;

  assign {operation, stage, chunk, leaf, takes_signs, takes_sorted, climb} = issued;

  always @(posedge clk) begin
    row_valid <= run && !rst;
    issued    <= row_valid && !rst ? row : <$ width $>'d0;
  end

<$ rom $>
endmodule
`default_nettype wire
`resetall
