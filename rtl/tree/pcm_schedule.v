// Steps one block through the tree, one stage a cycle. For N = 8 the stages run 1 2 3 3 2 3 3,
// and a whole block takes N - 1 cycles.
//
// From the top bit down, `position` is the path to the pair being decided: 0 takes a stage's f and
// 1 its g. A round that starts past position 0 meets a 1 on its way down. It then spends a cycle
// on restoring the partial sums that this g needs.
`timescale 1ns / 1ps
`default_nettype none
module pcm_schedule #(
  parameter integer STAGES  = 8,
  parameter [0:0]   RESUMES = 1'b0  // whether first_position can be other than 0
) (
  input  wire              clk,
  input  wire              rst,
  input  wire              start,           // stage 1 is active in the next cycle
  input  wire              may_start,       // high with start, and known sooner; only between rounds
  input  wire [STAGES-2:0] first_position,
  output reg  [STAGES:1]   active,
  output reg  [STAGES-2:0] position,
  output wire              ending,          // the last pair is being decided
  output reg               restore,
  output reg  [STAGES-1:1] consumed         // this stage's outputs are read, or wait for a restore
);
  reg [STAGES:1]   active_d;
  reg [STAGES-1:1] waits;
  reg              lower_ones;
  integer          s;

  assign ending = active[STAGES] && &position;

  always @* begin
    active_d[1] = start;
    lower_ones  = 1'b1;
    for (s = STAGES - 1; s >= 1; s = s - 1) begin
      waits[s] = RESUMES && active[s] && position[STAGES-1-s];
      // After a decision comes the g of the deepest stage that has not given its own yet.
      active_d[s+1] = active[s] && !waits[s] || restore && consumed[s]
                   || active[STAGES] && lower_ones && !position[STAGES-1-s];
      lower_ones = lower_ones && position[STAGES-1-s];
    end
  end

  always @(posedge clk) begin
    active   <= active_d;
    restore  <= |waits;
    consumed <= active_d[STAGES:2] | waits;
    if (active[STAGES]) position <= position + 1'b1;
    if (may_start) position <= first_position;
    if (rst) begin
      active  <= {STAGES{1'b0}};
      restore <= 1'b0;
    end
  end
endmodule
`default_nettype wire
`resetall
