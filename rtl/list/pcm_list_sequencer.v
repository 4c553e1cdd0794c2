// Counts through the steps of a frame, one a cycle.
//
// Nothing behind it can stall, so a frame starts only when its result is sure to find room: the history
// holds two frames, from their first step until their payload is taken.
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_sequencer #(
  parameter integer STEPS = 20  // the most that a frame has
) (
  input  wire                     clk,
  input  wire                     rst,
  input  wire [$clog2(STEPS)-1:0] last_step,  // of this frame; never 0
  input  wire                     frame_ready,
  input  wire                     result_taken,
  output reg  [$clog2(STEPS)-1:0] step,
  output wire                     busy,  // `step` is run
  output wire                     done
);
  localparam integer BITS = $clog2(STEPS);

  reg        running;
  reg  [1:0] frames;  // in the history
  wire       starts = !running && frame_ready && !frames[1];

  generate
    if (STEPS < 2) begin : gen_check
      STEPS_must_be_at_least_2 u_error ();
    end
  endgenerate

  assign busy = running || starts;
  assign done = step == last_step;

  always @(posedge clk) begin
    if (busy) step <= done ? {BITS{1'b0}} : step + 1'b1;
    running <= busy && !done;
    frames  <= frames + {1'b0, starts} - {1'b0, result_taken};
    if (rst) begin
      step    <= {BITS{1'b0}};
      running <= 1'b0;
      frames  <= 2'd0;
    end
  end
endmodule
`default_nettype wire
`resetall
