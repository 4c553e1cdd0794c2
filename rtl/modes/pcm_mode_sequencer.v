// Counts through the program of each frame's mode, a step a cycle, for a fast decoder with one frame in flight.
// Latency: that mode's STEPS to `result_valid`.
//
// A step is known by {mode, index}. Step 0 of every mode does nothing, and waits for a frame and for room in the output.
`timescale 1ns / 1ps
`default_nettype none
module pcm_mode_sequencer #(
  parameter integer        MODES      = 2,               // codes that the core has
  parameter [32*MODES-1:0] STEPS      = {32'd9, 32'd7},  // in the program of each, mode 0 lowest
  parameter [32*MODES-1:0] LAST_READS = {32'd3, 32'd2},  // no later step of it reads the channel memory
  parameter integer        INDEX_BITS = 4,               // enough to count the steps
  parameter integer        MODE_BITS  = $clog2(MODES)
) (
  input  wire                            clk,
  input  wire                            rst,           // synchronous, active high
  input  wire [MODE_BITS-1:0]            mode,          // of the frame that is decoded, until `done`
  input  wire                            frame_ready,   // the channel memory holds a whole frame
  output wire                            drop_frame,    // that frame has had its last read
  output wire [MODE_BITS+INDEX_BITS-1:0] step,          // the step of this cycle
  output wire [MODE_BITS+INDEX_BITS-1:0] next_step,     // that of the next cycle, so that the program can be read ahead
  output reg                             result_valid,  // the decoded frame is on offer
  input  wire                            result_ready,  // it is taken
  output wire                            busy,          // high in each cycle spent decoding
  output wire                            done           // high in a frame's last such cycle
);
  // No module has this name, so every tool stops here if the rule is broken, and prints it.
  generate
    if (INDEX_BITS < 2) begin : gen_check_index_bits
      INDEX_BITS_must_be_at_least_2 u_error ();
    end
  endgenerate

  reg  [INDEX_BITS-1:0] index;
  wire [INDEX_BITS-1:0] next_index = rst || done || !busy ? {INDEX_BITS{1'b0}} : index + 1'b1;
  wire [32*MODES-1:0]   last_steps = STEPS - {MODES{32'd1}};

  assign busy       = index != 0 || (frame_ready && (!result_valid || result_ready));
  assign done       = index == last_steps[32*mode +: INDEX_BITS];
  assign drop_frame = index == LAST_READS[32*mode +: INDEX_BITS];
  assign step       = {mode, index};
  assign next_step  = {mode, next_index};

  always @(posedge clk) begin
    index        <= next_index;
    result_valid <= done || (result_valid && !result_ready);
    if (rst) result_valid <= 1'b0;
  end
endmodule
`default_nettype wire
`resetall
