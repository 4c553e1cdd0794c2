// A processing element (PE) that looks ahead. No register.
//
// From two LLRs of a node it gives all that its children can need, so that a g is later only a choice:
//   f = sign(a) sign(b) min(|a|, |b|)       g0 = b + a       g1 = b - a
// An LLR is a sign above a magnitude. The sums are clamped, and a zero may have either sign.
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_lookahead #(
  parameter integer BITS = 6  // of an LLR
) (
  input  wire [BITS-1:0] a,           // the node's LLR in its first half
  input  wire [BITS-1:0] b,           // that in its second
  input  wire            skips_left,  // the left child is all zeros, and is not visited
  output wire [BITS-1:0] down,        // of the child that comes next: f, or g0 if the left one is skipped
  output wire [BITS-1:0] g0,          // of the right child, if the partial sum is 0
  output wire [BITS-1:0] g1           // if it is 1
);
  localparam integer MAG = BITS - 1;  // bits of a magnitude
  localparam integer TOP = MAG - 1;   // the highest of them

  generate
    if (BITS < 3) begin : gen_check
      BITS_must_be_at_least_3 u_error ();
    end
  endgenerate

  // Of the bits under p: their sum carries, a's are the larger, b's are the larger.
  reg [MAG:0] carry, above, below;
  integer     p;

  always @* begin
    {carry[0], above[0], below[0]} = 3'b000;
    for (p = 0; p < MAG; p = p + 1) begin
      carry[p+1] = (a[p] && b[p]) || ((a[p] || b[p]) && carry[p]);
      above[p+1] = (a[p] && !b[p]) || ((a[p] || !b[p]) && above[p]);
      below[p+1] = (b[p] && !a[p]) || ((b[p] || !a[p]) && below[p]);
    end
  end

  // A difference borrows if the lower bits lean against the numbers as a whole. The top bits need neither
  // that nor the clamp, which keeps them short.
  wire           a_larger    = above[MAG];
  wire           unused_less = below[MAG];
  wire           differ      = a[MAG] ^ b[MAG];
  wire [TOP-1:0] odd         = a[TOP-1:0] ^ b[TOP-1:0];
  wire [MAG-1:0] sum         = {a[TOP] || b[TOP] || carry[TOP], (odd ^ carry[TOP-1:0]) | {TOP{carry[MAG]}}};
  wire [MAG-1:0] difference  = {(a[TOP] && !b[TOP] && !below[TOP]) || (b[TOP] && !a[TOP] && !above[TOP]),
                                odd ^ (a_larger ? below[TOP-1:0] : above[TOP-1:0])};
  wire [MAG-1:0] minimum     = {a[TOP] && b[TOP], a_larger ? b[TOP-1:0] : a[TOP-1:0]};

  assign g0   = {b[MAG] ^ (differ && a_larger), differ ? difference : sum};
  assign g1   = {b[MAG] ^ (!differ && a_larger), differ ? sum : difference};
  assign down = skips_left ? g0 : {differ, minimum};
endmodule
`default_nettype wire
`resetall
