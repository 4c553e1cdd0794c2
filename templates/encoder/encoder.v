<%- macro transform(beat_bits, data, stream, more) %>  pcm_polar_transform #(
    .N     (N),
    .BLOCKS(BLOCKS),
    .WIDTH (<$ beat_bits $>)<$ more $>
  ) u_transform (
    .clk    (aclk),
    .rst    (rst),
    .u      (u),
    .u_mode (1'b0),
    .u_tag  (payload_cut),
    .u_valid(payload_valid),
    .u_ready(payload_ready),
    .x      (<$ data $>),
    .x_tag  (<$ stream $>_cut),
    .x_last (<$ stream $>_last),
    .x_valid(<$ stream $>_valid),
    .x_ready(<$ stream $>_ready)
  );
<%- endmacro -%>
// The encoder for Polar Codes with Memory, <$ code.blocks() $> x (<$ code.n() $>, <$ code.k() $>): <$ code.payload_bits() $> payload bits in, <$ code.frame_bits() $> coded bits out.
//
// A frame is one or more blocks, each a polar codeword. The encoder spreads the payload over them,
// fills in the mutual bits that they share, adds a CRC to each and applies the polar transform.
//
// Both streams carry their first bit lowest. A frame ends with input beat <$ core.output_beats() $>, or at an early
// tlast: the missing bits then count as 0, and m_axis_tuser is set.
<%- if code.matching().is_some() %>
// Each block sends <$ code.sent_bits() $> bits, by <$ crate::code::RateMatching::noun(code.rate_matching()) $>. Zeros fill the last beat.
// Latency: <$ crate::hdl::Top::Encoder.plan(core).latency $> cycles from the last input beat to the last output beat.
<%- else %>
// Latency: 4 cycles from the last input beat to the first output beat.
<%- endif %>
<% include "encoder/ports.v" %>
  localparam integer N       = <$ "{:>5}"|format(code.n()) $>;  // bits in a block
  localparam integer BLOCKS  = <$ "{:>5}"|format(code.blocks()) $>;  // blocks in a frame
  localparam integer PAYLOAD = <$ "{:>5}"|format(code.payload_bits()) $>;  // payload bits in a frame
  localparam integer BYTES   = <$ "{:>5}"|format(core.out_bytes) $>;  // bytes in an input beat
  localparam integer WIDTH   = <$ "{:>5}"|format(width) $>;  // bits in an output beat

  wire                rst = !aresetn;
  wire [PAYLOAD-1:0]  payload;
  wire                payload_cut, payload_valid, payload_ready;
  wire [BLOCKS*N-1:0] u;
  wire [WIDTH-1:0]    x;
  wire                x_cut, x_last, x_valid, x_ready;
<%- let top = crate::hdl::Top::Encoder %>
<%- include "stream/frame_ids.v" %>

  pcm_payload_input #(
    .PAYLOAD(PAYLOAD),
    .BYTES  (BYTES)
  ) u_input (
    .clk          (aclk),
    .rst          (rst),
    .s_axis_tdata (s_axis_tdata),
    .s_axis_tkeep (s_axis_tkeep),
    .s_axis_tvalid(s_axis_tvalid),
    .s_axis_tready(s_axis_tready),
    .s_axis_tlast (s_axis_tlast),
    .payload      (payload),
    .payload_cut  (payload_cut),
    .payload_valid(payload_valid),
    .payload_ready(payload_ready)
  );
<% include "encoder/blocks.v" %>
<%- match matcher.kind %>
<%- when Kind::None %>
<% call transform("WIDTH", "x", "x", "") %><% endcall %>
<%- when Kind::Rows { rows, first_row, turns, steps } %>
  localparam integer ROW = <$ core.row_bits() $>;  // bits that the transform gives at once

  wire             clk = aclk;
  wire [ROW-1:0]   row;
  wire             row_cut, row_last, row_valid, row_ready;
  wire             unused_last = row_last;

<% call transform("ROW", "row", "row", ",\n    .ROWS  ({}),\n    .FIRST_ROW({}),\n    .LAST_ROW(N / ROW - 1)"|format(rows, first_row)) %><% endcall %>

<% let queue_places = &0_usize %><% include "encoder/packing.v" %>
<%- when Kind::Wiring(padded) %>
  wire [BLOCKS*N-1:0] transformed;
  wire                frame_cut, frame_last, frame_valid, frame_ready;
  wire                unused_bits = ^{frame_last, transformed};

<% call transform("BLOCKS * N", "transformed", "frame", "") %><% endcall %>

  // The bits that are sent, and zeros up to the end of a beat.
  wire [<$ matcher.cycles $>*WIDTH-1:0] sent = <$ padded $>;

  assign x_cut   = frame_cut;
  assign x_valid = frame_valid;
<%- if matcher.cycles == 1 %>
  assign {x, x_last, frame_ready} = {sent, 1'b1, x_ready};
<%- else %>

  wire [WIDTH/8-1:0] unused_keep;
  wire               has_left;

  assign frame_ready = has_left || !frame_valid;

  pcm_payload_beats #(
    .BEATS     (<$ matcher.cycles $>),
    .BYTES     (WIDTH / 8),
    .LAST_BYTES(WIDTH / 8)
  ) u_beats (
    .clk          (aclk),
    .rst          (rst),
    .padded       (sent),
    .valid        (frame_valid),
    .ready        (has_left),
    .m_axis_tdata (x),
    .m_axis_tkeep (unused_keep),
    .m_axis_tready(x_ready),
    .m_axis_tlast (x_last)
  );
<%- endif %>
<%- endmatch %>

<% include "encoder/output.v" %>
endmodule
`default_nettype wire
`resetall
