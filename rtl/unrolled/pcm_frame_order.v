// Sorts a frame's LLRs from the order in which they were sent into that of the tree. This is wiring
// only, with no latency.
//
// The LLRs (log-likelihood ratios) are bit planes: plane p holds bit p of every LLR of the frame.
// Position i of block b goes to bit BLOCKS*i + b of its plane. With the blocks interleaved like
// this, every node of the tree splits a plane into halves, and works on all blocks at once.
`timescale 1ns / 1ps
`default_nettype none
module pcm_frame_order #(
  parameter integer N        = 16,   // positions in a block
  parameter integer BLOCKS   = 2,    // blocks in a frame
  parameter integer PLANES   = 5,    // bits of an LLR
  parameter [0:0]   REVERSED = 1'b1  // a block is sent in bit-reversed order
) (
  input  wire [PLANES*BLOCKS*N-1:0] sent,   // in each plane, block after block as they were sent
  output wire [PLANES*BLOCKS*N-1:0] sorted  // in each plane, position after position
);
  // No module has these names, so every tool stops at a broken rule and prints it.
  generate
    if (N > 1024 || N != 1 << $clog2(N)) begin : gen_check_n
      N_must_be_a_power_of_two_and_at_most_1024 u_error ();
    end else if (BLOCKS < 1) begin : gen_check_blocks
      BLOCKS_must_be_at_least_1 u_error ();
    end else if (PLANES < 1) begin : gen_check_planes
      PLANES_must_be_at_least_1 u_error ();
    end
  endgenerate

  localparam integer SPARE_BITS = 10 - $clog2(N);

  // The concatenation reverses ten bits of i, and the shift drops those that N does not need.
  function automatic [PLANES*BLOCKS*N-1:0] sort(input [PLANES*BLOCKS*N-1:0] planes);
    integer i, row;  // a row is one plane of one block
    for (i = 0; i < N; i = i + 1) begin
      for (row = 0; row < PLANES * BLOCKS; row = row + 1) begin
        sort[(row / BLOCKS * N + i) * BLOCKS + row % BLOCKS] = planes[row * N + (REVERSED
          ? $signed({22'd0, i[0], i[1], i[2], i[3], i[4], i[5], i[6], i[7], i[8], i[9]}) >>> SPARE_BITS : i)];
      end
    end
  endfunction

  assign sorted = sort(sent);
endmodule
`default_nettype wire
`resetall
