// What the decoder does in each of the <$ rom.rows.len() - 1 $> steps <% if has_modes %>of its modes, each at {mode, index}<% else %>of a frame, compiled from the code<% endif %>. Latency: 2 cycles.
//
// The columns of the table are the outputs, in order. The ranges are bits of the code with its blocks
// interleaved. The second register lets the table be a block RAM.
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_program (
  input  wire       clk,
  input  wire       rst,            // synchronous, active high
  input  wire       run,            // without it, the outputs say to wait
  input  wire <$ "{:5}"|format("[{}:0]"|format(step_bits - 1)) $> step,           // the row to give
  output wire [1:0] operation,      // this and the next eight are as in pcm_list_engine
  output wire       reads_channel,
  output wire       skips_left,
  output wire [<$ layout.stage_bits() - 1 $>:0] stage,
  output wire [<$ layout.chunk_bits() - 1 $>:0] chunk,
  output wire [2:0] leaf,
  output wire       takes_signs,
  output wire       takes_sorted,
  output wire [<$ layout.stage_bits() - 1 $>:0] climb,
  output wire       is_halved,      // the node's parent is not the root, but the root's left child
  output wire       drops,          // this is the frame's last read of the channel
  output wire [<$ index_bits - 1 $>:0] index           // in the history, of the leaf that a g or the end settles
);
  reg [<$ width - 1 $>:0] row, issued;
  reg        row_valid;

  assign {operation, reads_channel, skips_left, stage, chunk, leaf, takes_signs, takes_sorted, climb, is_halved, drops,
          index} = issued;

  always @(posedge clk) begin
    row_valid <= run && !rst;
    issued    <= row_valid && !rst ? row : <$ width $>'d0;
  end

<$ rom $>
endmodule
`default_nettype wire
`resetall
