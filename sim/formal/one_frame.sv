// Resets a decoder for one cycle and offers it one frame in one beat. The output is never ready, so
// the decoder holds its result. `due` is high in the last of DEPTH cycles.
module one_frame #(parameter DEPTH = 60) (
  input      clk,
  output reg aresetn = 0,
  output reg s_axis_tvalid = 0,
  input      s_axis_tready,
  output     s_axis_tlast, m_axis_tready, due
);
  reg [7:0] cycle = 0;

  assign {s_axis_tlast, m_axis_tready, due} = {2'b10, cycle == DEPTH - 1};

  always @(posedge clk) begin
    cycle         <= cycle + 1;
    aresetn       <= 1;
    s_axis_tvalid <= !aresetn || s_axis_tvalid && !s_axis_tready;
  end
endmodule
