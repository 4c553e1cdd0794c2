<#- Takes the modes, and counts through each frame. #>  wire       room, move, <% if !is_encoder %>unused_<% endif %>ends_frame, filling;
<%- let unused = self.unused_in_encoder() %>
  wire [<$ self::bits_for(parts.clone()) - 1 $>:0] <$ unused $>part;
  wire [<$ left_bits - 1 $>:0] <$ unused $>left;

  pcm_mode_framing #(
    .MODES    (<$ steps.len() $>),
    .STEPS    (<$ self::table(steps.iter().copied()) $>),
    .LEFT_BITS(<$ left_bits $>),
    .PARTS    (<$ parts $>)
  ) u_framing (
    .clk                 (clk),
    .rst                 (rst),
    .s_axis_config_tdata (s_axis_config_tdata),
    .s_axis_config_tvalid(s_axis_config_tvalid),
    .s_axis_config_tready(s_axis_config_tready),
    .s_axis_tvalid       (s_axis_tvalid),
    .s_axis_tready       (s_axis_tready),
    .s_axis_tlast        (s_axis_tlast),
    .mode_starts         (mode_starts),
    .new_mode            (new_mode),
    .room                (room),
    .move                (move),
    .part                (<$ unused $>part),
    .left                (<$ unused $>left),
    .ends_frame          (<% if !is_encoder %>unused_<% endif %>ends_frame),
    .filling             (filling)
  );
