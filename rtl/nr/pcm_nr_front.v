// Makes a code block ready for the decoder, while the decoder works on the blocks before.
//
// It takes a configuration word, works out the sizes and clears one bank of each memory. Then the
// LLRs come in while the frozen set is chosen. A frame of two code blocks repeats this from the clearing.
//
// The downlink takes up to four LLRs a cycle, and the uplink one. A frame's last beat is accepted once its LLRs
// are in and the frozen set is chosen, so the block is ready 6 cycles after that beat at the latest.
`timescale 1ns / 1ps
`default_nettype none
module pcm_nr_front #(
  parameter [2:0]   LINKS     = 3'b111,  // bit i is set if link i is decoded: 0 BCH, 1 DCI, 2 UCI
  parameter integer STAGES    = 10,      // N is 2^STAGES at most
  parameter integer LANES     = 16,      // LLRs in an input beat
  parameter integer LLR_BITS  = 5,       // bits of an LLR that comes in
  parameter integer BITS      = 6,       // bits of one after rate recovery
  parameter integer BANKS     = 2,       // blocks that it holds: one more than are being decoded
  parameter integer BANK_BITS = $clog2(BANKS)
) (
  input  wire                 clk,
  input  wire                 rst,                   // synchronous, active high
  input  wire [63:0]          s_axis_config_tdata,   // the word of the next frame
  input  wire                 s_axis_config_tvalid,  // a word is on offer
  output wire                 s_axis_config_tready,  // the word is taken
  input  wire [8*LANES-1:0]   s_axis_tdata,          // one LLR in each byte, the first lowest
  input  wire                 s_axis_tvalid,         // a beat is on offer
  output wire                 s_axis_tready,         // the beat is taken
  input  wire                 s_axis_tlast,          // ends the frame, even if it is not complete
  output wire [10:0]          rank,                  // the address in pcm_nr_sequence
  input  wire [9:0]           ranked,                // the position there, a cycle later
  // The block that is ready.
  output wire                 is_full,               // a block is ready
  input  wire                 is_taken,              // it is taken
  output wire                 is_allowed,            // the standard and this core allow the word
  output wire                 is_dci,                // the link is DCI
  output wire                 is_uci,                // the link is UCI
  output wire                 is_short,              // UCI with the 6-bit CRC and three parity-check bits
  output wire                 is_split,              // the frame has two code blocks
  output reg                  is_second,             // this is the second of them
  output wire                 is_cut,                // tlast came early
  output wire [10:0]          delivered,             // A, the payload bits of the frame
  output wire [9:0]           k,                     // the data and CRC bits of a block
  output reg  [15:0]          rnti,                  // what masks the CRC of DCI
  output wire [9:0]           last_position,         // N - 1
  output wire [6:0]           first_group,           // the first group of 8 positions in which one is not frozen
  output wire [6:0]           last_group,            // the last such group
  output reg  [BANK_BITS-1:0] bank,                  // where it is kept
  // The blocks that were taken.
  input  wire [BANK_BITS-1:0] channel_bank,          // the block whose LLRs are read
  input  wire [STAGES:5]      channel_size,          // its N, which is one-hot
  input  wire [STAGES-5:0]    channel_address,       // the word of 16 LLRs to read
  output wire [16*BITS-1:0]   channel,               // that word, a cycle later
  input  wire [BANK_BITS-1:0] group_bank,            // the block whose frozen set is read
  input  wire [STAGES-4:0]    group,                 // the group of 8 positions to look up
  output wire [7:0]           chosen_bits,           // the positions of that group that are not frozen
  output wire [7:0]           check_bits             // those of them that hold parity-check bits
);
  generate
    if (STAGES != (LINKS[2] ? 10 : 9)) begin : gen_check
      STAGES_must_be_10_with_UCI_and_9_without u_error ();
    end
  endgenerate

  localparam [2:0] STARTING = 3'd0,  // after a reset, for one cycle
                   WAITING  = 3'd1,  // for a word
                   SIZING   = 3'd2,  // the sizes are worked out
                   CLEARING = 3'd3,  // a bank of each memory is emptied
                   FILLING  = 3'd4,  // the LLRs come in, and the frozen set is chosen
                   FULL     = 3'd5;  // the block waits to be taken

  localparam integer COLUMNS = LANES < 4 ? LANES : 4;  // the LLRs that the downlink takes in a cycle
  localparam integer LAST    = BANKS - 1;

  reg  [2:0]                  state;
  reg  [15:0]                 payload, coded;
  reg  [1:0]                  link;
  reg                         is_reserved;
  reg  [STAGES:5]             size;  // N
  reg  [7:0]                  age;  // one-hot: the cycles since the word came
  reg  [STAGES-5:0]           clear_address;
  wire [COLUMNS*LLR_BITS-1:0] llrs;
  wire [COLUMNS*BITS-1:0]     sums;
  wire [COLUMNS-1:0]          columns, summed_columns;
  wire [STAGES-1:0]           summed_place;
  wire [13:0]                 sent;
  wire [9:0]                  chosen, first_sent, last_sent, weakened, place, position;
  wire [7:0]                  check_position;
  wire [15:0]                 chosen_word, check_word;
  wire                        wants_light, is_repeated, is_shortened, is_prepared, is_walking, wants, takes, is_open;
  wire                        has_wrapped, is_adding, is_ranking, marks, marks_check;
  wire                        unused_top_bits = place[9] | position[9];  // without UCI

  wire is_clearing   = state == CLEARING;
  wire is_filling    = state == FILLING;
  wire takes_word    = s_axis_config_tvalid && s_axis_config_tready;
  wire is_last       = !(is_allowed && is_split) || is_second;
  wire begins_block  = (age[7] && is_allowed) || (is_taken && !is_last);
  wire walks_at_once = is_repeated && !is_uci;  // such LLRs need no memory cleared
  wire is_cleared    = is_clearing && clear_address == {STAGES-4{1'b0}} && is_prepared;
  wire is_received   = is_filling && !is_walking && !is_ranking;
  wire is_complete   = is_received && !is_adding && !marks && !(is_last && is_open);

  assign s_axis_config_tready = state == WAITING;
  assign is_full              = state == FULL;

  assign chosen_bits = group[0] ? chosen_word[15:8] : chosen_word[7:0];
  assign check_bits  = !LINKS[2] ? 8'd0 : group[0] ? check_word[15:8] : check_word[7:0];

  always @(posedge clk) begin
    if (takes_word) begin
      {link, rnti, coded, payload} <= s_axis_config_tdata[49:0];
      is_reserved                  <= |s_axis_config_tdata[63:50];
    end
    if (clear_address != {STAGES-4{1'b0}}) clear_address <= clear_address - 1'b1;
    if (begins_block) clear_address <= last_position[STAGES-1:4];
    if (is_taken) {bank, is_second} <= {bank == LAST[BANK_BITS-1:0] ? {BANK_BITS{1'b0}} : bank + 1'b1, !is_last};

    age  <= {age[6:0], takes_word};
    size <= last_position[STAGES-1:4] ^ (last_position[STAGES-1:4] >> 1);

    case (state)
      WAITING:  if (takes_word) state <= SIZING;
      SIZING:   if (age[7]) state <= is_allowed ? CLEARING : FILLING;  // a refused frame's beats are only drained
      CLEARING: if (is_cleared) state <= FILLING;
      FILLING:  if (is_complete) state <= FULL;
      FULL:     if (is_taken) state <= is_last ? WAITING : CLEARING;
      default:  state <= WAITING;
    endcase
    if (rst) {state, age, bank, is_second} <= {STARTING, {BANK_BITS+9{1'b0}}};
  end

  pcm_nr_sizes #(
    .LINKS(LINKS)
  ) u_sizes (
    .clk          (clk),
    .payload      (payload),
    .coded        (coded),
    .link         (link),
    .is_reserved  (is_reserved),
    .is_allowed   (is_allowed),
    .is_dci       (is_dci),
    .is_uci       (is_uci),
    .is_short     (is_short),
    .is_split     (is_split),
    .delivered    (delivered),
    .sent         (sent),
    .k            (k),
    .chosen       (chosen),
    .wants_light  (wants_light),
    .last_position(last_position),
    .is_repeated  (is_repeated),
    .is_shortened (is_shortened),
    .first_sent   (first_sent),
    .last_sent    (last_sent),
    .weakened     (weakened)
  );

  pcm_nr_input #(
    .LANES  (LANES),
    .COLUMNS(COLUMNS),
    .BITS   (LLR_BITS)
  ) u_input (
    .clk          (clk),
    .rst          (rst),
    .s_axis_tdata (s_axis_tdata),
    .s_axis_tvalid(s_axis_tvalid),
    .s_axis_tready(s_axis_tready),
    .s_axis_tlast (s_axis_tlast),
    .start        (age[0]),
    .coded        (coded),
    .is_single    (is_uci),
    .offset       (first_sent[1:0]),
    .wants        (wants),
    .takes        (takes),
    .drains       (is_received && is_last),
    .is_open      (is_open),
    .is_cut       (is_cut),
    .llrs         (llrs)
  );

  pcm_nr_places #(
    .COLUMNS(COLUMNS)
  ) u_places (
    .clk          (clk),
    .rst          (rst),
    .is_uci       (is_uci),
    .sent         (sent),
    .last_position(last_position),
    .first_sent   (first_sent),
    .prepare      (begins_block),
    .is_prepared  (is_prepared),
    .start        (walks_at_once ? begins_block : is_cleared),
    .is_walking   (is_walking),
    .wants        (wants),
    .takes        (takes),
    .columns      (columns),
    .place        (place),
    .has_wrapped  (has_wrapped)
  );

  pcm_nr_sums #(
    .STAGES  (STAGES),
    .COLUMNS (COLUMNS),
    .LLR_BITS(LLR_BITS),
    .BITS    (BITS)
  ) u_sums (
    .clk           (clk),
    .rst           (rst),
    .is_uci        (is_uci),
    .clear         (is_clearing),
    .clear_address (clear_address),
    .columns       (columns),
    .place         (place[STAGES-1:0]),
    .has_wrapped   (has_wrapped),
    .llrs          (llrs),
    .is_busy       (is_adding),
    .summed_columns(summed_columns),
    .summed_place  (summed_place),
    .sums          (sums)
  );

  pcm_nr_channel #(
    .STAGES (STAGES),
    .COLUMNS(COLUMNS),
    .BITS   (BITS),
    .BANKS  (BANKS)
  ) u_channel (
    .clk          (clk),
    .write_bank   (bank),
    .write_size   (size),
    .clear        (is_clearing && !is_repeated),
    .clear_address(clear_address),
    .is_shortened (is_shortened),
    .columns      (summed_columns),
    .place        (summed_place),
    .llrs         (sums),
    .read_bank    (channel_bank),
    .read_size    (channel_size),
    .read_address (channel_address),
    .word         (channel)
  );

  pcm_nr_ranking u_ranking (
    .clk           (clk),
    .rst           (rst),
    .last_position (last_position),
    .chosen        (chosen),
    .is_short      (is_short),
    .wants_light   (wants_light),
    .first_sent    (first_sent),
    .last_sent     (last_sent),
    .weakened      (weakened),
    .start         (is_cleared),
    .is_busy       (is_ranking),
    .rank          (rank),
    .ranked        (ranked),
    .marks         (marks),
    .position      (position),
    .marks_check   (marks_check),
    .check_position(check_position),
    .first_group   (first_group),
    .last_group    (last_group)
  );

  pcm_nr_marks #(
    .WORDS(BANKS << (STAGES - 4))
  ) u_chosen (
    .clk          (clk),
    .clear        (is_clearing),
    .clear_address({bank, clear_address}),
    .mark         (marks),
    .position     ({bank, position[STAGES-1:0]}),
    .read_address ({group_bank, group[STAGES-4:1]}),
    .word         (chosen_word)
  );

  // A code with parity-check bits has N = 256 at most. A longer one finds every word empty.
  pcm_nr_marks #(
    .WORDS(BANKS * 16)
  ) u_checks (
    .clk          (clk),
    .clear        (is_clearing),
    .clear_address({bank, clear_address[3:0]}),
    .mark         (marks_check),
    .position     ({bank, check_position}),
    .read_address ({group_bank, group[4:1]}),
    .word         (check_word)
  );
endmodule
`default_nettype wire
`resetall
