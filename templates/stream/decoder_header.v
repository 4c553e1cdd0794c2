<#- The start of the top module of a decoder of PCM. It needs `core` in scope. -#>
<% if core.has_modes() -%>
<% include "modes/codes.v" %>
// In:   a frame's LLRs, one two's-complement byte each, positive for bit 0, clamped to +-<$ core.format.max_input() $>.
// Out:  its payload, first bit lowest, and a status in m_axis_tuser:
<%- else -%>
// Code: <$ core.code.blocks() $> x (<$ core.code.n() $>, <$ core.code.k() $>) with <$ core.code.mutual_positions().len() $> mutual bits and CRC <$ core.code.crc() $>, in <$ core.code.bit_order() $> bit order.
<%- if core.code.matching().is_some() %>
//       Each block sends <$ core.code.sent_bits() $> bits, by <$ crate::code::RateMatching::noun(core.code.rate_matching()) $>. The lanes after a frame's last LLR are ignored.
<%- endif %>
// In:   <$ core.code.frame_bits() $> LLRs a frame, one two's-complement byte each, positive for bit 0, clamped to +-<$ core.format.max_input() $>.
// Out:  <$ core.code.payload_bits() $> payload bits, first bit lowest, and a status in m_axis_tuser:
<%- endif %>
//         bit 0      the frame is good
//         bit 1      <% if core.is_adaptive() %>the list decoded it<% else %>a second round was called for<% endif %>
//         bit 2      tlast came early
//         bit 3      the blocks disagree on a mutual bit
<%- if core.has_modes() %>
//         bit 4      the mode is unknown
<%- endif %>
<%- if core.skips() %>
//         bit 5      it failed, and the list had no room for it
<%- endif %>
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
<% include "stream/decoder_ports.v" %>
