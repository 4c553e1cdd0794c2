// A Yosys techmap rule: the flip-flop takes its first value from `power_up`, which the miter then
// makes a free input that the original and the mutant share.
(* techmap_celltype = "$_DFF_P_" *)
module flip_flop (input wire C, D, output reg Q);
  wire power_up;
  reg  powered = 1'b0;
  always @(posedge C) begin
    powered <= 1'b1;
    Q       <= powered ? D : power_up;
  end
endmodule
