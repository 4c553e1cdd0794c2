// Both kinds of PE in the fast decoder give f and g: the plain one, and lookahead followed by select.
module fast_pe_proof #(parameter BITS = 6, COUNT = 1) (
  input                    is_g, bypass,
  input [BITS*2*COUNT-1:0] llrs,
  input [BITS*COUNT-1:0]   other_llrs,
  input [COUNT-1:0]        sums
);
  wire [BITS*COUNT-1:0]   f, g, result, selected;
  wire [3*BITS*COUNT-1:0] candidates;

  signed_zero_nodes #(.COUNT(COUNT), .IN_BITS(BITS), .BITS(BITS)) u_right (.*);

  pcm_fast_pe        #(.COUNT(COUNT), .BITS(BITS)) u_pe        (.*, .signs());
  pcm_fast_lookahead #(.COUNT(COUNT), .BITS(BITS)) u_lookahead (.*);
  pcm_fast_select    #(.COUNT(COUNT), .BITS(BITS)) u_select    (.*, .llrs(selected));

  always @* begin
    assert (result == (is_g ? g : f));
    assert (selected == (is_g ? g : bypass ? other_llrs : f));
  end
endmodule
