// A register that synthesis does not merge with its twins, so that each can lie near its loads.
// Latency: 1 cycle.
`timescale 1ns / 1ps
`default_nettype none
(* keep_hierarchy = "yes" *)
module pcm_list_copy (
  input  wire clk,
  input  wire in,
  output reg  out
);
  always @(posedge clk) out <= in;
endmodule
`default_nettype wire
`resetall
