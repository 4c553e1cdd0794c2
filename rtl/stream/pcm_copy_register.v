// A register that synthesis does not merge with its twins, so that each can lie near its loads.
// Latency: 1 cycle.
`timescale 1ns / 1ps
`default_nettype none
(* keep_hierarchy = "yes" *)
module pcm_copy_register (
  input  wire clk,
  input  wire d,
  output reg  q
);
  always @(posedge clk) q <= d;
endmodule
`default_nettype wire
`resetall
