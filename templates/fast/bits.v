// The decided bits of one block, without the bytes that are all frozen. Latency: 1 cycle.
// A node's bits are taken from its codeword in the step that passes that codeword up the tree.
`timescale 1ns / 1ps
`default_nettype none
module pcm_fast_bits (
  input  wire clk,
  input  wire [<$ step_bits - 1 $>:0] step,
  input  wire [7:0] leaf_8,
<%- for size in free_sizes %>
  input  wire [<$ size - 1 $>:0] free_<$ size $>,
<%- endfor %>
  output reg  [<$ width - 1 $>:0] bits
);
  wire [7:0] leaf_8_bits;
  pcm_fast_transform #(.SIZE(8)) u_leaf_8 (.codeword(leaf_8), .bits(leaf_8_bits));
<% for size in free_sizes %>
  wire [<$ size - 1 $>:0] free_<$ size $>_bits;
  pcm_fast_transform #(.SIZE(<$ size $>)) u_free_<$ size $> (.codeword(free_<$ size $>), .bits(free_<$ size $>_bits));
<% endfor %>
  always @(posedge clk) begin
<%- for write in writes %>
    if (step == <$ step_bits $>'d<$ write.step $>) bits[<$ write.place $> +: <$ write.size $>] <= <$ write.source $>_<$ write.size $>_bits;  // <$ write.first $>..<$ write.first + write.size - 1 $>
<%- endfor %>
  end
endmodule
`default_nettype wire
`resetall
