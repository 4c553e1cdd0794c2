// The PE of `fast` for wide words gives f and g.
module direct_pe_proof #(parameter BITS = 6, COUNT = 1) (
  input                    is_g,
  input [BITS*2*COUNT-1:0] llrs,
  input [COUNT-1:0]        sums
);
  wire [BITS*COUNT-1:0] f, g, result;

  signed_zero_nodes #(.COUNT(COUNT), .IN_BITS(BITS), .BITS(BITS)) u_right (.*);
  pcm_direct_pe     #(.COUNT(COUNT), .BITS(BITS))                 u_pe    (.*, .is_g({COUNT{is_g}}), .a_larger());

  always @* assert (result == (is_g ? g : f));
endmodule
