<#- What IS and LLI share after the tree: the payload's layout and the output. #>  // The data bits of all blocks, with each mutual bit once.
  wire [<$ core.code.payload_bits() - 1 $>:0] payload = <$ tree.payload $>;

<% let (second_round, framing_error, sharing_broken) = ("second_round", "frame_cut", "sharing_broken") -%>
<% include "stream/payload_output.v" %>
endmodule
`default_nettype wire
`resetall
