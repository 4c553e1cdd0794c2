// The channel LLRs of two frames: one being decoded, and the next. A read has no latency.
//
// A read gives 2*PES LLRs that are neighbours in bit-reversed order, as a word of pcm_list_llrs. If the
// frame was sent in that order, they came in a row. If not, they came far apart. Either way, some bits
// of an LLR's place in the frame choose its lane and so its bank, and the others are its address.
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_channel #(
  parameter integer N            = 64,
  parameter integer BLOCKS       = 2,     // 1 or 2
  parameter [0:0]   REVERSED     = 1'b1,  // each block is sent in bit-reversed order
  parameter [0:0]   SHORT_FRAMES = 1'b0,  // a frame may be shorter, if it is REVERSED
  parameter integer WORD         = 16,    // LLRs written at once, a power of two
  parameter integer LLR_BITS     = 5,
  parameter integer PES          = 16,
  parameter integer BITS         = 6,     // of an LLR that is read, LLR_BITS or more
  parameter integer ADDRESS_BITS = 2      // for the reads of a frame, and at least 1
) (
  input  wire                     clk,
  input  wire                     rst,
  input  wire [LLR_BITS*WORD-1:0] word,         // from pcm_frame_input
  input  wire                     word_valid,
  output wire                     word_ready,
  input  wire                     word_last,
  input  wire                     word_cut,
  output wire                     frame_ready,  // the older frame is whole
  input  wire                     drop,         // the older frame has had its last read
  output wire                     dropped_cut,  // word_cut of the frame that was dropped last
  input  wire [ADDRESS_BITS-1:0]  address,
  output wire [2*BITS*PES-1:0]    llrs
);
  localparam integer PLACE_BITS = $clog2(BLOCKS * N);
  localparam integer IN_WORD    = $clog2(WORD);
  localparam integer WIDTH      = LLR_BITS * WORD;

  // Where the LLR that is number `index` in bit-reversed order was in the frame.
  function automatic integer place_of(input integer index);
    integer b;
    begin
      place_of = REVERSED ? index : index / N * N;
      for (b = 1; b < N; b = 2 * b) if (!REVERSED && (index & b) != 0) place_of = place_of + N / 2 / b;
    end
  endfunction

  // The bits of `value` that `mask` picks, side by side.
  function automatic integer squeeze(input integer value, input integer mask);
    integer b;
    begin
      squeeze = 0;
      for (b = PLACE_BITS - 1; b >= 0; b = b - 1) if (mask[b]) squeeze = 2 * squeeze + (value[b] ? 1 : 0);
    end
  endfunction

  // From bit planes to LLRs side by side. This is wiring only.
  function automatic [WIDTH-1:0] as_row(input [WIDTH-1:0] planes);
    integer b, i;
    for (b = 0; b < LLR_BITS; b = b + 1) begin
      for (i = 0; i < WORD; i = i + 1) as_row[i*LLR_BITS + b] = planes[b*WORD + i];
    end
  endfunction

  localparam integer LANE_MASK = place_of(2 * PES - 1);
  localparam integer BANK_MASK = LANE_MASK & ~(WORD - 1);
  localparam integer ROW_MASK  = BLOCKS * N - WORD & ~LANE_MASK;
  localparam integer BANKS     = squeeze(BANK_MASK, BANK_MASK) + 1;
  localparam integer ROW_BITS  = $clog2(squeeze(ROW_MASK, ROW_MASK) + 1);

  reg  [PLACE_BITS-1:0] write_place;   // of the next word's first LLR
  wire [PLACE_BITS-1:0] read_place;    // of the LLR in lane 0
  wire [WIDTH-1:0]      new_row = as_row(word);
  wire [ROW_BITS:0]     write_row, read_row;
  wire                  newer, older;  // the halves of the memory that are written and read
  wire                  write = word_valid && word_ready;
  wire                  unused_bits = |{address, read_place};

  assign write_row[ROW_BITS] = newer;
  assign read_row[ROW_BITS]  = older;

  pcm_frame_ring #(
    .FRAMES(2)
  ) u_ring (
    .clk        (clk),
    .rst        (rst),
    .word_valid (word_valid),
    .word_ready (word_ready),
    .word_last  (word_last),
    .word_cut   (word_cut),
    .newest     (newer),
    .oldest     (older),
    .frame_ready(frame_ready),
    .drop       (drop),
    .dropped_cut(dropped_cut)
  );

  genvar n, bank, lane;
  generate
    if (WORD != 1 << IN_WORD || WORD < 2 || WORD > BLOCKS * N) begin : gen_check_word
      WORD_must_be_a_power_of_two_from_2_to_a_frame u_error ();
    end
    if (BITS < LLR_BITS) begin : gen_check_bits
      BITS_must_be_at_least_LLR_BITS u_error ();
    end

    for (n = 0; n < PLACE_BITS; n = n + 1) begin : gen_place
      if (LANE_MASK[n]) begin : gen_lane_bit
        assign read_place[n] = 1'b0;
      end else begin : gen_address_bit
        assign read_place[n] = address[$clog2(place_of(1 << n) / (2 * PES))];
      end
      if (ROW_MASK[n]) begin : gen_row_bit
        localparam integer AT = $clog2(squeeze(1 << n, ROW_MASK));
        assign write_row[AT] = write_place[n];
        assign read_row[AT]  = read_place[n];
      end
    end

    for (bank = 0; bank < BANKS; bank = bank + 1) begin : gen_bank
      localparam integer FIRST = bank * (BANK_MASK & -BANK_MASK);  // the bits of the mask are in a row

      wire [WIDTH-1:0] row;
      wire             is_chosen = (write_place & BANK_MASK[PLACE_BITS-1:0]) == FIRST[PLACE_BITS-1:0];

      pcm_ram #(
        .WIDTH(WIDTH),
        .DEPTH(2 << ROW_BITS)
      ) u_rows (
        .clk          (clk),
        .write        (write && is_chosen),
        .write_address(write_row),
        .write_data   (new_row),
        .read         (1'b1),
        .read_address (read_row),
        .read_data    (row)
      );
    end

    for (lane = 0; lane < 2 * PES; lane = lane + 1) begin : gen_lane
      localparam integer PLACE = place_of(lane);
      localparam integer BANK  = squeeze(PLACE, BANK_MASK);

      wire [IN_WORD-1:0]  column = PLACE[IN_WORD-1:0] | read_place[IN_WORD-1:0];
      wire [LLR_BITS-1:0] llr    = gen_bank[BANK].row[column*LLR_BITS +: LLR_BITS];

      if (BITS > LLR_BITS) begin : gen_widened
        assign llrs[lane*BITS +: BITS] = {llr[LLR_BITS-1], {BITS-LLR_BITS{1'b0}}, llr[LLR_BITS-2:0]};
      end else begin : gen_as_it_is
        assign llrs[lane*BITS +: BITS] = llr;
      end
    end
  endgenerate

  always @(posedge clk) begin
    if (write) write_place <= write_place + WORD[PLACE_BITS-1:0];
    if (rst || (SHORT_FRAMES && write && word_last)) write_place <= {PLACE_BITS{1'b0}};
  end
endmodule
`default_nettype wire
`resetall
