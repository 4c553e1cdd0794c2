// Steps one block through the successive-cancellation tree, one stage a cycle. A whole block takes
// N - 1 cycles. For N = 8 the stages run 1 2 3 3 2 3 3.
//
// The last stage decides a pair of bits. From the top bit down, the number of that pair is the path
// to it: a 0 takes a stage's left child, f, and a 1 its right child, g. A round that starts past
// pair 0 meets a 1 on its way down. It then spends a cycle on restoring the partial sums that this
// g needs.
`timescale 1ns / 1ps
`default_nettype none
module pcm_schedule #(
  parameter integer STAGES  = 8,    // stages of the tree: log2 of the block length N
  parameter [0:0]   RESUMES = 1'b0  // first_position can be other than 0
) (
  input  wire              clk,
  input  wire              rst,             // synchronous, active high
  input  wire              start,           // stage 1 is active in the next cycle
  input  wire              may_start,       // high with `start`, and known sooner; only between rounds
  input  wire [STAGES-2:0] first_position,  // with may_start: the pair at which the round begins
  output reg  [STAGES:1]   active,          // one-hot: the stage that works in this cycle
  output reg  [STAGES-2:0] position,        // the number of the pair that is decided next
  output wire              ending,          // the last pair is being decided
  output reg               restore,         // this cycle fetches the saved state of the `consumed` stage
  output reg  [STAGES-1:1] consumed         // one-hot: the stage whose outputs are read, or wait for a restore
);
  // No module has this name, so every tool stops here if the rule is broken, and prints it.
  generate
    if (STAGES < 2) begin : gen_check_stages
      STAGES_must_be_at_least_2 u_error ();
    end
  endgenerate

  reg [STAGES:1]   active_d;
  reg [STAGES-1:1] waits;       // the stage's g is next, and its partial sums must be restored
  reg              lower_ones;  // every deeper stage has given its g
  integer          s;

  assign ending = active[STAGES] && &position;

  always @* begin
    active_d[1] = start;
    lower_ones  = 1'b1;
    for (s = STAGES - 1; s >= 1; s = s - 1) begin
      waits[s] = RESUMES && active[s] && position[STAGES-1-s];
      // After a decision comes the g of the deepest stage that has not given its own yet.
      active_d[s+1] = (active[s] && !waits[s]) || (restore && consumed[s])
                   || (active[STAGES] && lower_ones && !position[STAGES-1-s]);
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
