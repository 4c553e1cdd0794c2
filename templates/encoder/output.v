<#- From `x` to the ports. #>  pcm_stream_register #(
    .WIDTH(WIDTH + 2)
  ) u_output (
    .clk      (aclk),
    .rst      (rst),
    .in_data  ({x_cut, x_last, x}),
    .in_valid (x_valid),
    .in_ready (x_ready),
    .out_data ({m_axis_tuser, m_axis_tlast, m_axis_tdata}),
    .out_valid(m_axis_tvalid),
    .out_ready(m_axis_tready)
  );
