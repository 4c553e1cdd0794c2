// Counts through the steps of a frame, one a cycle. Latency: STEPS cycles to `result_valid`, if
// nothing waits.
//
// The first HEAD steps need only the top of the tree, which the last HEAD steps leave idle. So the
// program runs them there too, and if the next frame had arrived by then, it starts at step HEAD.
// Step 0 waits for a frame, and step HEAD for room in the output. Repeating either does no harm.
`timescale 1ns / 1ps
`default_nettype none
module pcm_fast_sequencer #(
  parameter integer STEPS     = 12,  // steps of a frame
  parameter integer HEAD      = 2,   // steps that overlap the end of the frame before
  parameter integer LAST_READ = 5    // no later step reads the channel memory
) (
  input  wire                     clk,
  input  wire                     rst,           // synchronous, active high
  input  wire                     frame_ready,   // the channel memory holds a whole frame
  output wire                     drop_frame,    // that frame has had its last read
  output reg  [$clog2(STEPS)-1:0] step,          // the step of this cycle
  output wire [$clog2(STEPS)-1:0] next_step,     // that of the next cycle, so that the program can be read ahead
  output reg                      result_valid,  // the decoded frame is on offer
  input  wire                     result_ready,  // it is taken
  output wire                     busy,          // high in each cycle spent decoding
  output wire                     done           // high in a frame's last such cycle
);
  // No module has these names, so every tool stops at a broken rule and prints it.
  generate
    if (STEPS < 2) begin : gen_check_steps
      STEPS_must_be_at_least_2 u_error ();
    end else if (HEAD < 0 || HEAD > LAST_READ) begin : gen_check_head
      HEAD_must_be_from_0_to_LAST_READ u_error ();
    end else if (LAST_READ >= STEPS - HEAD) begin : gen_check_last_read
      LAST_READ_must_be_below_STEPS_minus_HEAD u_error ();
    end
  endgenerate

  localparam integer BITS = $clog2(STEPS);
  localparam integer LAST = STEPS - 1;
  localparam integer TAIL = STEPS - HEAD;  // the first step that also works on the next frame

  reg  had_frame;  // the next frame was whole at step TAIL
  wire head_start = step == TAIL[BITS-1:0] ? frame_ready : had_frame;
  wire waiting    = (step == {BITS{1'b0}} && !frame_ready)
                 || (step == HEAD[BITS-1:0] && result_valid && !result_ready);

  wire [BITS-1:0] first_step = head_start ? HEAD[BITS-1:0] : {BITS{1'b0}};

  assign busy       = !waiting;
  assign done       = step == LAST[BITS-1:0];
  assign drop_frame = step == LAST_READ[BITS-1:0] && !waiting;
  assign next_step  = rst ? {BITS{1'b0}} : waiting ? step : done ? first_step : step + 1'b1;

  always @(posedge clk) begin
    step         <= next_step;
    had_frame    <= head_start;
    result_valid <= done || (result_valid && !result_ready);
    if (rst) result_valid <= 1'b0;
  end
endmodule
`default_nettype wire
`resetall
