// COUNT processing elements with pre-computation, side by side. Latency: 1 cycle.
//
// PE i takes a = LLR i and b = LLR i + COUNT. On `load` it works out min(|a|, |b|), |a| + |b| and
// ||a| - |b|| together; the partial sum s picks one of the last two later, with no carry to wait for:
//   f = sign(a) sign(b) min(|a|, |b|)        g = b + (1 - 2s) a, clamped to BITS bits
//
// LLRs are sign-magnitude bit planes: x[p*COUNT + i] is bit p of LLR i, and the last plane holds
// the signs. So each operator below stands for one gate in every PE. Zero may have either sign.
`timescale 1ns / 1ps
`default_nettype none
module pcm_pe #(
  parameter integer COUNT       = 4,
  parameter integer IN_BITS     = 5,
  parameter integer BITS        = 6,     // IN_BITS or more, and at least 3
  parameter [0:0]   REVERSED    = 1'b0,  // the inputs come in bit-reversed order
  parameter [0:0]   INTERLEAVED = 1'b0   // g comes from a second register, filled on `advance`
) (
  input  wire                       clk,
  input  wire                       load,
  input  wire                       advance,
  input  wire [IN_BITS*2*COUNT-1:0] llrs,
  input  wire [COUNT-1:0]           sums,
  output wire [BITS*COUNT-1:0]      f,
  output wire [BITS*COUNT-1:0]      g
);
  localparam integer TOP = BITS - 2;  // the highest magnitude bit

  // The planes of the register. The lowest and highest magnitude bits are kept as they came, since
  // the LUT that selects a result has inputs to spare for finishing them.
  localparam integer A_SIGN = 0, B_SIGN = 1, A_LOW = 2, B_LOW = 3, A_TOP = 4, B_TOP = 5;
  localparam integer A_LARGER = 6, OVERFLOW = 7;
  localparam integer TOP_HINT = 8;  // the top bit of the sum if A_TOP == B_TOP, else of the difference
  // Each bit p between them has its three results at SUM + p, DIFFERENCE + p and MINIMUM + p.
  localparam integer SUM = TOP_HINT, DIFFERENCE = SUM + TOP - 1, MINIMUM = DIFFERENCE + TOP - 1;
  localparam integer G_PLANES = MINIMUM + 1, PLANES = MINIMUM + TOP;

  // One plane of inputs in natural order. This is wiring only.
  function automatic [2*COUNT-1:0] in_order(input [2*COUNT-1:0] plane);
    integer i, mirrored;
    begin
      in_order = plane;
      mirrored = 0;
      for (i = 1; REVERSED && i < 2 * COUNT; i = i + 1) begin
        mirrored    = mirrored ^ (2 * COUNT - COUNT / (i & -i));
        in_order[i] = plane[mirrored];
      end
    end
  endfunction

  function automatic [PLANES*COUNT-1:0] precompute(input [IN_BITS*2*COUNT-1:0] planes);
    integer                 p;
    reg [(TOP+1)*COUNT-1:0] a, b;
    reg [2*COUNT-1:0]       plane;
    reg [COUNT-1:0]         a_bit, b_bit, differ, a_larger, overflow, smaller, carry, borrow;
    begin
      a = 0;
      b = 0;
      for (p = 0; p < IN_BITS - 1; p = p + 1) begin
        plane               = in_order(planes[p*2*COUNT +: 2*COUNT]);
        a[p*COUNT +: COUNT] = plane[0 +: COUNT];
        b[p*COUNT +: COUNT] = plane[COUNT +: COUNT];
      end
      a_larger = 0;
      overflow = 0;
      for (p = 0; p <= TOP; p = p + 1) begin
        a_bit    = a[p*COUNT +: COUNT];
        differ   = a_bit ^ b[p*COUNT +: COUNT];
        a_larger = differ & a_bit | ~differ & a_larger;
        overflow = differ & overflow | ~differ & a_bit;
      end
      precompute                          = 0;
      precompute[A_SIGN*COUNT +: 2*COUNT] = in_order(planes[(IN_BITS-1)*2*COUNT +: 2*COUNT]);
      precompute[A_LOW*COUNT +: 2*COUNT]  = {b[0 +: COUNT], a[0 +: COUNT]};
      precompute[A_TOP*COUNT +: 2*COUNT]  = {b[TOP*COUNT +: COUNT], a[TOP*COUNT +: COUNT]};
      precompute[A_LARGER*COUNT +: COUNT] = a_larger;
      precompute[OVERFLOW*COUNT +: COUNT] = overflow;
      carry  = a[0 +: COUNT] & b[0 +: COUNT];
      borrow = (a[0 +: COUNT] ^ b[0 +: COUNT]) & (a_larger ^ a[0 +: COUNT]);
      for (p = 1; p < TOP; p = p + 1) begin
        a_bit   = a[p*COUNT +: COUNT];
        b_bit   = b[p*COUNT +: COUNT];
        differ  = a_bit ^ b_bit;
        smaller = a_larger & b_bit | ~a_larger & a_bit;
        precompute[(SUM+p)*COUNT +: COUNT]        = (differ ^ carry) | overflow;
        precompute[(DIFFERENCE+p)*COUNT +: COUNT] = differ ^ borrow;
        precompute[(MINIMUM+p)*COUNT +: COUNT]    = smaller;
        carry  = differ & carry | ~differ & a_bit;
        borrow = differ & smaller | ~differ & borrow;
      end
      a_bit  = a[TOP*COUNT +: COUNT];
      differ = a_bit ^ b[TOP*COUNT +: COUNT];
      precompute[TOP_HINT*COUNT +: COUNT] = differ & ~borrow | ~differ & (a_bit | carry);
    end
  endfunction

  reg  [PLANES*COUNT-1:0]   newer;
  wire [G_PLANES*COUNT-1:0] older;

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

  assign f[0 +: COUNT]             = f_from_b & newer[B_LOW*COUNT +: COUNT] | ~f_from_b & newer[A_LOW*COUNT +: COUNT];
  assign f[TOP*COUNT +: COUNT]     = newer[A_TOP*COUNT +: COUNT] & newer[B_TOP*COUNT +: COUNT];
  assign f[(TOP+1)*COUNT +: COUNT] = newer[A_SIGN*COUNT +: COUNT] ^ newer[B_SIGN*COUNT +: COUNT];

  assign g[0 +: COUNT]             = low_differ | ~subtract & older[OVERFLOW*COUNT +: COUNT];
  assign g[TOP*COUNT +: COUNT]     = top_differ & top_hint | ~subtract & (top_differ | top_hint);
  assign g[(TOP+1)*COUNT +: COUNT] = older[B_SIGN*COUNT +: COUNT] ^ (subtract & older[A_LARGER*COUNT +: COUNT]);

  genvar m;
  generate
    for (m = 1; m < TOP; m = m + 1) begin : gen_middle
      assign f[m*COUNT +: COUNT] = newer[(MINIMUM+m)*COUNT +: COUNT];
      assign g[m*COUNT +: COUNT] = subtract & older[(DIFFERENCE+m)*COUNT +: COUNT]
                                 | ~subtract & older[(SUM+m)*COUNT +: COUNT];
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
