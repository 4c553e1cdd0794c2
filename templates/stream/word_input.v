<#- The input of a decoder that stores its LLRs a word at a time. #><% if core.recovers() %>  pcm_matched_input u_input (<% else %>  pcm_frame_input #(
    .FRAME(BLOCKS * N),
    .LANES(<$ core.lanes $>),
    .WORD (WORD),
    .BITS (LLR_BITS)
  ) u_input (<% endif %>
    .clk          (clk),
    .rst          (rst),
<%- if core.has_modes() %>
    .s_axis_config_tdata (s_axis_config_tdata),
    .s_axis_config_tvalid(s_axis_config_tvalid),
    .s_axis_config_tready(s_axis_config_tready),
    .mode_starts  (mode_starts),
    .new_mode     (new_mode),
<%- endif %>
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
