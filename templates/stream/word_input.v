<#- The input of a decoder that stores its LLRs a word at a time. #>  pcm_frame_input #(
    .FRAME(BLOCKS * N),
    .LANES(<$ core.lanes $>),
    .WORD (WORD),
    .BITS (LLR_BITS)
  ) u_input (
    .clk          (clk),
    .rst          (rst),
    .s_axis_tdata (s_axis_tdata),
    .s_axis_tvalid(s_axis_tvalid),
    .s_axis_tready(s_axis_tready),
    .s_axis_tlast (s_axis_tlast),
    .word         (word),
    .word_valid   (word_valid),
    .word_ready   (word_ready),
    .word_last    (word_last),
    .word_cut     (word_cut)
  );
