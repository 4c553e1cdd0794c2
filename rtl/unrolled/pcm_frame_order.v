// Sorts bit planes from the order of transmission into the tree's. This is wiring only.
//
// Position i of block b goes to bit BLOCKS*i + b of its plane. With the blocks interleaved, every
// node of the tree splits a plane into halves, and works on all blocks at once.
`timescale 1ns / 1ps
`default_nettype none
module pcm_frame_order #(
  parameter integer N        = 16,   // 1024 at most
  parameter integer BLOCKS   = 2,
  parameter integer PLANES   = 5,
  parameter [0:0]   REVERSED = 1'b1  // a block is sent in bit-reversed order
) (
  input  wire [PLANES*BLOCKS*N-1:0] sent,
  output wire [PLANES*BLOCKS*N-1:0] sorted
);
  localparam integer SPARE_BITS = 10 - $clog2(N);

  function automatic [PLANES*BLOCKS*N-1:0] sort(input [PLANES*BLOCKS*N-1:0] planes);
    integer i, row;  // a row is one plane of one block
    for (i = 0; i < N; i = i + 1) begin
      for (row = 0; row < PLANES * BLOCKS; row = row + 1) begin
        sort[(row / BLOCKS * N + i) * BLOCKS + row % BLOCKS] = planes[row * N + (REVERSED
          ? {22'd0, i[0], i[1], i[2], i[3], i[4], i[5], i[6], i[7], i[8], i[9]} >> SPARE_BITS : i)];
      end
    end
  endfunction

  assign sorted = sort(sent);
endmodule
`default_nettype wire
`resetall
