<#- The start of every decoder's top module. It needs `core` in scope. -#>
<%- let in_bits = "[{}:0]"|format(8 * core.lanes - 1) -%>
<%- let out_bits = "[{}:0]"|format(8 * core.out_bytes - 1) -%>
<%- let keep_bits = "[{}:0]"|format(core.out_bytes - 1) -%>
// Code: <$ core.code.blocks() $> x (<$ core.code.n() $>, <$ core.code.k() $>) with <$ core.code.mutual_positions().len() $> mutual bits and CRC <$ core.code.crc() $>, in <$ core.code.bit_order() $> bit order.
// In:   <$ core.code.frame_bits() $> LLRs a frame, one two's-complement byte each, positive for bit 0, clamped to +-<$ core.format.max_input() $>.
// Out:  <$ core.code.payload_bits() $> payload bits, first bit lowest. m_axis_tuser: bit 0 frame good, 1 second round,
//       2 framing error, 3 mutual bits disagree, 8 + b block b passed its CRC.
`timescale 1ns / 1ps
`default_nettype none
module pcm_decoder (
  input  wire           aclk,
  input  wire           aresetn,
  input  wire <$ "{:9}"|format(in_bits) $> s_axis_tdata,
  input  wire           s_axis_tvalid,
  output wire           s_axis_tready,
  input  wire           s_axis_tlast,
  output wire <$ "{:9}"|format(out_bits) $> m_axis_tdata,
  output wire <$ "{:9}"|format(keep_bits) $> m_axis_tkeep,
  output wire           m_axis_tvalid,
  input  wire           m_axis_tready,
  output wire           m_axis_tlast,
  output wire [15:0]    m_axis_tuser,
  output wire           busy,  // high in each cycle spent decoding
  output wire           done   // high in a frame's last such cycle
);
  wire clk = aclk;
  wire rst = !aresetn;
