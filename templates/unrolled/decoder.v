// The unrolled decoder: joint SC decoding on the pruned tree, as a pipeline that never stops.
// A frame takes <$ timing.latency $> cycles from its last beat in to its last beat out, and one can follow every
// <% if timing.interval == 1 %>cycle<% else %><$ timing.interval $> cycles<% endif %>. The input waits only when every place in the output queue is taken or reserved.
//
<% include "stream/decoder_header.v" %>

  localparam integer N        = <$ "{:>4}"|format(core.code.n()) $>;  // positions in a block
  localparam integer BLOCKS   = <$ "{:>4}"|format(core.code.blocks()) $>;  // blocks in a frame
  localparam integer LLR_BITS = <$ "{:>4}"|format(core.format.llr_bits()) $>;  // bits of a channel LLR
  localparam integer PLANES   = <$ "{:>4}"|format(layout.input_planes) $>;  // how many of those the tree reads
  localparam integer PAYLOAD  = <$ "{:>4}"|format(core.code.payload_bits()) $>;  // payload bits in a frame
  localparam integer FRAME    = BLOCKS * N;

  wire [LLR_BITS*FRAME-1:0] sent;
  wire [PLANES*FRAME-1:0]   llrs;
  wire                      room, reserve, start, head_ready;
  wire [PAYLOAD-1:0]        payload, head_payload;
  wire [BLOCKS-1:0]         passed, head_passed;
  wire                      head_good;
<%- let is_matched = core.code.matching().is_some() %>
<%- if is_matched %>

  localparam integer SENT       = <$ "{:>4}"|format(core.code.sent_bits()) $>;  // bits that a block sends
  localparam integer GATHERED   = <$ "{:>4}"|format(gathered) $>;  // lanes that the input gives
  localparam integer FIRST_LANE = <$ "{:>4}"|format(first_lane) $>;  // the one that holds the frame's first LLR

  wire [LLR_BITS*GATHERED-1:0] received;
<%- endif %>
<%- if core.input_beats() == 1 %>

  // Every beat is a whole frame, so tlast cannot come early.
  wire unused_tlast = s_axis_tlast;
<%- if gathered < core.lanes %>
  wire unused_lanes = ^s_axis_tdata[<$ 8 * core.lanes - 1 $>:<$ 8 * gathered $>];
<%- endif %>

  assign s_axis_tready = room;
  assign reserve       = s_axis_tvalid && room;

  pcm_wide_input #(
    .COUNT(<% if is_matched %>GATHERED<% else %>FRAME<% endif %>),
    .BITS (LLR_BITS)
  ) u_input (
    .clk  (clk),
    .rst  (rst),
    .take (reserve),
    .bytes(s_axis_tdata<% if gathered < core.lanes %>[<$ 8 * gathered - 1 $>:0]<% endif %>),
    .valid(start),
    .llrs (<% if is_matched %>received<% else %>sent<% endif %>)
  );
<%- else %>
  wire                      gathered, unused_last, start_cut, cut, head_cut;

  assign start   = gathered && room;
  assign reserve = start;

  pcm_frame_input #(
    .FRAME(<% if is_matched %>BLOCKS * SENT<% else %>FRAME<% endif %>),
    .LANES(<$ core.lanes $>),
    .WORD (<% if is_matched %>GATHERED<% else %>FRAME<% endif %>),
    .BITS (LLR_BITS)
  ) u_input (
    .clk          (clk),
    .rst          (rst),
    .s_axis_tdata (s_axis_tdata),
    .s_axis_tvalid(s_axis_tvalid),
    .s_axis_tready(s_axis_tready),
    .s_axis_tlast (s_axis_tlast),
    .word         (<% if is_matched %>received<% else %>sent<% endif %>),
    .word_valid   (gathered),
    .word_ready   (room),
    .word_last    (unused_last),
    .word_cut     (start_cut)
  );

  // The mark of an early tlast travels beside its frame.
  pcm_delay_registers #(
    .WIDTH (1),
    .CYCLES(<$ layout.cycles + recovery_cycles $>)
  ) u_cut (
    .clk(clk),
    .d  (start_cut),
    .q  (cut)
  );
<%- endif %>
<%- if is_matched %>

<% include "unrolled/recovery.v" %>
<%- endif %>
<%- if layout.input_planes == 1 %>

  // This code is decided by signs alone.
  wire unused_magnitudes = ^sent[(LLR_BITS-1)*FRAME-1:0];
<%- endif %>

  pcm_frame_order #(
    .N       (N),
    .BLOCKS  (BLOCKS),
    .PLANES  (PLANES),
    .REVERSED(1'b<$ u8::from(reversed.clone()) $>)
  ) u_order (
    .sent  (sent[LLR_BITS*FRAME-1 -: PLANES*FRAME]),
    .sorted(llrs)
  );

  pcm_pipeline u_pipeline (
    .clk    (clk),
    .rst    (rst),
    .start  (<% if recovery_cycles > 0 %>recovering[<$ recovery_cycles - 1 $>]<% else %>start<% endif %>),
    .llrs   (llrs),
    .busy   (busy),
    .done   (done),
    .payload(payload),
    .passed (passed)
  );
<%- let can_be_cut = core.input_beats() > 1 %>

  pcm_frame_queue #(
    .WIDTH (PAYLOAD + BLOCKS + <$ 1 + u8::from(can_be_cut.clone()) $>),
    .PLACES(<$ places $>)
  ) u_queue (
    .clk       (clk),
    .rst       (rst),
    .room      (room),
    .reserve   (reserve),
    .write     (done),
    .result    ({<% if can_be_cut %>cut, !cut && <% endif %>&passed, passed, payload}),
    .head_valid(m_axis_tvalid),
    .head_ready(head_ready),
    .head      ({<% if can_be_cut %>head_cut, <% endif %>head_good, head_passed, head_payload})
  );

  // There is no second round, and a mutual bit is decided once for both blocks.
  assign m_axis_tuser = {<$ 8 - core.code.blocks() $>'d0, head_passed, <% if can_be_cut %>5'd0, head_cut, 1'b0<% else %>7'd0<% endif %>, head_good};
<% if core.output_beats() == 1 %>
  assign m_axis_tdata = <$ padded $>;
  assign m_axis_tkeep = {<$ core.out_bytes $>{1'b1}}<% if last_bytes < core.out_bytes %> >> <$ core.out_bytes - last_bytes $><% endif %>;
  assign m_axis_tlast = 1'b1;
  assign head_ready   = m_axis_tready;
<%- else %>
  pcm_payload_beats #(
    .BEATS     (<$ core.output_beats() $>),
    .BYTES     (<$ core.out_bytes $>),
    .LAST_BYTES(<$ last_bytes $>)
  ) u_output (
    .clk          (clk),
    .rst          (rst),
    .padded       (<$ padded $>),
    .valid        (m_axis_tvalid),
    .ready        (head_ready),
    .m_axis_tdata (m_axis_tdata),
    .m_axis_tkeep (m_axis_tkeep),
    .m_axis_tready(m_axis_tready),
    .m_axis_tlast (m_axis_tlast)
  );
<%- endif %>
endmodule
`default_nettype wire
`resetall
