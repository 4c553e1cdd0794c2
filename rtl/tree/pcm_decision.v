// The last stage of the successive-cancellation tree: decides a pair of bits from two LLRs, a and
// b. Latency: none to `bits`, and 1 cycle to `pair`.
//
// An LLR (log-likelihood ratio) is a sign, set if the bit is more likely 1, and a magnitude. LLRs
// travel as bit planes: f[p*2 + i] is bit p of LLR i, and the last plane holds the signs.
//
// A free bit is 1 only if its LLR is below zero, which minus zero is not. A frozen bit is always 0,
// and in a second round the mutual bits are given by the other blocks. The kind of each bit is
// looked up a cycle ahead. So `position` must have been steady in the cycle before, or be one more
// than an even position that was decided then.
`timescale 1ns / 1ps
`default_nettype none
module pcm_decision #(
  parameter integer N      = 256,  // positions in a block
  parameter integer BITS   = 6,    // bits of an LLR, with its sign
  parameter [N-1:0] INFO   = ~0,   // bit i: position i carries information, so it is not frozen
  parameter [N-1:0] MUTUAL = 0     // bit i: position i is shared with other blocks
) (
  input  wire                 clk,
  input  wire                 active,         // a pair is decided in this cycle
  input  wire [$clog2(N)-2:0] position,       // its number: it holds bits 2*position and 2*position + 1
  input  wire [2*BITS-1:0]    f,              // a and b of an even position, from the stage before
  input  wire [2*BITS-1:0]    g,              // a and b of an odd position
  input  wire                 second_round,   // the mutual bits are given
  input  wire [N-1:0]         mutual_bits,    // their values; bit i is position i
  output wire [1:0]           bits,           // the pair, with its first bit lowest
  output reg  [1:0]           pair,           // `bits` of the cycle before
  output reg  [1:0]           pair_is_info,   // which of those carry information; 0 unless it was active
  output reg  [1:0]           pair_is_mutual  // which of those are mutual; 0 unless it was active
);
  // No module has these names, so every tool stops at a broken rule and prints it.
  generate
    if (N < 8 || N != 1 << $clog2(N)) begin : gen_check_n
      N_must_be_a_power_of_two_and_at_least_8 u_error ();
    end else if (BITS < 2) begin : gen_check_bits
      BITS_must_be_at_least_2 u_error ();
    end else if (|(MUTUAL & ~INFO)) begin : gen_check_mutual
      MUTUAL_must_lie_within_INFO u_error ();
    end
  endgenerate

  // What the coming pair is, looked up a cycle ahead.
  wire [$clog2(N)-1:0] coming = {position[$clog2(N)-2:1], position[0] | active, 1'b0};
  wire [N-1:0]         shared = mutual_bits & MUTUAL;
  reg  [1:0]           is_info, is_mutual, is_free, given;

  //   first bit  = a b < 0                  if it is free, else fixed[0]
  //   second bit = b + (1 - 2 first) a < 0  if it is free, else fixed[1]
  // Only the sign of the sum is needed, so nothing is added. A free first bit gives both terms the
  // same sign, and the sum then has the sign of any term that is not zero. Only after a fixed first
  // bit can the terms differ, and the larger magnitude wins. The comparison runs from the lowest
  // bit up, so that the highest bit that differs has the last word.
  function automatic [1:0] decide(input [2*BITS-1:0] llrs, input [1:0] free, input [1:0] fixed);
    integer p;
    reg     a_negative, b_negative, a_nonzero, b_nonzero, a_larger, b_larger, term_negative;
    begin
      {b_negative, a_negative}                   = llrs[2*BITS-2 +: 2];
      {a_nonzero, b_nonzero, a_larger, b_larger} = 4'b0000;
      for (p = 0; p < BITS - 1; p = p + 1) begin
        a_nonzero = a_nonzero | llrs[2*p];
        b_nonzero = b_nonzero | llrs[2*p+1];
        a_larger  = (llrs[2*p] & !llrs[2*p+1]) | (a_larger & (llrs[2*p] | !llrs[2*p+1]));
        b_larger  = (llrs[2*p+1] & !llrs[2*p]) | (b_larger & (llrs[2*p+1] | !llrs[2*p]));
      end
      term_negative = a_negative ^ fixed[0];
      decide[0] = free[0] ? (a_negative ^ b_negative) && a_nonzero && b_nonzero : fixed[0];
      decide[1] = !free[1] ? fixed[1]
                : free[0]  ? (b_nonzero ? b_negative : a_negative && a_nonzero)
                : (term_negative && a_larger) || (b_negative && (b_larger || (term_negative && b_nonzero)));
    end
  endfunction

  // Both f and g are decided and the choice comes last, since g arrives late in the cycle.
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
