// Packs the bits that the blocks send into beats, with no gap between blocks. Latency: 1 cycle.
//
// A program gives one or more steps for each row of coded bits. A layout closes the gaps between the row's bits that are
// sent, and they are turned to lie in the lanes in which they leave. Some complete the current beat, and others begin the next.
`timescale 1ns / 1ps
`default_nettype none
module pcm_rate_matching #(
  parameter integer           WIDTH       = 16,        // bits in a beat
  parameter integer           ROW         = 16,        // bits in a row: WIDTH times a power of two
  parameter integer           TURNS       = 1,         // shifts that the program uses
  parameter [32*TURNS-1:0]    SHIFTS      = 0,         // for each: the lane that becomes lane 0
  parameter integer           LAYOUTS     = 1,         // layouts that it uses
  parameter [ROW*LAYOUTS-1:0] LANES       = 16'hffff,  // for each: the lanes of a row that move together
  parameter integer           TURN_BITS   = TURNS > 1 ? $clog2(TURNS) : 1,
  parameter integer           LAYOUT_BITS = LAYOUTS > 1 ? $clog2(LAYOUTS) : 1
) (
  input  wire                   clk,
  input  wire                   rst,          // synchronous, active high
  input  wire [ROW-1:0]         in_row,       // coded bits of one block
  input  wire                   in_tag,       // any flag that should travel with the frame
  input  wire                   in_valid,     // a row is on offer
  output wire                   in_ready,     // the row is taken, or there is none
  input  wire                   step_valid,   // the signals below are those of a step
  input  wire                   step_waits,   // it needs a row
  input  wire                   step_takes,   // it is the last that needs this one
  input  wire [LAYOUT_BITS-1:0] step_layout,  // which of the layouts closes the gaps
  input  wire [TURN_BITS-1:0]   step_turn,    // which of the shifts lines the lanes up
  input  wire [WIDTH-1:0]       step_now,     // the lanes that go into the current beat
  input  wire [WIDTH-1:0]       step_later,   // and those that begin the next
  input  wire                   step_emits,   // the current beat is complete
  input  wire                   step_last,    // and ends its frame
  output wire                   step_done,    // the step is taken
  output reg  [WIDTH-1:0]       out_beat,     // zeros follow a frame's last bit
  output reg                    out_tag,      // the in_tag of its frame
  output reg                    out_last,     // it ends its frame
  output reg                    out_valid,    // it is on offer
  input  wire                   out_ready     // it is taken
);
  // No module has this name, so every tool stops here if the rule is broken, and prints it.
  generate
    if (TURNS < 1) begin : gen_check_turns
      TURNS_must_be_at_least_1 u_error ();
    end
  endgenerate

  // With constant lanes this is wiring only.
  function automatic [ROW-1:0] gathered(input [ROW-1:0] bits, input [ROW-1:0] lanes);
    integer i;
    begin
      gathered = 0;
      for (i = ROW - 1; i >= 0; i = i - 1) gathered = lanes[i] ? {gathered[ROW-2:0], bits[i]} : gathered;
    end
  endfunction

  wire [LAYOUTS*ROW-1:0] laid_out;
  wire [2*ROW-1:0]       twice = {2{laid_out[ROW*step_layout +: ROW]}};
  wire [TURNS*ROW-1:0]   shifted;
  wire [ROW-1:0]         turned = shifted[ROW*step_turn +: ROW];
  wire                   unused_lanes = ^{twice, turned};

  genvar k;
  generate
    for (k = 0; k < LAYOUTS; k = k + 1) begin : gen_layout
      assign laid_out[k*ROW +: ROW] = gathered(in_row, LANES[k*ROW +: ROW]);
    end
    for (k = 0; k < TURNS; k = k + 1) begin : gen_turn
      localparam integer SHIFT = SHIFTS[32*k +: 32];

      assign shifted[k*ROW +: ROW] = twice[SHIFT +: ROW];
    end
  endgenerate

  reg  [WIDTH-1:0] begun;  // the current beat so far
  wire [WIDTH-1:0] beat = begun | (turned[0 +: WIDTH] & step_now);
  wire             room = !out_valid || out_ready;

  assign step_done = step_valid && room && (in_valid || !step_waits);
  assign in_ready  = !in_valid || (step_valid && room && step_takes);

  always @(posedge clk) begin
    if (room) begin
      out_beat  <= beat;
      out_last  <= step_last;
      out_valid <= step_done && step_emits;
    end
    if (step_done) begun <= step_emits ? turned[WIDTH % ROW +: WIDTH] & step_later : beat;
    if (step_done && step_waits) out_tag <= in_tag;
    if (rst) begin
      begun     <= 0;
      out_valid <= 1'b0;
    end
  end
endmodule
`default_nettype wire
`resetall
