// COUNT processing elements (PEs) side by side. Latency: 1 cycle from `load`.
//
// PE i takes a = LLR i and b = LLR i + COUNT of a node of the tree, and gives an LLR for each
// child:
//   left:   f = sign(a) sign(b) min(|a|, |b|)
//   right:  g = b + (1 - 2s) a, clamped to BITS bits
// The partial sum s comes from the bits of the left child, so it is known only later. On `load` a
// PE keeps a and b, and compares them. Once s is known, a single adder gives |a| + |b| or
// ||a| - |b||.
//
// An LLR (log-likelihood ratio) is a sign, set if the bit is more likely 1, and a magnitude. LLRs
// travel as bit planes: f[p*COUNT + i] is bit p of LLR i, and the last plane holds the signs. So
// each operator below stands for one gate in every PE. Zero may have either sign.
`timescale 1ns / 1ps
`default_nettype none
module pcm_pe #(
  parameter integer COUNT       = 4,    // PEs
  parameter integer IN_BITS     = 5,    // bits of an input LLR, with its sign
  parameter integer BITS        = 6,    // bits of an output LLR, with its sign
  parameter [0:0]   INTERLEAVED = 1'b0  // two blocks take turns, so g has a second register
) (
  input  wire                       clk,
  input  wire                       load,     // takes `llrs`
  input  wire                       advance,  // if INTERLEAVED: g moves on to the LLRs that were loaded last
  input  wire [IN_BITS*2*COUNT-1:0] llrs,     // 2*COUNT LLRs, in bit planes
  input  wire [COUNT-1:0]           sums,     // s of each PE; reaches g in the same cycle
  output wire [BITS*COUNT-1:0]      f,        // the LLRs of the left child
  output wire [BITS*COUNT-1:0]      g         // the LLRs of the right child
);
  // No module has these names, so every tool stops at a broken rule and prints it.
  generate
    if (COUNT < 1) begin : gen_check_count
      COUNT_must_be_at_least_1 u_error ();
    end else if (IN_BITS < 3) begin : gen_check_in_bits
      IN_BITS_must_be_at_least_3 u_error ();
    end else if (BITS != IN_BITS && BITS != IN_BITS + 1) begin : gen_check_bits
      BITS_must_be_IN_BITS_or_one_more u_error ();
    end
  endgenerate

  localparam integer MAGNITUDE = IN_BITS - 1;
  localparam integer SHORT     = INTERLEAVED ? MAGNITUDE - 1 : -1;  // the bit that has a shorter form
  localparam integer WIDTH     = IN_BITS * 2 * COUNT;
  localparam [0:0]   CLAMPS    = BITS == IN_BITS;

  // |a| > |b|: the highest bit in which they differ says which is larger.
  function automatic [COUNT-1:0] is_a_larger(input [WIDTH-1:0] planes);
    integer         i;
    reg [COUNT-1:0] x, y;
    begin
      is_a_larger = 0;
      for (i = 0; i < MAGNITUDE; i = i + 1) begin
        {y, x}      = planes[2*i*COUNT +: 2*COUNT];
        is_a_larger = ((x ^ y) & x) | (~(x ^ y) & is_a_larger);
      end
    end
  endfunction

  // |a| + |b| needs one more bit: the highest bit in which they agree says whether it carries out.
  function automatic [COUNT-1:0] carries_out(input [WIDTH-1:0] planes);
    integer         i;
    reg [COUNT-1:0] x, y;
    begin
      carries_out = 0;
      for (i = 0; i < MAGNITUDE; i = i + 1) begin
        {y, x}      = planes[2*i*COUNT +: 2*COUNT];
        carries_out = ((x ^ y) & carries_out) | (~(x ^ y) & x);
      end
    end
  endfunction

  reg  [WIDTH-1:0] newer;  // gives f
  reg  [COUNT-1:0] newer_a_larger;
  wire [WIDTH-1:0] older;  // gives g
  wire [COUNT-1:0] a_larger, overflow;

  always @(posedge clk) if (load) {newer_a_larger, newer} <= {is_a_larger(llrs), llrs};

  // Two blocks pass through in turn, and each f is used in the very next cycle. The g operands
  // queue up behind one another, so that neither output needs a multiplexer between the blocks.
  generate
    if (INTERLEAVED) begin : gen_queue
      reg [WIDTH+2*COUNT-1:0] queued;
      always @(posedge clk) if (advance) queued <= {carries_out(newer), newer_a_larger, newer};
      assign {overflow, a_larger, older} = queued;
    end else begin : gen_direct
      wire            unused_advance = advance;
      reg [COUNT-1:0] newer_overflow;
      always @(posedge clk) if (load) newer_overflow <= carries_out(llrs);
      assign {overflow, a_larger, older} = {newer_overflow, newer_a_larger, newer};
    end
  endgenerate

  wire [COUNT-1:0] a_sign   = older[2*MAGNITUDE*COUNT +: COUNT];
  wire [COUNT-1:0] b_sign   = older[(2*MAGNITUDE+1)*COUNT +: COUNT];
  wire [COUNT-1:0] subtract = a_sign ^ b_sign ^ sums;  // b and (1 - 2s) a have opposite signs
  wire [COUNT-1:0] spills   = overflow & ~subtract;

  //   minimum = min(|a|, |b|)    total = |a| + |b|, or all ones if that is clamped, or ||a| - |b||
  // Carries and borrows share one chain. A carry is settled where the two bits agree, and a borrow
  // where they differ; in both cases it is the bit of the smaller number. So nothing is swapped.
  // The top bit has a shorter form, which saves room only where f and g have separate registers.
  reg [MAGNITUDE*COUNT-1:0] minimum, total;
  reg [COUNT-1:0]           a, b, carry, passes;
  integer                   p;

  always @* begin
    carry = 0;
    for (p = 0; p < MAGNITUDE; p = p + 1) begin
      {b, a}                    = newer[2*p*COUNT +: 2*COUNT];
      minimum[p*COUNT +: COUNT] = p == SHORT ? a & b : (newer_a_larger & b) | (~newer_a_larger & a);

      {b, a}                  = older[2*p*COUNT +: 2*COUNT];
      total[p*COUNT +: COUNT] = !CLAMPS    ? a ^ b ^ carry
                              : p == SHORT ? (subtract & (a ^ b) & ~carry) | (~subtract & (a | b | carry))
                                           : (a ^ b ^ carry) | spills;
      passes                  = a ^ b ^ subtract;
      carry                   = (passes & carry) | (~passes & (a ^ (subtract & a_larger)));
    end
  end

  // g has the sign of b, unless a larger |a| is subtracted.
  wire [COUNT-1:0] f_sign = newer[2*MAGNITUDE*COUNT +: COUNT] ^ newer[(2*MAGNITUDE+1)*COUNT +: COUNT];
  wire [COUNT-1:0] g_sign = b_sign ^ (subtract & a_larger);

  generate
    if (CLAMPS) begin : gen_clamped
      assign f = {f_sign, minimum};
      assign g = {g_sign, total};
    end else begin : gen_wider
      assign f = {f_sign, {COUNT{1'b0}}, minimum};
      assign g = {g_sign, spills, total};
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
