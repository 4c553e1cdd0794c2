// Counts through the STEPS steps of a frame, one a cycle.
//
// The first HEAD steps need only the top of the tree, which the last HEAD steps leave idle. So the
// program runs them there too, and if the next frame was in by then, it starts at step HEAD.
// Step 0 waits for a frame and step HEAD for room in the output; repeating either does no harm.
`timescale 1ns / 1ps
`default_nettype none
module pcm_fast_sequencer #(
  parameter integer STEPS     = 12,
  parameter integer HEAD      = 2,
  parameter integer LAST_READ = 5    // no later step needs the channel; HEAD <= LAST_READ < STEPS - HEAD
) (
  input  wire                     clk,
  input  wire                     rst,
  input  wire                     frame_ready,
  output wire                     drop_frame,
  output reg  [$clog2(STEPS)-1:0] step,
  output wire [$clog2(STEPS)-1:0] next_step,
  output reg                      result_valid,
  input  wire                     result_ready,
  output wire                     busy,
  output wire                     done
);
  localparam integer BITS = $clog2(STEPS);
  localparam integer LAST = STEPS - 1;
  localparam integer TAIL = STEPS - HEAD;

  reg  had_frame;
  wire head_start = step == TAIL[BITS-1:0] ? frame_ready : had_frame;
  wire waiting    = step == {BITS{1'b0}} && !frame_ready || step == HEAD[BITS-1:0] && result_valid && !result_ready;

  wire [BITS-1:0] first_step = head_start ? HEAD[BITS-1:0] : {BITS{1'b0}};

  assign busy       = !waiting;
  assign done       = step == LAST[BITS-1:0];
  assign drop_frame = step == LAST_READ[BITS-1:0] && !waiting;
  assign next_step  = rst ? {BITS{1'b0}} : waiting ? step : done ? first_step : step + 1'b1;

  always @(posedge clk) begin
    step         <= next_step;
    had_frame    <= head_start;
    result_valid <= done || result_valid && !result_ready;
    if (rst) result_valid <= 1'b0;
  end
endmodule
`default_nettype wire
`resetall
