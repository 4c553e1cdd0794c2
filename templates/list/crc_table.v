// For each leaf, the bits of a block's codeword that flip each of the <$ crc_bits $> bits of its CRC remainder,
// lowest power first. The ranges are bits of the code with its blocks interleaved. Latency: 1 cycle.
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_crc_table (
  input  wire clk,
  input  wire [<$ rom.address_bits - 1 $>:0] leaf_index,
  output reg  [<$ width - 1 $>:0] masks
);
<$ rom $>
endmodule
`default_nettype wire
`resetall
