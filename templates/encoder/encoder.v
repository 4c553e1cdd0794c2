// PCM encoder for <$ code.blocks() $> x (<$ code.n() $>, <$ code.k() $>): <$ code.payload_bits() $> payload bits in, <$ code.frame_bits() $> coded bits out.
//
// Both streams carry their first bit lowest. A frame ends after <$ core.output_beats() $> input beats, or at an early
// tlast: the missing bits then count as 0, and m_axis_tuser is set.
// Latency: 4 cycles from the last input beat to the first output beat.
`timescale 1ns / 1ps
`default_nettype none
module pcm_encoder (
  input  wire <$ range(0) $> aclk,
  input  wire <$ range(0) $> aresetn,
  input  wire <$ range(8 * core.out_bytes) $> s_axis_tdata,
  input  wire <$ range(core.out_bytes.clone()) $> s_axis_tkeep,
  input  wire <$ range(0) $> s_axis_tvalid,
  output wire <$ range(0) $> s_axis_tready,
  input  wire <$ range(0) $> s_axis_tlast,
  output wire <$ range(width.clone()) $> m_axis_tdata,
  output wire <$ range(0) $> m_axis_tvalid,
  input  wire <$ range(0) $> m_axis_tready,
  output wire <$ range(0) $> m_axis_tlast,
  output wire <$ range(1) $> m_axis_tuser
);
  localparam integer N       = <$ code.n() $>;
  localparam integer BLOCKS  = <$ code.blocks() $>;
  localparam integer PAYLOAD = <$ code.payload_bits() $>;
  localparam integer BYTES   = <$ core.out_bytes $>;
  localparam integer WIDTH   = <$ width $>;

  wire                rst = !aresetn;
  wire [PAYLOAD-1:0]  payload;
  wire                payload_cut, payload_valid, payload_ready;
  wire [BLOCKS*N-1:0] u;
  wire [WIDTH-1:0]    x;
  wire                x_cut, x_last, x_valid, x_ready;

  pcm_payload_input #(.PAYLOAD(PAYLOAD), .BYTES(BYTES)) u_input (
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
  // The mutual bits of the blocks that do not own theirs.
  wire [<$ code.mutual_positions().len() - 1 $>:0] shared = <$ mutual_terms.join(" ^ ") $>;
<% endif %>
<%- for data in blocks %>
  wire [<$ code.data_positions().len() - 1 $>:0] data_<$ loop.index0 $> = <$ data $>;
  pcm_encoder_block u_block_<$ loop.index0 $> (.data(data_<$ loop.index0 $>), .u(u[<$ loop.index0 $>*N +: N]));
<% endfor %>
  pcm_polar_transform #(.N(N), .BLOCKS(BLOCKS), .WIDTH(WIDTH)) u_transform (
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

  pcm_stream_register #(.WIDTH(WIDTH + 2)) u_output (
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
