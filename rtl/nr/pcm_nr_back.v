// From a decoded block's history to the output stream. It reads all paths and checks their CRCs, and
// after a frame's last block it sends the payload.
`timescale 1ns / 1ps
`default_nettype none
module pcm_nr_back #(
  parameter integer LIST       = 8,    // paths in the list
  parameter integer BYTES      = 4,    // bytes in an output beat
  parameter integer PLACES     = 512,  // for leaves in the history
  parameter integer PLACE_BITS = $clog2(PLACES)
) (
  input  wire                         clk,
  input  wire                         rst,              // synchronous, active high
  // The blocks that are being decoded, from pcm_nr_search.
  input  wire                         leaf_valid,       // a leaf has ended, and the next four describe it
  input  wire [PLACE_BITS-1:0]        leaf_place,       // where it is kept
  input  wire [7:0]                   leaf_carries,     // bit d: the position d before its last has a data or CRC bit
  input  wire [LIST*$clog2(LIST)-1:0] leaf_parents,     // for each path, the one that it continues
  input  wire [LIST*8-1:0]            leaf_words,       // each path's codeword of the leaf
  input  wire                         is_decoded,       // the oldest block has been decoded
  input  wire [PLACE_BITS-1:0]        first_place,      // of its leaves
  input  wire [PLACE_BITS-1:0]        last_place,       // of those
  output wire                         is_handed,        // it is taken over
  // The same block, as pcm_nr_front described it.
  input  wire                         next_is_allowed,  // the standard and this core allow the word
  input  wire                         next_is_dci,      // the link is DCI
  input  wire                         next_is_uci,      // the link is UCI
  input  wire                         next_is_short,    // UCI with the 6-bit CRC and three parity-check bits
  input  wire                         next_is_split,    // the frame has two code blocks
  input  wire                         next_is_second,   // this is the second of them
  input  wire                         next_is_cut,      // tlast came early
  input  wire [10:0]                  next_delivered,   // A, the payload bits of the frame
  input  wire [9:0]                   next_k,           // the data and CRC bits of a block
  input  wire [15:0]                  next_rnti,        // what masks the CRC of DCI
  // The two tables of pcm_nr_crc.
  output wire                         table_advances,   // enables pcm_nr_interleaver
  output wire [6:0]                   table_index,      // the address in pcm_nr_interleaver
  input  wire [15:0]                  table_powers,     // its value, a cycle later
  output wire [7:0]                   remainder_power,  // the address in pcm_nr_remainders
  input  wire [23:0]                  table_remainder,  // its value, a cycle later
  output wire [8*BYTES-1:0]           m_axis_tdata,     // the payload, first bit lowest
  output wire [BYTES-1:0]             m_axis_tkeep,     // the bytes that hold payload
  output wire                         m_axis_tvalid,    // a beat is on offer
  input  wire                         m_axis_tready,    // the beat is taken
  output wire                         m_axis_tlast,     // the frame's last beat
  output wire [15:0]                  m_axis_tuser      // the status, on every beat
);
  localparam integer PATH_BITS = $clog2(LIST);

  localparam [1:0] IDLE     = 2'd0,  // there is no block
                   CHECKING = 2'd1,  // its paths are read, and their CRCs checked
                   STARTING = 2'd2,  // for one cycle, pcm_nr_output is told to send the frame
                   SENDING  = 2'd3;  // the payload leaves

  generate
    if (LIST != 1 << PATH_BITS) begin : gen_check
      LIST_must_be_a_power_of_two u_error ();
    end
  endgenerate

  reg                    is_allowed, is_dci, is_uci, is_short, is_split, is_second, is_cut;
  reg  [10:0]            delivered;
  reg  [9:0]             k;
  reg  [15:0]            rnti;
  reg  [1:0]             state;
  reg  [1:0]             passed;
  reg  [2*PATH_BITS-1:0] winners;
  wire                   is_priming, offers, accepts, bits_done, stores, is_checked, passes, is_sent;
  wire [LIST-1:0]        bits;
  wire [9:0]             stored_power;
  wire [PATH_BITS-1:0]   winner;

  wire sends   = state == STARTING;
  wire reads   = is_handed && next_is_allowed;
  wire is_last = !is_split || is_second;
  wire is_good = passed[0] && (passed[1] || !is_split) && !is_cut;

  assign is_handed    = is_decoded && state == IDLE;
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

    case (state)
      IDLE:     if (is_decoded) state <= next_is_allowed ? CHECKING : STARTING;
      CHECKING: if (is_checked) state <= is_last ? STARTING : IDLE;
      STARTING: state <= SENDING;
      default:  if (is_sent) state <= IDLE;
    endcase
    if (rst) state <= IDLE;
  end

  pcm_nr_history #(
    .LIST  (LIST),
    .PLACES(PLACES)
  ) u_history (
    .clk         (clk),
    .rst         (rst),
    .leaf_valid  (leaf_valid),
    .leaf_place  (leaf_place),
    .leaf_carries(leaf_carries),
    .leaf_parents(leaf_parents),
    .leaf_words  (leaf_words),
    .start       (reads),
    .first_place (first_place),
    .last_place  (last_place),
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
    .table_powers   (table_powers),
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
