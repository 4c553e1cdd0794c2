// Gathers the payload from the winner's codeword at each leaf. Latency: 1 cycle.
//
// A payload bit is the parity of some bits of that codeword, which undoes the polar transform. The
// ranges are bits of the code with its blocks interleaved.
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_payload (
  input  wire clk,
  input  wire valid,
  input  wire [<$ index_bits - 1 $>:0] leaf_index,
  input  wire [<$ leaf - 1 $>:0] word,
  output reg  [<$ payload_bits - 1 $>:0] payload
);
  always @(posedge clk) begin
<%- for row in rows %>
    if (valid && leaf_index == <$ index_bits $>'d<$ row.index $>) begin  // <$ row.bits.start $>-<$ row.bits.end - 1 $>
<%- for (bit, mask) in row.entry %>
      payload[<$ bit $>] <= ^(word & <$ mask $>);
<%- endfor %>
    end
<%- endfor %>
  end
endmodule
`default_nettype wire
`resetall
