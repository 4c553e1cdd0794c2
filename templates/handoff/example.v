// <$ unit.origin() $>
//
// How to instantiate <$ unit.name $>. Copy what you need; <$ unit.name $>.f lists the sources.
`timescale 1ns / 1ps
`default_nettype none
module <$ unit.name $>_example (
  input  wire <$ self.range(0) $> clk,
  input  wire <$ self.range(0) $> reset,
<%- if unit.core.has_modes() %>
  // The mode of the next frame, 0 to <$ unit.core.modes().len() - 1 $>, which goes in before its first beat.
  input  wire <$ self.range(8) $> code_data,
  input  wire <$ self.range(0) $> code_valid,
  output wire <$ self.range(0) $> code_ready,
<%- else if unit.core.takes_words() %>
  // The code of the next frame, which goes in before its soft bits.
  input  wire <$ self.range(2) $> code_link,     // 0 BCH, 1 DCI, 2 UCI
  input  wire <$ self.range(16) $> code_payload,  // A
  input  wire <$ self.range(16) $> code_coded,    // E
  input  wire <$ self.range(16) $> code_rnti,
  input  wire <$ self.range(0) $> code_valid,
  output wire <$ self.range(0) $> code_ready,
<%- endif %>
<%- if unit.is_decoder() %>
  // Soft bits from the demodulator: round(<% if unit.core.has_modes() %>the mode's scale<% else %><$ unit.core.format.scale() $><% endif %> * LLR), where positive means 0.
  input  wire <$ self.range(8 * unit.core.lanes) $> in_data,
<%- else %>
  input  wire <$ self.range(8 * unit.core.out_bytes) $> in_data,
  input  wire <$ self.range(unit.core.out_bytes.clone()) $> in_keep,
<%- endif %>
  input  wire <$ self.range(0) $> in_valid,
  output wire <$ self.range(0) $> in_ready,
  input  wire <$ self.range(0) $> in_last,
<%- if let Some(bits) = unit.core.id_bits %>
  input  wire <$ self.range(bits.clone()) $> in_id,
  output wire <$ self.range(bits.clone()) $> out_id,
<%- endif %>
<%- if unit.is_decoder() %>
  output wire <$ self.range(8 * unit.core.out_bytes) $> out_data,
  output wire <$ self.range(unit.core.out_bytes.clone()) $> out_keep,
<%- else %>
  // To the modulator, which sends 0 as +1 and 1 as -1.
  output wire <$ self.range(unit.core.encoder_width()) $> out_data,
<%- endif %>
  output wire <$ self.range(0) $> out_valid,
  input  wire <$ self.range(0) $> out_ready,
  output wire <$ self.range(0) $> out_last,
  output reg  <$ self.range(32) $> bad_frames
);
<%- if unit.is_decoder() %>
  wire [15:0] status;
  wire        unused_busy, unused_done;
<%- if !unit.core.links().is_empty() %>
  wire [63:0] code_data = {14'd0, code_link, code_rnti, code_coded, code_payload};
<%- endif %>

  // A frame that fails is delivered like any other, so the receiver must look at status bit 0.
  wire bad           = !status[0];
  wire unused_status = &status[15:1];
<%- else %>
  wire bad;
<%- endif %>

  <$ unit.name $> u_<$ unit.top $> (
    .<$ unit.padded("aclk") $>(clk),
<%- for port in unit.ports %>
    .<$ unit.padded(port.name) $>(<$ "{:14}"|format(self.connection(port, *loop.last)) $> // <$ unit.meaning(port) $>
<%- endfor %>
  );

  always @(posedge clk) begin
    if (out_valid && out_ready && out_last && bad) bad_frames <= bad_frames + 32'd1;
    if (reset) bad_frames <= 32'd0;
  end
endmodule
`default_nettype wire
`resetall
