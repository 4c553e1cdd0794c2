// The polar transform, which turns the bits u of each block of a frame into its codeword
// x = u F^(kron n). It gives WIDTH coded bits a cycle. Latency: 2 cycles to the first beat.
//
// Bit j of x is the xor of every u[i] whose index has a 1 wherever j has one. If u is cut into rows
// of WIDTH bits, the same rule holds between rows and within a row. So beat j is the xor of the
// rows whose number has a 1 wherever j has one, put through a short transform of WIDTH bits. In
// this form the codeword is never stored, and the bits of u that are always 0 cost no logic.
//
// For rate matching a block can give any number of beats. They start at FIRST_ROW, and go round and round. With
// modes, the three parameters for that have 32 bits for each, and a shorter block lies in the lowest rows.
`timescale 1ns / 1ps
`default_nettype none
module pcm_polar_transform #(
  parameter integer        N         = 256,  // bits in a block
  parameter integer        BLOCKS    = 2,    // blocks in a frame
  parameter integer        WIDTH     = 16,   // coded bits in a beat
  parameter integer        MODES     = 1,    // values that `u_mode` can have
  parameter [32*MODES-1:0] ROWS      = 0,    // beats that a block gives, or 0 for each of its own once
  parameter [32*MODES-1:0] FIRST_ROW = 0,    // with ROWS: the first of them
  parameter [32*MODES-1:0] LAST_ROW  = 0,    // and the one that row 0 follows
  parameter integer        MODE_BITS = MODES > 1 ? $clog2(MODES) : 1
) (
  input  wire                 clk,
  input  wire                 rst,      // synchronous, active high
  input  wire [BLOCKS*N-1:0]  u,        // a whole frame, block 0 lowest
  input  wire [MODE_BITS-1:0] u_mode,   // its mode
  input  wire                 u_tag,    // any flag that should travel with the frame
  input  wire                 u_valid,  // a frame is on offer
  output wire                 u_ready,  // the frame is taken
  output wire [WIDTH-1:0]     x,        // a beat of coded bits, the first lowest
  output reg                  x_tag,    // the u_tag of its frame
  output reg                  x_last,   // it ends its frame
  output reg                  x_valid,  // it is on offer
  input  wire                 x_ready   // it is taken
);
  // No module has these names, so every tool stops at a broken rule and prints it.
  generate
    if (N < 2 || N != 1 << $clog2(N)) begin : gen_check_n
      N_must_be_a_power_of_two_and_at_least_2 u_error ();
    end else if (BLOCKS < 1) begin : gen_check_blocks
      BLOCKS_must_be_at_least_1 u_error ();
    end else if (WIDTH < 2 || (WIDTH != 1 << $clog2(WIDTH) && WIDTH % N != 0)) begin : gen_check_width
      WIDTH_must_be_a_power_of_two_from_2_or_whole_blocks u_error ();
    end else if (BLOCKS * N % WIDTH != 0) begin : gen_check_width_limit
      WIDTH_must_divide_BLOCKS_times_N u_error ();
    end else if (FIRST_ROW[31:0] > LAST_ROW[31:0]) begin : gen_check_first_row
      FIRST_ROW_must_be_LAST_ROW_at_most u_error ();
    end
  endgenerate

  localparam integer LAST_BEAT = BLOCKS * N / WIDTH - 1;
  localparam integer BEAT_BITS = LAST_BEAT > 0 ? $clog2(LAST_BEAT + 1) : 1;
  localparam integer SPAN      = WIDTH < N ? WIDTH : N;  // bits in the short transform
  localparam integer LEVELS    = $clog2(SPAN + 1) - 1;   // log2 of that, rounded down
  localparam integer IN_BLOCK  = N / SPAN - 1;           // the bits of a row's number within its block

  // The xor of the rows of the same block whose number has a 1 wherever `number` has one.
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
  wire                 ends_frame;

  generate
    if (ROWS == 0) begin : gen_whole
      wire unused_mode = ^u_mode;

      assign ends_frame = LAST_BEAT == 0 || beat == LAST_BEAT[BEAT_BITS-1:0];

      always @(posedge clk) begin
        if (held_valid && x_ready) beat <= ends_frame ? {BEAT_BITS{1'b0}} : beat + 1'b1;
        if (rst) beat <= {BEAT_BITS{1'b0}};
      end
    end else begin : gen_matched
      localparam integer COUNT_BITS = $clog2(4 * N / SPAN + 1);  // a block is sent four times at most

      reg  [MODE_BITS-1:0]  mode;
      reg  [COUNT_BITS-1:0] count;  // of the block's beats, from 1
      wire [BEAT_BITS-1:0]  round      = LAST_ROW[32*mode +: BEAT_BITS];
      wire [BEAT_BITS-1:0]  block_end  = beat | IN_BLOCK[BEAT_BITS-1:0];
      wire                  ends_block = count == ROWS[32*mode +: COUNT_BITS];

      assign ends_frame = ends_block && block_end == LAST_BEAT[BEAT_BITS-1:0];

      always @(posedge clk) begin
        if (x_ready) begin
          count <= ends_block ? 1 : count + 1'b1;
          beat  <= ends_block ? (block_end + 1'b1) | FIRST_ROW[32*mode +: BEAT_BITS] : (beat & ~round) | ((beat + 1'b1) & round);
        end
        if (u_ready) begin
          mode  <= u_mode;
          count <= 1;
          beat  <= FIRST_ROW[32*u_mode +: BEAT_BITS];
        end
      end
    end
  endgenerate

  assign u_ready = !held_valid || (x_ready && ends_frame);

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
    end
    if (rst) begin
      held_valid <= 1'b0;
      x_valid    <= 1'b0;
    end
  end

  // The short transform. Each level cuts the beat into pieces of 2*HALF bits, and adds the upper
  // half of every piece to its lower half.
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
