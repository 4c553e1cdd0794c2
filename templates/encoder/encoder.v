// The encoder for Polar Codes with Memory, <$ code.blocks() $> x (<$ code.n() $>, <$ code.k() $>): <$ code.payload_bits() $> payload bits in, <$ code.frame_bits() $> coded bits out.
//
// A frame is one or more blocks, each a polar codeword. The encoder spreads the payload over them,
// fills in the mutual bits that they share, adds a CRC to each and applies the polar transform.
//
// Both streams carry their first bit lowest. A frame ends with input beat <$ core.output_beats() $>, or at an early
// tlast: the missing bits then count as 0, and m_axis_tuser is set.
// Latency: 4 cycles from the last input beat to the first output beat.
`timescale 1ns / 1ps
`default_nettype none
module pcm_encoder (
  input  wire <$ range(0) $> aclk,           // the one clock
  input  wire <$ range(0) $> aresetn,        // synchronous, active low; drops every frame in the core
  input  wire <$ range(8 * core.out_bytes) $> s_axis_tdata,   // the payload; bits after its last are ignored
  input  wire <$ range(core.out_bytes.clone()) $> s_axis_tkeep,   // a byte whose bit is low counts as 0; may be tied high
  input  wire <$ range(0) $> s_axis_tvalid,
  output wire <$ range(0) $> s_axis_tready,  // low from the first edge of a reset until a cycle after it
  input  wire <$ range(0) $> s_axis_tlast,   // ends a frame early; may be tied low
  output wire <$ range(width.clone()) $> m_axis_tdata,   // coded bits, in the order in which they are sent
  output wire <$ range(0) $> m_axis_tvalid,
  input  wire <$ range(0) $> m_axis_tready,
  output wire <$ range(0) $> m_axis_tlast,   // the frame's last beat
  output wire <$ range(1) $> m_axis_tuser    // on every beat: tlast cut this frame short
);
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
<% if !mutual_terms.is_empty() %>
  // The mutual bits of the blocks that do not take theirs straight from the payload.
  wire [<$ code.mutual_positions().len() - 1 $>:0] shared = <$ mutual_terms.join(" ^ ") $>;
<% endif %>
<%- for data in blocks %>
  wire [<$ code.data_positions().len() - 1 $>:0] data_<$ loop.index0 $> = <$ data $>;

  pcm_encoder_block u_block_<$ loop.index0 $> (
    .data(data_<$ loop.index0 $>),
    .u   (u[<$ loop.index0 $>*N +: N])
  );
<% endfor %>
  pcm_polar_transform #(
    .N     (N),
    .BLOCKS(BLOCKS),
    .WIDTH (WIDTH)
  ) u_transform (
    .clk    (aclk),
    .rst    (rst),
    .u      (u),
    .u_tag  (payload_cut),
    .u_valid(payload_valid),
    .u_ready(payload_ready),
    .x      (x),
    .x_tag  (x_cut),
    .x_last (x_last),
    .x_valid(x_valid),
    .x_ready(x_ready)
  );

  pcm_stream_register #(
    .WIDTH(WIDTH + 2)
  ) u_output (
    .clk      (aclk),
    .rst      (rst),
    .in_data  ({x_cut, x_last, x}),
    .in_valid (x_valid),
    .in_ready (x_ready),
    .out_data ({m_axis_tuser, m_axis_tlast, m_axis_tdata}),
    .out_valid(m_axis_tvalid),
    .out_ready(m_axis_tready)
  );
endmodule
`default_nettype wire
`resetall
