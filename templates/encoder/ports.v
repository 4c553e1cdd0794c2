<#- The ports of every encoder. It needs `core` and `width` in scope. -#>
`timescale 1ns / 1ps
`default_nettype none
module pcm_encoder (
  input  wire <$ core.encoder_range(0) $> aclk,           // the one clock
  input  wire <$ core.encoder_range(0) $> aresetn,        // synchronous, active low; drops every frame in the core
<%- if core.has_modes() %>
  input  wire <$ core.encoder_range(8) $> s_axis_config_tdata,   // the mode of the next frame
  input  wire <$ core.encoder_range(0) $> s_axis_config_tvalid,
  output wire <$ core.encoder_range(0) $> s_axis_config_tready,  // low from the first edge of a reset until a cycle after it
<%- endif %>
  input  wire <$ core.encoder_range(8 * core.out_bytes) $> s_axis_tdata,   // the payload; bits after its last are ignored
  input  wire <$ core.encoder_range(core.out_bytes.clone()) $> s_axis_tkeep,   // a byte whose bit is low counts as 0; may be tied high
  input  wire <$ core.encoder_range(0) $> s_axis_tvalid,
  output wire <$ core.encoder_range(0) $> s_axis_tready,  // low <% if core.has_modes() %>until the frame's mode has been taken<% else %>from the first edge of a reset until a cycle after it<% endif %>
  input  wire <$ core.encoder_range(0) $> s_axis_tlast,   // ends a frame early; may be tied low
<%- if let Some(bits) = core.id_bits %>
  input  wire <$ core.encoder_range(bits.clone()) $> s_axis_tid,     // that of a frame's first beat is the frame's ID
  output wire <$ core.encoder_range(bits.clone()) $> m_axis_tid,     // the frame's ID, on every beat
<%- endif %>
  output wire <$ core.encoder_range(width.clone()) $> m_axis_tdata,   // coded bits, in the order in which they are sent
  output wire <$ core.encoder_range(0) $> m_axis_tvalid,
  input  wire <$ core.encoder_range(0) $> m_axis_tready,
  output wire <$ core.encoder_range(0) $> m_axis_tlast,   // the frame's last beat
  output wire <$ core.encoder_range(1) $> m_axis_tuser    // on every beat: tlast cut this frame short<% if core.has_modes() %>, or its mode is unknown<% endif %>
);
