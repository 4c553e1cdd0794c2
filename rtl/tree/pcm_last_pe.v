// The two processing elements (PEs) ahead of pcm_decision. They give what those of pcm_pe give, but
// earlier in the cycle, since the decision follows at once. Latency: 1 cycle from `load`.
//
// On `load` each works out |a| + |b|, |a| - |b| and |b| - |a| side by side, so that none waits for a
// comparison. Afterwards only choices are left. That takes more room, which two PEs can afford.
//
// An LLR (log-likelihood ratio) is a sign, set if the bit is more likely 1, and a magnitude. LLRs
// travel as bit planes: f[p*2 + i] is bit p of LLR i, and the last plane holds the signs.
`timescale 1ns / 1ps
`default_nettype none
module pcm_last_pe #(
  parameter integer IN_BITS     = 6,    // bits of an input LLR, with its sign
  parameter integer BITS        = 6,    // bits of an output LLR, with its sign
  parameter [0:0]   INTERLEAVED = 1'b0  // two blocks take turns, so g has a second register
) (
  input  wire                 clk,
  input  wire                 load,     // takes `llrs`
  input  wire                 advance,  // if INTERLEAVED: g moves on to the LLRs that were loaded last
  input  wire [IN_BITS*4-1:0] llrs,     // PE i takes a = LLR i and b = LLR i + 2
  input  wire [1:0]           sums,     // the partial sum of each PE; reaches g in the same cycle
  output wire [BITS*2-1:0]    f,        // the LLRs of the left child
  output wire [BITS*2-1:0]    g         // the LLRs of the right child
);
  // No module has these names, so every tool stops at a broken rule and prints it.
  generate
    if (IN_BITS < 2 || IN_BITS > BITS) begin : gen_check_in_bits
      IN_BITS_must_be_from_2_to_BITS u_error ();
    end
  endgenerate

  localparam integer MAGNITUDE = BITS - 1;

  // {carry, x + y + carry_in}, as gates: a carry chain is slower at these few bits.
  function automatic [MAGNITUDE:0] add(input [MAGNITUDE-1:0] x, input [MAGNITUDE-1:0] y, input carry_in);
    integer k;
    begin
      add[MAGNITUDE] = carry_in;
      for (k = 0; k < MAGNITUDE; k = k + 1) begin
        add[k]         = x[k] ^ y[k] ^ add[MAGNITUDE];
        add[MAGNITUDE] = x[k] == y[k] ? x[k] : add[MAGNITUDE];
      end
    end
  endfunction

  wire unused_advance = advance;  // unless INTERLEAVED

  genvar i, p;
  generate
    for (i = 0; i < 2; i = i + 1) begin : gen_pe
      wire [MAGNITUDE-1:0] new_a, new_b;
      reg  [MAGNITUDE-1:0] a, b, sum, a_minus_b, b_minus_a;
      reg                  overflow, b_not_larger, a_not_larger, signs_differ, b_sign;

      always @(posedge clk) begin
        if (load) begin
          {a, b}                    <= {new_a, new_b};
          {overflow, sum}           <= add(new_a, new_b, 1'b0);
          {b_not_larger, a_minus_b} <= add(new_a, ~new_b, 1'b1);
          {a_not_larger, b_minus_a} <= add(~new_a, new_b, 1'b1);
          signs_differ              <= llrs[4*IN_BITS-4+i] ^ llrs[4*IN_BITS-2+i];
          b_sign                    <= llrs[4*IN_BITS-2+i];
        end
      end

      // g's sign and magnitude if the two terms have opposite signs, and if not.
      wire [BITS-1:0] subtracted = {b_sign ^ !a_not_larger, a_not_larger ? b_minus_a : a_minus_b};
      wire [BITS-1:0] added      = {b_sign, sum | {MAGNITUDE{overflow}}};
      wire [BITS-1:0] left       = {signs_differ, b_not_larger ? b : a};
      wire [BITS-1:0] right;

      if (INTERLEAVED) begin : gen_queue
        reg [BITS-1:0] if_0, if_1;  // by the partial sum
        always @(posedge clk) if (advance) {if_1, if_0} <= signs_differ ? {added, subtracted} : {subtracted, added};
        assign right = sums[i] ? if_1 : if_0;
      end else begin : gen_direct
        assign right = signs_differ ^ sums[i] ? subtracted : added;
      end

      for (p = 0; p < BITS; p = p + 1) begin : gen_plane
        assign {g[2*p+i], f[2*p+i]} = {right[p], left[p]};
        if (p < IN_BITS - 1) begin : gen_given
          assign {new_b[p], new_a[p]} = {llrs[4*p+2+i], llrs[4*p+i]};
        end else if (p < MAGNITUDE) begin : gen_widened
          assign {new_b[p], new_a[p]} = 2'b00;
        end
      end
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
