// x = u F^(kron n) for each block of a frame, WIDTH coded bits a cycle. Latency: 2 cycles.
//
// Bit j of x is the xor of every u[i] whose index has all the ones of j. With u cut into rows of
// WIDTH bits, beat j is thus the short transform of the xor of the rows whose number has all the
// ones of j. So the codeword is never stored, and the frozen bits of u cost nothing.
`timescale 1ns / 1ps
`default_nettype none
module pcm_polar_transform #(
  parameter integer N      = 256,
  parameter integer BLOCKS = 2,
  parameter integer WIDTH  = 16  // a power of two that divides BLOCKS * N
) (
  input  wire                clk,
  input  wire                rst,
  input  wire [BLOCKS*N-1:0] u,
  input  wire                u_tag,  // goes with each beat of the frame
  input  wire                u_valid,
  output wire                u_ready,
  output wire [WIDTH-1:0]    x,
  output reg                 x_tag,
  output reg                 x_last,
  output reg                 x_valid,
  input  wire                x_ready
);
  localparam integer LAST_BEAT = BLOCKS * N / WIDTH - 1;
  localparam integer BEAT_BITS = LAST_BEAT > 0 ? $clog2(LAST_BEAT + 1) : 1;
  localparam integer SPAN      = WIDTH < N ? WIDTH : N;  // of the short transform
  localparam integer LEVELS    = $clog2(SPAN);
  localparam integer IN_BLOCK  = N / SPAN - 1;           // the bits of a row's number within its block

  function automatic [WIDTH-1:0] sum_of_rows(input [BLOCKS*N-1:0] rows, input [BEAT_BITS-1:0] number);
    integer r;
    begin
      sum_of_rows = 0;
      for (r = 0; r <= LAST_BEAT; r = r + 1) begin
        if ((r[BEAT_BITS-1:0] & (number | ~IN_BLOCK[BEAT_BITS-1:0])) == number) begin
          sum_of_rows = sum_of_rows ^ rows[r*WIDTH +: WIDTH];
        end
      end
    end
  endfunction

  reg  [BLOCKS*N-1:0]  held;
  reg                  held_tag, held_valid;
  reg  [BEAT_BITS-1:0] beat;
  reg  [WIDTH-1:0]     sum;
  wire                 ends_frame = LAST_BEAT == 0 || beat == LAST_BEAT[BEAT_BITS-1:0];

  assign u_ready = x_ready && (!held_valid || ends_frame);

  always @(posedge clk) begin
    if (u_ready) held_valid <= u_valid;
    if (u_ready && u_valid) begin
      held     <= u;
      held_tag <= u_tag;
    end
    if (x_ready) x_valid <= held_valid;
    if (x_ready && held_valid) begin
      sum    <= sum_of_rows(held, beat);
      x_tag  <= held_tag;
      x_last <= ends_frame;
      beat   <= ends_frame ? {BEAT_BITS{1'b0}} : beat + 1'b1;
    end
    if (rst) begin
      held_valid <= 1'b0;
      x_valid    <= 1'b0;
      beat       <= {BEAT_BITS{1'b0}};
    end
  end

  genvar level;
  generate
    for (level = 0; level < LEVELS; level = level + 1) begin : gen_level
      localparam integer     HALF  = 1 << level;
      localparam [WIDTH-1:0] LOWER = {WIDTH/HALF/2{{HALF{1'b0}}, {HALF{1'b1}}}};

      wire [WIDTH-1:0] in;
      wire [WIDTH-1:0] out = in ^ ((in >> HALF) & LOWER);

      if (level == 0) begin : gen_first
        assign in = sum;
      end else begin : gen_next
        assign in = gen_level[level-1].out;
      end
    end
  endgenerate

  assign x = gen_level[LEVELS-1].out;
endmodule
`default_nettype wire
`resetall
