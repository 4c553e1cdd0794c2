<#- The output of a decoder with modes. It needs `framing_error` in scope. #>  pcm_mode_output #(
    .MODES   (<$ core.modes().len() $>),
    .PAYLOADS(<$ core.payloads() $>),
    .PAYLOAD (<$ core.longest_payload() $>),
    .BYTES   (<$ core.out_bytes $>),
    .BLOCKS  (BLOCKS)
  ) u_output (
    .clk          (clk),
    .rst          (rst),
    .in_valid     (result_valid),
    .in_ready     (result_ready),
    .mode         (result_mode),
    .payload      (payload),
    .passed       (passed),
    .framing_error(<$ framing_error $>),
    .m_axis_tdata (m_axis_tdata),
    .m_axis_tkeep (m_axis_tkeep),
    .m_axis_tvalid(m_axis_tvalid),
    .m_axis_tready(m_axis_tready),
    .m_axis_tlast (m_axis_tlast),
    .m_axis_tuser (m_axis_tuser)
  );
