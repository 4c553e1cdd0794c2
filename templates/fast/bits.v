// Keeps the decided bits of one block, but not the groups of eight that are all frozen.
// Latency: 1 cycle<% if results > 1 %> for a write, and 1 for a read. It has places for <$ results $> frames<% endif %>.
//
// The tree works with codewords. In the step that passes a node's codeword up the tree, the polar
// transform turns it back into the node's bits, and they are stored.
`timescale 1ns / 1ps
`default_nettype none
module pcm_fast_bits (
  input  wire          clk,
  input  wire <$ "{:8}"|format("[{}:0]"|format(addresses.bits() - 1)) $> step,       // the step of the program
<%- if results > 1 %>
  input  wire [<$ self::bits_for(results.clone()) - 1 $>:0]    write_result,  // the place of that step's frame
  input  wire [<$ self::bits_for(results.clone()) - 1 $>:0]    read_result,   // the place that `bits` shows
<%- endif %>
  input  wire [7:0]    leaf_8,     // the codeword of the node of eight that has just ended
<%- for size in free_sizes %>
  input  wire <$ "{:8}"|format("[{}:0]"|format(size - 1)) $> <$ "{:10}"|format("free_{},"|format(size)) $>  // that of a free node of <$ size $>, which is decided on the way up
<%- endfor %>
  output reg  <$ "{:8}"|format("[{}:0]"|format(width - 1)) $> bits        // the comments below give their positions
);
  wire [7:0] leaf_8_bits;

  pcm_fast_transform #(
    .SIZE(8)
  ) u_leaf_8 (
    .codeword(leaf_8),
    .bits    (leaf_8_bits)
  );
<% for size in free_sizes %>
  wire [<$ size - 1 $>:0] free_<$ size $>_bits;

  pcm_fast_transform #(
    .SIZE(<$ size $>)
  ) u_free_<$ size $> (
    .codeword(free_<$ size $>),
    .bits    (free_<$ size $>_bits)
  );
<% endfor %>
<%- if results > 1 %>
<%- for store in stores %>
  wire [<$ store.size - 1 $>:0] <$ store.name() $>;

  pcm_ram #(
    .WIDTH(<$ store.size $>),
    .DEPTH(<$ results $>)
  ) u_<$ store.name() $> (
    .clk          (clk),
    .write        (<$ store.enable(addresses) $>),
    .write_address(write_result),
    .write_data   (<$ store.source $>_<$ store.size $>_bits),
    .read         (1'b1),
    .read_address (read_result),
    .read_data    (<$ store.name() $>)
  );
<% endfor %>
  always @(posedge clk) begin
<%- for store in stores %>
    bits[<$ store.place $> +: <$ store.size $>] <= <$ store.name() $>;  // <$ store.positions(addresses) $>
<%- endfor %>
  end
<%- else %>
  always @(posedge clk) begin
<%- for store in stores %>
    if (<$ store.enable(addresses) $>) bits[<$ store.place $> +: <$ store.size $>] <= <$ store.source $>_<$ store.size $>_bits;  // <$ store.positions(addresses) $>
<%- endfor %>
  end
<%- endif %>
endmodule
`default_nettype wire
`resetall
