// The encoder for Polar Codes with Memory. It spreads a payload over the blocks of a frame, fills in the mutual bits
// that they share, adds a CRC to each, applies the polar transform and sends the bits that the rate matching chooses.
//
<% include "modes/codes.v" %>
//
// Both streams carry their first bit lowest, and zeros fill the last output beat. A frame ends with its payload, or at an
// early tlast: the missing bits then count as 0, and m_axis_tuser is set. An unknown mode takes the beats of mode 0, and
// gives one beat of zeros with m_axis_tuser set.
<% include "encoder/ports.v" %>
  localparam integer N      = <$ "{:>5}"|format(core.longest_n()) $>;  // bits in the longest block
  localparam integer BLOCKS = <$ "{:>5}"|format(core.code.blocks()) $>;  // blocks in a frame
  localparam integer BEATS  = <$ "{:>5}"|format(most_beats) $>;  // in the longest payload
  localparam integer BYTES  = <$ "{:>5}"|format(core.out_bytes) $>;  // bytes in an input beat
  localparam integer WIDTH  = <$ "{:>5}"|format(width) $>;  // bits in an output beat
  localparam integer ROW    = <$ "{:>5}"|format(core.row_bits()) $>;  // bits that the transform gives at once

  wire                     clk = aclk;
  wire                     rst = !aresetn;
  wire [8*BYTES*BEATS-1:0] beats;
  wire [<$ core.mode_bits() $>:0]               payload_mode;
  wire                     payload_cut, payload_valid, payload_ready;
  wire [ROW-1:0]           row;
  wire [WIDTH-1:0]         x;
  wire                     row_cut, unused_last, row_valid, row_ready;
  wire                     x_cut, x_last, x_valid, x_ready;
  wire                     unused_padding = ^beats;
<%- let top = crate::hdl::Top::Encoder %>
<%- include "stream/frame_ids.v" %>

<$ framing $>

  pcm_mode_payload #(
    .BEATS    (BEATS),
    .BYTES    (BYTES),
    .MODE_BITS(<$ core.mode_bits() $>)
  ) u_input (
    .clk          (clk),
    .rst          (rst),
    .s_axis_tdata (s_axis_tdata),
    .s_axis_tkeep (s_axis_tkeep),
    .mode_starts  (mode_starts),
    .new_mode     (new_mode),
    .room         (room),
    .move         (move),
    .ends_frame   (ends_frame),
    .filling      (filling),
    .beats        (beats),
    .payload_mode (payload_mode),
    .payload_cut  (payload_cut),
    .payload_valid(payload_valid),
    .payload_ready(payload_ready)
  );
<% for mode in core.each_mode() %>
  wire [BLOCKS*N-1:0] u_<$ mode.mode $>;

  pcm_encoder_mode_<$ mode.mode $> u_mode_<$ mode.mode $> (
    .payload(beats[8*BYTES*<$ most_beats - mode.output_beats() $> +: <$ mode.code.payload_bits() $>]),
    .padded (u_<$ mode.mode $>)
  );
<% endfor %>
  wire [BLOCKS*N-1:0] u =<$ self.chosen_u() $>;

  // The tables end with the number that an unknown mode has.
  pcm_polar_transform #(
    .N        (N),
    .BLOCKS   (BLOCKS),
    .WIDTH    (ROW),
    .MODES    (<$ packings.len() $>),
    .ROWS     (<$ self::table(packings.iter().map(Packing::rows)) $>),
    .FIRST_ROW(<$ self::table(packings.iter().map(Packing::first_row)) $>),
    .LAST_ROW (<$ self::table(packings.iter().map(Packing::last_row)) $>)
  ) u_transform (
    .clk    (clk),
    .rst    (rst),
    .u      (u),
    .u_mode (payload_mode),
    .u_tag  (payload_cut || payload_mode[<$ core.mode_bits() $>]),
    .u_valid(payload_valid),
    .u_ready(payload_ready),
    .x      (row),
    .x_tag  (row_cut),
    .x_last (unused_last),
    .x_valid(row_valid),
    .x_ready(row_ready)
  );

<% include "encoder/packing.v" %>

<% include "encoder/output.v" %>
endmodule
`default_nettype wire
`resetall
