<#- The comment that lists a core's modes. It needs `core` in scope. -#>
// The core has <$ core.modes().len() $> modes, and s_axis_config_tdata gives that of each frame:
<%- for mode in core.modes() %>
<%- let code = mode.code() %>
//   <$ loop.index0 $>: <$ code.payload_bits() $> payload bits in <$ code.frame_bits() $>, from <$ code.blocks() $> x (<$ code.n() $>, <$ code.k() $>) with <$ code.mutual_positions().len() $> mutual bits and CRC <$ code.crc() $>; rate matching: <$ crate::code::RateMatching::noun(code.rate_matching()) $>.
<%- endfor -%>
