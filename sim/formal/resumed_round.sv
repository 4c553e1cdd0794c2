// LLI, which resumes a second round at its breakpoint, delivers what IS does, which starts over.
// Both power up in any state and get the same frame of any bytes.
module resumed_round_proof #(parameter N = 16, BYTES = 4, DEPTH = 58) (input clk);
  (* anyconst *) wire [16*N-1:0] s_axis_tdata;

  wire [8*BYTES+15:0] results [0:1];

  for (genvar i = 0; i < 2; i = i + 1) begin : gen_core
    wire               aresetn, s_axis_tvalid, s_axis_tready, s_axis_tlast, m_axis_tvalid, m_axis_tready, due;
    wire [8*BYTES-1:0] m_axis_tdata;
    wire [15:0]        m_axis_tuser;

    one_frame #(.DEPTH(DEPTH)) u_driver (.*);
    if (i == 0) is_decoder u_is (.*, .aclk(clk), .m_axis_tkeep(), .m_axis_tlast(), .busy(), .done());
    else lli_decoder u_lli (.*, .aclk(clk), .m_axis_tkeep(), .m_axis_tlast(), .busy(), .done());

    assign results[i] = {m_axis_tuser, m_axis_tdata};
    always @* if (due) assert (m_axis_tvalid && results[i] == results[0]);
  end
endmodule
