// The nodes of the unrolled decoder give f, g, and the sign of g.
module unrolled_nodes_proof #(parameter IN_BITS = 5, BITS = 6, COUNT = 1) (
  input [IN_BITS*2*COUNT-1:0] llrs,
  input [COUNT-1:0]           sums
);
  wire [IN_BITS*COUNT-1:0]          f, node_f;
  wire [BITS*COUNT-1:0]             g, node_g;
  wire [COUNT-1:0]                  node_sign;
  wire [(IN_BITS+BITS+1)*COUNT-1:0] operands;
  wire [3*COUNT-1:0]                comparison;

  signed_zero_nodes #(.COUNT(COUNT), .IN_BITS(IN_BITS), .BITS(BITS)) u_right (.*);

  pcm_node_f            #(.COUNT(COUNT), .BITS(IN_BITS))                 u_f       (.*, .f(node_f));
  pcm_node_add_subtract #(.COUNT(COUNT), .IN_BITS(IN_BITS), .BITS(BITS)) u_add     (.*);
  pcm_node_g            #(.COUNT(COUNT), .IN_BITS(IN_BITS), .BITS(BITS)) u_g       (.*, .g(node_g));
  pcm_node_compare      #(.COUNT(COUNT), .BITS(IN_BITS))                 u_compare (.*, .operands(comparison));
  pcm_node_g_sign       #(.COUNT(COUNT))                                 u_sign    (.*, .operands(comparison), .g(node_sign));

  always @* assert (node_f == f && node_g == g && node_sign == g[(BITS-1)*COUNT +: COUNT]);
endmodule
