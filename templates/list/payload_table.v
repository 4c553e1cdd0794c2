// Where each payload bit is: whether it is the frame's last, its leaf, and the bits of that leaf's codeword whose
// parity it is, which undoes the polar transform. Latency: 1 cycle.
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_payload_table (
  input  wire clk,
  input  wire enable,  // while it is low, `row` holds still
  input  wire [<$ rom.address_bits - 1 $>:0] payload_bit,
  output reg  [<$ width - 1 $>:0] row
);
<$ rom $>
endmodule
`default_nettype wire
`resetall
