// The PE of stage n: decides bits 2 position and 2 position + 1 in one cycle.
//
// A bit is 1 only if its LLR is below zero; minus zero is not. Frozen bits are 0, and in a second
// round the mutual bits are given. `position` must have been steady in the cycle before, or be one
// more than an even position that was decided then.
`timescale 1ns / 1ps
`default_nettype none
module pcm_decision #(
  parameter integer N      = 256,
  parameter integer BITS   = 6,
  parameter [N-1:0] INFO   = ~0,
  parameter [N-1:0] MUTUAL = 0
) (
  input  wire                 clk,
  input  wire                 active,
  input  wire [$clog2(N)-2:0] position,
  input  wire [2*BITS-1:0]    f,             // of stage n - 1, in bit planes
  input  wire [2*BITS-1:0]    g,
  input  wire                 second_round,
  input  wire [N-1:0]         mutual_bits,   // by position
  output wire [1:0]           bits,
  // The same a cycle later. The flags are 0 unless a pair was decided.
  output reg  [1:0]           pair,
  output reg  [1:0]           pair_is_info,
  output reg  [1:0]           pair_is_mutual
);
  // What the coming pair is, looked up a cycle ahead.
  wire [$clog2(N)-1:0] coming = {position[$clog2(N)-2:1], position[0] | active, 1'b0};
  wire [N-1:0]         shared = mutual_bits & MUTUAL;
  reg  [1:0]           is_info, is_mutual, is_free, given;

  // The first bit is the sign of f. The second is the sign of b + a, with a negated if the first
  // bit is 1. A free first bit makes the two agree, so only a given one calls for a comparison.
  function automatic [1:0] decide(input [2*BITS-1:0] llrs, input [1:0] free, input [1:0] fixed);
    integer p;
    reg     a_negative, b_negative, a_nonzero, b_nonzero, a_larger, b_larger, term_negative;
    begin
      {b_negative, a_negative}                   = llrs[2*BITS-2 +: 2];
      {a_nonzero, b_nonzero, a_larger, b_larger} = 4'b0000;
      for (p = 0; p < BITS - 1; p = p + 1) begin
        a_nonzero = a_nonzero | llrs[2*p];
        b_nonzero = b_nonzero | llrs[2*p+1];
        a_larger  = llrs[2*p] & !llrs[2*p+1] | a_larger & (llrs[2*p] | !llrs[2*p+1]);
        b_larger  = llrs[2*p+1] & !llrs[2*p] | b_larger & (llrs[2*p+1] | !llrs[2*p]);
      end
      term_negative = a_negative ^ fixed[0];
      decide[0] = free[0] ? (a_negative ^ b_negative) && a_nonzero && b_nonzero : fixed[0];
      decide[1] = !free[1] ? fixed[1]
                : free[0]  ? (b_nonzero ? b_negative : a_negative && a_nonzero)
                : term_negative && a_larger || b_negative && (b_larger || term_negative && b_nonzero);
    end
  endfunction

  // The choice comes last, since g arrives late.
  assign bits = position[0] ? decide(g, is_free, given) : decide(f, is_free, given);

  always @(posedge clk) begin
    is_info        <= INFO[coming +: 2];
    is_mutual      <= MUTUAL[coming +: 2];
    is_free        <= INFO[coming +: 2] & ~(second_round ? MUTUAL[coming +: 2] : 2'b00);
    given          <= second_round ? shared[coming +: 2] : 2'b00;
    pair           <= bits;
    pair_is_info   <= active ? is_info : 2'b00;
    pair_is_mutual <= active ? is_mutual : 2'b00;
  end
endmodule
`default_nettype wire
`resetall
