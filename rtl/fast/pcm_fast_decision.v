// Decides one position in every block. No register.
// A frozen bit is 0, a mutual bit the sign of the sum of both blocks' LLRs, and any other its own sign.
`timescale 1ns / 1ps
`default_nettype none
(* keep_hierarchy = "yes" *)  // mapped with its neighbours, it comes out deeper
module pcm_fast_decision #(
  parameter integer BLOCKS = 2,  // 1 or 2
  parameter integer BITS   = 6
) (
  input  wire [BLOCKS*BITS-1:0] llrs,       // sign-magnitude, block 0 lowest
  input  wire                   is_own,
  input  wire                   is_mutual,
  output wire [BLOCKS-1:0]      decisions
);
  wire [BITS-1:0] first = llrs[0 +: BITS];
  wire [BITS-1:0] last  = llrs[(BLOCKS-1)*BITS +: BITS];

  // Gates, since `>` would become a carry chain, which is slower at this width.
  reg     first_larger;
  integer p;

  always @* begin
    first_larger = 1'b0;
    for (p = 0; p < BITS - 1; p = p + 1) if (first[p] != last[p]) first_larger = first[p];
  end

  wire sign_of_sum = first_larger ? first[BITS-1] : last[BITS-1];

  genvar b;
  generate
    for (b = 0; b < BLOCKS; b = b + 1) begin : gen_block
      assign decisions[b] = is_mutual ? sign_of_sum : is_own && llrs[b*BITS + BITS - 1];
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
