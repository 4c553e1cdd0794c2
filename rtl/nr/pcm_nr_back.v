// From a decoded block's history to the output stream. It reads all paths and checks their CRCs, and
// after a frame's last block it sends the payload.
`timescale 1ns / 1ps
`default_nettype none
module pcm_nr_back #(
  parameter integer LIST  = 8,
  parameter integer BYTES = 4   // in a beat
) (
  input  wire                         clk,
  input  wire                         rst,
  // The block that is being decoded, from pcm_nr_search.
  input  wire                         leaf_valid,
  input  wire [7:0]                   leaf_carries,
  input  wire [LIST*$clog2(LIST)-1:0] leaf_parents,
  input  wire [LIST*8-1:0]            leaf_words,
  input  wire                         is_decoded,
  output wire                         is_handed,
  // The same block, as pcm_nr_front described it.
  input  wire                         next_is_allowed,
  input  wire                         next_is_dci,
  input  wire                         next_is_uci,
  input  wire                         next_is_short,
  input  wire                         next_is_split,
  input  wire                         next_is_second,
  input  wire                         next_is_cut,
  input  wire [10:0]                  next_delivered,
  input  wire [9:0]                   next_k,
  input  wire [15:0]                  next_rnti,
  // The two tables of pcm_nr_crc.
  output wire                         table_advances,
  output wire [7:0]                   table_index,
  input  wire [7:0]                   table_power,
  output wire [7:0]                   remainder_power,
  input  wire [23:0]                  table_remainder,
  output wire [8*BYTES-1:0]           m_axis_tdata,
  output wire [BYTES-1:0]             m_axis_tkeep,
  output wire                         m_axis_tvalid,
  input  wire                         m_axis_tready,
  output wire                         m_axis_tlast,
  output wire [15:0]                  m_axis_tuser
);
  localparam integer PATH_BITS = $clog2(LIST);

  generate
    if (LIST != 1 << PATH_BITS) begin : gen_check
      LIST_must_be_a_power_of_two u_error ();
    end
  endgenerate

  reg                    is_allowed, is_dci, is_uci, is_short, is_split, is_second, is_cut;
  reg  [10:0]            delivered;
  reg  [9:0]             k;
  reg  [15:0]            rnti;
  reg                    is_occupied, sends;
  reg  [1:0]             passed;
  reg  [2*PATH_BITS-1:0] winners;
  wire                   is_priming, offers, accepts, bits_done, stores, is_checked, passes, is_sent;
  wire [LIST-1:0]        bits;
  wire [9:0]             stored_power;
  wire [PATH_BITS-1:0]   winner;

  wire reads   = is_handed && next_is_allowed;
  wire is_last = !is_split || is_second;
  wire is_good = passed[0] && (passed[1] || !is_split) && !is_cut;

  assign is_handed    = is_decoded && !is_occupied;
  assign m_axis_tuser = {6'd0, passed, 3'd0, !is_allowed, 1'b0, is_cut, 1'b0, is_good};

  always @(posedge clk) begin
    if (is_handed) begin
      {is_allowed, is_dci, is_uci, is_short} <= {next_is_allowed, next_is_dci, next_is_uci, next_is_short};
      {is_split, is_second, is_cut}          <= {next_is_split, next_is_second, next_is_cut};
      {delivered, k, rnti}                   <= {next_delivered, next_k, next_rnti};
      if (!next_is_second) passed <= 2'b00;
    end
    if (is_checked && is_second) {passed[1], winners[PATH_BITS +: PATH_BITS]} <= {passes, winner};
    if (is_checked && !is_second) {passed[0], winners[0 +: PATH_BITS]} <= {passes, winner};

    sends       <= (is_checked && is_last) || (is_handed && !next_is_allowed);
    is_occupied <= is_handed || (is_occupied && !is_sent && !(is_checked && !is_last));
    if (rst) {sends, is_occupied} <= 2'b00;
  end

  pcm_nr_history #(
    .LIST(LIST)
  ) u_history (
    .clk         (clk),
    .rst         (rst),
    .leaf_valid  (leaf_valid),
    .leaf_carries(leaf_carries),
    .leaf_parents(leaf_parents),
    .leaf_words  (leaf_words),
    .start       (reads),
    .is_priming  (is_priming),
    .offers      (offers),
    .accepts     (accepts),
    .bits        (bits),
    .done        (bits_done)
  );

  pcm_nr_crc #(
    .LIST(LIST)
  ) u_crc (
    .clk            (clk),
    .rst            (rst),
    .start          (reads),
    .is_dci         (is_dci),
    .is_uci         (is_uci),
    .is_short       (is_short),
    .k              (k[7:0]),
    .rnti           (rnti),
    .is_priming     (is_priming),
    .offers         (offers),
    .accepts        (accepts),
    .bits           (bits),
    .bits_done      (bits_done),
    .advances       (table_advances),
    .table_index    (table_index),
    .table_power    (table_power),
    .remainder_power(remainder_power),
    .table_remainder(table_remainder),
    .stores         (stores),
    .stored_power   (stored_power),
    .done           (is_checked),
    .passes         (passes),
    .winner         (winner)
  );

  pcm_nr_output #(
    .LIST (LIST),
    .BYTES(BYTES)
  ) u_output (
    .clk          (clk),
    .rst          (rst),
    .stores       (stores),
    .stored_place ({is_second, stored_power}),
    .bits         (bits),
    .start        (sends),
    .is_allowed   (is_allowed),
    .is_split     (is_split),
    .delivered    (delivered),
    .k            (k),
    .winners      (winners),
    .m_axis_tdata (m_axis_tdata),
    .m_axis_tkeep (m_axis_tkeep),
    .m_axis_tvalid(m_axis_tvalid),
    .m_axis_tready(m_axis_tready),
    .m_axis_tlast (m_axis_tlast),
    .done         (is_sent)
  );
endmodule
`default_nettype wire
`resetall
