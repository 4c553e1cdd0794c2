// The adaptive list decoder. The fast decoder takes every frame, and a list of <$ list $> decodes those that fail there again.
// Frames leave in order. <$ queue.room $> can be on their way through the list, and a further failed one <% if queue.skips %>leaves as it is<% else %>holds the input up<% endif %>.
//
<% include "stream/decoder_header.v" %>

  localparam integer LANES      = <$ core.lanes $>;
  localparam integer BYTES      = <$ core.out_bytes $>;
  localparam integer LLR_BITS   = <$ core.format.llr_bits() $>;
  localparam integer INDEX_BITS = <$ self.index_bits() $>;  // of a beat's number in its frame
  localparam integer MODE_BITS  = <$ core.mode_bits() $>;
  localparam integer EXTRA      = BYTES<% if let Some(bits) = core.id_bits %> + <$ bits $><% endif %>;  // bits of tkeep<% if core.id_bits.is_some() %> and an ID<% endif %>
  localparam integer ROOM       = <$ queue.room $>;  // frames that wait for the list or are in it

  wire [LLR_BITS*LANES-1:0] new_llrs, stored_llrs;
  wire [8*LANES-1:0]        stored_bytes;
  wire [INDEX_BITS-1:0]     new_index;
  wire [MODE_BITS-1:0]      new_mode, <$ unused $>stored_mode;
  wire                      new_valid, new_ends, stored_valid, stored_ready, stored_last, <$ unused $>mode_valid;
  wire                      mode_ready<% if !core.has_modes() %> = 1'b1<% endif %>;
  wire [8*BYTES-1:0]        first_data, second_data;
  wire [EXTRA-1:0]          first_extra;
  wire [BYTES-1:0]          unused_keep;
  wire [15:0]               first_user, second_user;
  wire                      first_valid, first_ready, first_last, second_valid, unused_last;
  wire [1:0]                unused_busy, unused_done;
  wire                      awaits, listed, has_listed;

  assign busy = awaits || has_listed;

  genvar lane;
  generate
    for (lane = 0; lane < LANES; lane = lane + 1) begin : gen_lane
      wire [LLR_BITS-1:0] llr = stored_llrs[LLR_BITS*lane +: LLR_BITS];

      assign stored_bytes[8*lane +: 8] = {{9-LLR_BITS{llr[LLR_BITS-1]}}, llr[LLR_BITS-2:0]};
    end
  endgenerate

  pcm_first_stage u_first (
    .aclk         (aclk),
    .aresetn      (aresetn),
<%- if core.has_modes() %>
    .s_axis_config_tdata (s_axis_config_tdata),
    .s_axis_config_tvalid(s_axis_config_tvalid),
    .s_axis_config_tready(s_axis_config_tready),
<%- endif %>
    .s_axis_tdata (s_axis_tdata),
    .s_axis_tvalid(s_axis_tvalid),
    .s_axis_tready(s_axis_tready),
    .s_axis_tlast (s_axis_tlast),
<%- if core.id_bits.is_some() %>
    .s_axis_tid   (s_axis_tid),
    .m_axis_tid   (first_extra[EXTRA-1:BYTES]),
<%- endif %>
    .m_axis_tdata (first_data),
    .m_axis_tkeep (first_extra[BYTES-1:0]),
    .m_axis_tvalid(first_valid),
    .m_axis_tready(first_ready),
    .m_axis_tlast (first_last),
    .m_axis_tuser (first_user),
    .busy         (unused_busy[0]),
    .done         (unused_done[0])
  );

  pcm_adaptive_frames #(
    .LANES     (LANES),
    .BITS      (LLR_BITS),
    .MODES     (<$ core.each_mode().len() $>),
    .BEATS     (<$ self.input_beats() $>),
    .INDEX_BITS(INDEX_BITS)
  ) u_frames (
    .clk       (clk),
    .rst       (rst),
    .word_taken(<% if core.has_modes() %>s_axis_config_tvalid && s_axis_config_tready<% else %>1'b0<% endif %>),
    .word      (<% if core.has_modes() %>s_axis_config_tdata<% else %>8'd0<% endif %>),
    .in_taken  (s_axis_tvalid && s_axis_tready),
    .in_data   (s_axis_tdata),
    .in_last   (s_axis_tlast),
    .valid     (new_valid),
    .llrs      (new_llrs),
    .index     (new_index),
    .ends      (new_ends),
    .mode      (new_mode)
  );

  pcm_adaptive_store #(
    .WIDTH     (LLR_BITS * LANES),
    .INDEX_BITS(INDEX_BITS),
    .MODE_BITS (MODE_BITS),
    .HELD      (<$ queue.store_places() $>),
    .ROOM      (ROOM)
  ) u_store (
    .clk       (clk),
    .rst       (rst),
    .in_valid  (new_valid),
    .in_llrs   (new_llrs),
    .in_index  (new_index),
    .in_ends   (new_ends),
    .in_mode   (new_mode),
    .awaits    (awaits),
    .judged    (done),
    .listed    (listed),
    .mode      (<$ unused $>stored_mode),
    .mode_valid(<$ unused $>mode_valid),
    .mode_ready(mode_ready),
    .out_llrs  (stored_llrs),
    .out_last  (stored_last),
    .out_valid (stored_valid),
    .out_ready (stored_ready)
  );

  pcm_second_stage u_second (
    .aclk         (aclk),
    .aresetn      (aresetn),
<%- if core.has_modes() %>
    .s_axis_config_tdata ({{8-MODE_BITS{1'b0}}, stored_mode}),
    .s_axis_config_tvalid(mode_valid),
    .s_axis_config_tready(mode_ready),
<%- endif %>
    .s_axis_tdata (stored_bytes),
    .s_axis_tvalid(stored_valid),
    .s_axis_tready(stored_ready),
    .s_axis_tlast (stored_last),
    .m_axis_tdata (second_data),
    .m_axis_tkeep (unused_keep),
    .m_axis_tvalid(second_valid),
    .m_axis_tready(1'b1),
    .m_axis_tlast (unused_last),
    .m_axis_tuser (second_user),
    .busy         (unused_busy[1]),
    .done         (unused_done[1])
  );

  pcm_adaptive_order #(
    .WIDTH (8 * BYTES),
    .EXTRA (EXTRA),
    .BLOCKS(<$ core.code.blocks() $>),
    .BEATS (<$ self.most_output_beats() $>),
    .ROOM  (ROOM),
    .PLACES(<$ queue.result_places() $>),
    .SKIPS (1'b<$ u8::from(queue.skips.clone()) $>)
  ) u_order (
    .clk         (clk),
    .rst         (rst),
    .first_data  (first_data),
    .first_extra (first_extra),
    .first_user  (first_user),
    .first_last  (first_last),
    .first_valid (first_valid),
    .first_ready (first_ready),
    .judged      (done),
    .listed      (listed),
    .has_listed  (has_listed),
    .second_data (second_data),
    .second_user (second_user),
    .second_valid(second_valid),
    .out_data    (m_axis_tdata),
    .out_extra   (<% if core.id_bits.is_some() %>{m_axis_tid, m_axis_tkeep}<% else %>m_axis_tkeep<% endif %>),
    .out_user    (m_axis_tuser),
    .out_last    (m_axis_tlast),
    .out_valid   (m_axis_tvalid),
    .out_ready   (m_axis_tready)
  );
endmodule
`default_nettype wire
`resetall
