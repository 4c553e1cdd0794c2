// COUNT processing elements (PEs) side by side, which give what those of pcm_pe give. They are the
// smaller kind for LLRs of up to 4 bits, where any function of two magnitudes fits a six-input look-up
// table (LUT). Latency: 1 cycle from `load`.
//
// PE i takes a = LLR i and b = LLR i + COUNT. On `load` it works out min(|a|, |b|), |a| + |b| and
// ||a| - |b|| together. Then the partial sum s only picks one of the last two.
//
// An LLR (log-likelihood ratio) is a sign, set if the bit is more likely 1, and a magnitude. LLRs
// travel as bit planes: f[p*COUNT + i] is bit p of LLR i, and the last plane holds the signs. So
// each operator below stands for one gate in every PE. Zero may have either sign.
`timescale 1ns / 1ps
`default_nettype none
module pcm_lookahead_pe #(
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
    end else if (BITS < 3) begin : gen_check_bits
      BITS_must_be_at_least_3 u_error ();
    end else if (IN_BITS < 2 || IN_BITS > BITS) begin : gen_check_in_bits
      IN_BITS_must_be_from_2_to_BITS u_error ();
    end
  endgenerate

  localparam integer TOP = BITS - 2;  // the highest magnitude bit

  // The planes of the register. The lowest and highest magnitude bits are kept as they came, since
  // the LUT that selects a result has inputs to spare for finishing them. Each bit
  // p between them has its three results in the planes SUM + p, DIFFERENCE + p and
  // MINIMUM + p.
  localparam integer A_SIGN     = 0;
  localparam integer B_SIGN     = 1;
  localparam integer A_LOW      = 2;  // the lowest bit of |a|
  localparam integer B_LOW      = 3;
  localparam integer A_TOP      = 4;  // the highest bit of |a|
  localparam integer B_TOP      = 5;
  localparam integer A_LARGER   = 6;  // |a| > |b|
  localparam integer OVERFLOW   = 7;  // |a| + |b| does not fit
  localparam integer TOP_HINT   = 8;  // the top bit of the sum if A_TOP == B_TOP, else of the difference
  localparam integer SUM        = TOP_HINT;
  localparam integer DIFFERENCE = SUM + TOP - 1;
  localparam integer MINIMUM    = DIFFERENCE + TOP - 1;
  localparam integer G_PLANES   = MINIMUM + 1;  // g needs all planes but those of the minimum
  localparam integer PLANES     = MINIMUM + TOP;

  //   minimum = min(|a|, |b|)    sum = |a| + |b|, or all ones if that overflows    difference = ||a| - |b||
  // These are written as gates, a plane at a time. With `+`, `-` and `<`, each PE would get several
  // carry chains, which take more room than LUTs at these few bits.
  function automatic [PLANES*COUNT-1:0] precompute(input [IN_BITS*2*COUNT-1:0] planes);
    integer                 p;
    reg [(TOP+1)*COUNT-1:0] a, b;
    reg [COUNT-1:0]         a_bit, b_bit, differ, a_larger, overflow, smaller, carry, borrow;
    begin
      // The magnitudes, widened with zeros.
      a = 0;
      b = 0;
      for (p = 0; p < IN_BITS - 1; p = p + 1) begin
        {b[p*COUNT +: COUNT], a[p*COUNT +: COUNT]} = planes[p*2*COUNT +: 2*COUNT];
      end

      // The highest bit in which they differ says which is larger. The highest in which they agree
      // says whether the sum carries out.
      a_larger = 0;
      overflow = 0;
      for (p = 0; p <= TOP; p = p + 1) begin
        a_bit    = a[p*COUNT +: COUNT];
        differ   = a_bit ^ b[p*COUNT +: COUNT];
        a_larger = (differ & a_bit) | (~differ & a_larger);
        overflow = (differ & overflow) | (~differ & a_bit);
      end
      precompute                          = 0;
      precompute[A_SIGN*COUNT +: 2*COUNT] = planes[(IN_BITS-1)*2*COUNT +: 2*COUNT];
      precompute[A_LOW*COUNT +: 2*COUNT]  = {b[0 +: COUNT], a[0 +: COUNT]};
      precompute[A_TOP*COUNT +: 2*COUNT]  = {b[TOP*COUNT +: COUNT], a[TOP*COUNT +: COUNT]};
      precompute[A_LARGER*COUNT +: COUNT] = a_larger;
      precompute[OVERFLOW*COUNT +: COUNT] = overflow;

      // The middle bits, by ripple carry. The difference is larger minus smaller, so where two bits
      // differ, it borrows if the 1 belongs to the smaller number. No operands need swapping.
      carry  = a[0 +: COUNT] & b[0 +: COUNT];
      borrow = (a[0 +: COUNT] ^ b[0 +: COUNT]) & (a_larger ^ a[0 +: COUNT]);
      for (p = 1; p < TOP; p = p + 1) begin
        a_bit   = a[p*COUNT +: COUNT];
        b_bit   = b[p*COUNT +: COUNT];
        differ  = a_bit ^ b_bit;
        smaller = (a_larger & b_bit) | (~a_larger & a_bit);
        precompute[(SUM+p)*COUNT +: COUNT]        = (differ ^ carry) | overflow;
        precompute[(DIFFERENCE+p)*COUNT +: COUNT] = differ ^ borrow;
        precompute[(MINIMUM+p)*COUNT +: COUNT]    = smaller;
        carry  = (differ & carry) | (~differ & a_bit);
        borrow = (differ & smaller) | (~differ & borrow);
      end

      // If the top bits differ, that of the clamped sum is 1. If they agree, that of the difference
      // is 0. So only one of the two is ever in doubt, and one plane holds it.
      a_bit  = a[TOP*COUNT +: COUNT];
      differ = a_bit ^ b[TOP*COUNT +: COUNT];
      precompute[TOP_HINT*COUNT +: COUNT] = (differ & ~borrow) | (~differ & (a_bit | carry));
    end
  endfunction

  reg  [PLANES*COUNT-1:0]   newer;  // gives f
  wire [G_PLANES*COUNT-1:0] older;  // gives g

  always @(posedge clk) if (load) newer <= precompute(llrs);

  // Two blocks pass through in turn, and each f is used in the very next cycle. The g operands
  // queue up behind one another, so that neither output needs a multiplexer between the blocks.
  generate
    if (INTERLEAVED) begin : gen_queue
      reg [G_PLANES*COUNT-1:0] queued;
      always @(posedge clk) if (advance) queued <= newer[G_PLANES*COUNT-1:0];
      assign older = queued;
    end else begin : gen_direct
      wire unused_advance = advance;
      assign older = newer[G_PLANES*COUNT-1:0];
    end
  endgenerate

  wire [COUNT-1:0] f_from_b   = newer[A_LARGER*COUNT +: COUNT];
  wire [COUNT-1:0] subtract   = older[A_SIGN*COUNT +: COUNT] ^ older[B_SIGN*COUNT +: COUNT] ^ sums;
  wire [COUNT-1:0] low_differ = older[A_LOW*COUNT +: COUNT] ^ older[B_LOW*COUNT +: COUNT];
  wire [COUNT-1:0] top_differ = older[A_TOP*COUNT +: COUNT] ^ older[B_TOP*COUNT +: COUNT];
  wire [COUNT-1:0] top_hint   = older[TOP_HINT*COUNT +: COUNT];

  // The lowest bit, top bit and sign of f. A minimum has its top bit only if both numbers have it.
  assign f[0 +: COUNT]             = (f_from_b & newer[B_LOW*COUNT +: COUNT])
                                   | (~f_from_b & newer[A_LOW*COUNT +: COUNT]);
  assign f[TOP*COUNT +: COUNT]     = newer[A_TOP*COUNT +: COUNT] & newer[B_TOP*COUNT +: COUNT];
  assign f[(TOP+1)*COUNT +: COUNT] = newer[A_SIGN*COUNT +: COUNT] ^ newer[B_SIGN*COUNT +: COUNT];

  // The same of g. Its magnitude is the difference if b and (1 - 2s) a have opposite signs, else
  // the sum. It has the sign of b, unless a larger |a| is subtracted.
  assign g[0 +: COUNT]             = low_differ | (~subtract & older[OVERFLOW*COUNT +: COUNT]);
  assign g[TOP*COUNT +: COUNT]     = (top_differ & top_hint) | (~subtract & (top_differ | top_hint));
  assign g[(TOP+1)*COUNT +: COUNT] = older[B_SIGN*COUNT +: COUNT] ^ (subtract & older[A_LARGER*COUNT +: COUNT]);

  genvar m;
  generate
    for (m = 1; m < TOP; m = m + 1) begin : gen_middle
      assign f[m*COUNT +: COUNT] = newer[(MINIMUM+m)*COUNT +: COUNT];
      assign g[m*COUNT +: COUNT] = (subtract & older[(DIFFERENCE+m)*COUNT +: COUNT])
                                 | (~subtract & older[(SUM+m)*COUNT +: COUNT]);
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
