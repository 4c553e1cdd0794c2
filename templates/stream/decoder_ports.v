<#- The start of every decoder's top module. It needs `core` in scope. -#>
<%- let in_bits = "[{}:0]"|format(8 * core.lanes - 1) -%>
<%- let out_bits = "[{}:0]"|format(8 * core.out_bytes - 1) -%>
<%- let keep_bits = "[{}:0]"|format(core.out_bytes - 1) -%>
// Code: <$ core.code.blocks() $> x (<$ core.code.n() $>, <$ core.code.k() $>) with <$ core.code.mutual_positions().len() $> mutual bits and CRC <$ core.code.crc() $>, in <$ core.code.bit_order() $> bit order.
// In:   <$ core.code.frame_bits() $> LLRs a frame, one two's-complement byte each, positive for bit 0, clamped to +-<$ core.format.max_input() $>.
// Out:  <$ core.code.payload_bits() $> payload bits, first bit lowest, and a status in m_axis_tuser:
//         bit 0      the frame is good
//         bit 1      a second round was called for
//         bit 2      tlast came early
//         bit 3      the blocks disagree on a mutual bit
//         bit 8 + b  block b passed its CRC
//
// Terms that these files use:
//   block, frame  A block is one polar codeword. A frame is the blocks that are decoded together.
//   frozen        A position of a block that always holds 0. The others carry information.
//   mutual        A position whose bit the blocks share, so that one block can help another.
//   LLR           A log-likelihood ratio: its sign is the likelier bit, and its size the confidence.
//   SC, tree      Successive cancellation decides the positions in order, by walking a binary tree.
//   node          A part of that tree: a run of positions, whose two halves are its children.
//   f, g, PE      A processing element turns two LLRs of a node into one of its left child (f) or
//                 of its right child (g).
//   partial sums  The codeword of a left child, which g needs.
`timescale 1ns / 1ps
`default_nettype none
module pcm_decoder (
  input  wire           aclk,           // the one clock
  input  wire           aresetn,        // synchronous, active low; drops every frame in the core
  input  wire <$ "{:9}"|format(in_bits) $> s_axis_tdata,   // one LLR in each byte, the first lowest
  input  wire           s_axis_tvalid,
  output wire           s_axis_tready,  // low from the first edge of a reset until a cycle after it
  input  wire           s_axis_tlast,   // ends a frame early; may be tied low
  output wire <$ "{:9}"|format(out_bits) $> m_axis_tdata,   // the payload, padded with zeros
  output wire <$ "{:9}"|format(keep_bits) $> m_axis_tkeep,   // the bytes that hold payload
  output wire           m_axis_tvalid,
  input  wire           m_axis_tready,
  output wire           m_axis_tlast,   // the frame's last beat
  output wire [15:0]    m_axis_tuser,   // the status, on every beat
  output wire           busy,           // high in each cycle spent decoding
  output wire           done            // high in a frame's last such cycle
);
  wire clk = aclk;
  wire rst = !aresetn;
