<#- The ports of every decoder. It needs `core` in scope. -#>
<%- let in_bits = "[{}:0]"|format(8 * core.lanes - 1) -%>
<%- let out_bits = "[{}:0]"|format(8 * core.out_bytes - 1) -%>
<%- let keep_bits = "[{}:0]"|format(core.out_bytes - 1) -%>
`timescale 1ns / 1ps
`default_nettype none
module pcm_decoder (
  input  wire           aclk,           // the one clock
  input  wire           aresetn,        // synchronous, active low; drops every frame in the core
<%- if core.takes_words() %>
  input  wire <$ "{:9}"|format("[{}:0]"|format(core.word_bits() - 1)) $> s_axis_config_tdata,   // the <% if core.has_modes() %>mode<% else %>word<% endif %> of the next frame
  input  wire           s_axis_config_tvalid,
  output wire           s_axis_config_tready,  // low from the first edge of a reset until a cycle after it
<%- endif %>
  input  wire <$ "{:9}"|format(in_bits) $> s_axis_tdata,   // one LLR in each byte, the first lowest
  input  wire           s_axis_tvalid,
  output wire           s_axis_tready,  // low <% if core.takes_words() %>until the frame's word has been taken<% else %>from the first edge of a reset until a cycle after it<% endif %>
  input  wire           s_axis_tlast,   // ends a frame early; may be tied low
<%- if let Some(bits) = core.id_bits %>
  input  wire <$ "{:9}"|format("[{}:0]"|format(bits - 1)) $> s_axis_tid,     // that of a frame's first beat is the frame's ID
  output wire <$ "{:9}"|format("[{}:0]"|format(bits - 1)) $> m_axis_tid,     // the frame's ID, on every beat
<%- endif %>
  output wire <$ "{:9}"|format(out_bits) $> m_axis_tdata,   // the payload, padded with zeros
  output wire <$ "{:9}"|format(keep_bits) $> m_axis_tkeep,   // the bytes that hold payload
  output wire           m_axis_tvalid,
  input  wire           m_axis_tready,
  output wire           m_axis_tlast,   // the frame's last beat
  output wire [15:0]    m_axis_tuser,   // the status, on every beat
  output wire           busy,           // <% if core.is_adaptive() %>a whole frame awaits its verdict, or one that went to the list has yet to leave<% else %>high in each cycle spent decoding<% endif %>
  output wire           done            // <% if core.is_adaptive() %>a frame has its verdict: the first stage has passed it on<% else %>high in a frame's last such cycle<% endif %>
);
  wire clk = aclk;
  wire rst = !aresetn;
<%- if !core.is_adaptive() %>
<%- let top = crate::hdl::Top::Decoder %>
<%- include "stream/frame_ids.v" %>
<%- endif %>
