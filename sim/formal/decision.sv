// The last PE of IS and LLI decides a pair as SC does: by sign, 0 if frozen, and as told if mutual
// in a second round. The masks hold every pair of those three kinds.
module decision_proof #(parameter BITS = 6) (
  input clk, active, second_round,
  input [3:0]        position,
  input [2*BITS-1:0] f, g,
  input [31:0]       mutual_bits
);
  `include "arithmetic.svh"
  localparam [31:0] INFO = 32'h0003_fae4, MUTUAL = 32'h0003_9280;

  wire [1:0]  bits;
  reg  [3:0]  announced;
  reg  [31:0] told;
  reg         started = 0, retrying;

  pcm_decision #(.N(32), .BITS(BITS), .INFO(INFO), .MUTUAL(MUTUAL)) u_dut (
    .*, .pair(), .pair_is_info(), .pair_is_mutual()
  );

  always @(posedge clk) {started, announced, retrying, told} <= {1'b1, position | active, second_round, mutual_bits};

  function decided(input [4:0] index, input signed [15:0] llr);
    decided = INFO[index] && (retrying && MUTUAL[index] ? told[index] : llr < 0);
  endfunction

  wire signed [15:0] a      = in_planes(position[0] ? g : f, 2, BITS, 0);
  wire signed [15:0] b      = in_planes(position[0] ? g : f, 2, BITS, 1);
  wire               first  = decided({position, 1'b0}, f_of(a, b));
  wire               second = decided({position, 1'b1}, g_of(a, b, first, (1 << BITS - 1) - 1));

  always @* if (started && position == announced) assert (bits == {second, first});
endmodule
