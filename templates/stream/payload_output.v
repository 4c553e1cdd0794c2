<#- A decoder's output. It needs the expressions of the three status bits in scope. #>  pcm_payload_output #(
    .PAYLOAD(<$ core.code.payload_bits() $>),
    .BYTES  (<$ core.out_bytes $>),
    .BLOCKS (BLOCKS)
  ) u_output (
    .clk           (clk),
    .rst           (rst),
    .in_valid      (result_valid),
    .in_ready      (result_ready),
    .payload       (payload),
    .passed        (passed),
    .second_round  (<$ second_round $>),
    .framing_error (<$ framing_error $>),
    .sharing_broken(<$ sharing_broken $>),
    .m_axis_tdata  (m_axis_tdata),
    .m_axis_tkeep  (m_axis_tkeep),
    .m_axis_tvalid (m_axis_tvalid),
    .m_axis_tready (m_axis_tready),
    .m_axis_tlast  (m_axis_tlast),
    .m_axis_tuser  (m_axis_tuser)
  );
