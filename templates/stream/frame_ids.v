<#- The queue of packet IDs, if there are any. It needs `core` and `top` in scope. -#>
<%- if core.has_modes() %>

  wire       mode_starts;  // a frame is about to come in
  wire [<$ core.mode_bits() $>:0] new_mode;     // {its mode is unknown, its number}
<%- endif %>
<%- if let Some(ids) = core.ids(top.clone()) %>

  pcm_frame_ids #(
    .WIDTH (<$ ids.bits $>),
    .BEATS (<$ ids.beats $>),
    .PLACES(<$ ids.places $>)
  ) u_ids (
    .clk       (aclk),
    .rst       (rst),
    .word_taken(<% if core.has_modes() %>mode_starts<% else if core.takes_words() %>s_axis_config_tvalid && s_axis_config_tready<% else %>1'b0<% endif %>),
    .in_taken  (s_axis_tvalid && s_axis_tready),
    .in_last   (s_axis_tlast),
    .in_id     (s_axis_tid),
    .out_ends  (m_axis_tvalid && m_axis_tready && m_axis_tlast),
    .out_id    (m_axis_tid)
  );
<%- endif -%>
