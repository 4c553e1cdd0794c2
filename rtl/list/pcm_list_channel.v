// The channel LLRs of the frames that wait or are being decoded. Latency: 1 cycle for a read.
//
// A read gives READ LLRs that are neighbours in bit-reversed order. If the frame was sent in that order,
// they came in a row. If not, they came far apart. Either way, some bits of an LLR's place in the frame
// choose its lane and so its bank, and the others are its address.
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_channel #(
  parameter integer N            = 64,    // bits in a block
  parameter integer BLOCKS       = 2,     // 1 or 2
  parameter [0:0]   REVERSED     = 1'b1,  // each block is sent in bit-reversed order
  parameter [0:0]   SHORT_FRAMES = 1'b0,  // a frame may be shorter, if it is REVERSED
  parameter integer WORD         = 16,    // LLRs written at once, a power of two
  parameter integer READ         = 32,    // LLRs read at once, a power of two
  parameter integer LLR_BITS     = 5,     // of an LLR
  parameter integer FRAME_BITS   = 1,     // it holds 2^FRAME_BITS frames
  parameter integer ADDRESS_BITS = 2,     // for the reads of a frame, and at least 1
  parameter [0:0]   BLOCK_RAM    = 1'b0   // the memory may be block RAM
) (
  input  wire                     clk,
  input  wire                     rst,          // synchronous, active high
  input  wire                     write,        // stores the next word of a frame
  input  wire [LLR_BITS*WORD-1:0] word,         // that word, in bit planes
  input  wire                     word_last,    // it ends its frame
  input  wire [FRAME_BITS-1:0]    write_frame,  // where that frame is kept
  input  wire [FRAME_BITS-1:0]    read_frame,   // where the frame to read is kept
  input  wire [ADDRESS_BITS-1:0]  address,      // which READ of its LLRs
  output wire [LLR_BITS*READ-1:0] llrs          // those, side by side in sign-magnitude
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

  localparam integer LANE_MASK = place_of(READ - 1);
  localparam integer BANK_MASK = LANE_MASK & ~(WORD - 1);
  localparam integer ROW_MASK  = BLOCKS * N - WORD & ~LANE_MASK;
  localparam integer BANKS     = squeeze(BANK_MASK, BANK_MASK) + 1;
  localparam integer ROW_BITS  = $clog2(squeeze(ROW_MASK, ROW_MASK) + 1);

  reg  [PLACE_BITS-1:0]          write_place;  // of the next word's first LLR
  wire [PLACE_BITS-1:0]          read_place;   // of the LLR in lane 0
  wire [IN_WORD-1:0]             first_column;
  wire [WIDTH-1:0]               new_row = as_row(word);
  wire [FRAME_BITS+ROW_BITS-1:0] write_row, read_row;
  wire [LLR_BITS*READ-1:0]       read_llrs;
  wire                           unused_bits = |{address, read_place};

  assign write_row[ROW_BITS +: FRAME_BITS] = write_frame;
  assign read_row[ROW_BITS +: FRAME_BITS]  = read_frame;

  // The read's register is in the RAM, or else behind the choice of a column.
  pcm_list_delay #(
    .WIDTH (IN_WORD),
    .CYCLES(BLOCK_RAM ? 1 : 0)
  ) u_column (
    .clk(clk),
    .d  (read_place[IN_WORD-1:0]),
    .q  (first_column)
  );

  pcm_list_delay #(
    .WIDTH (LLR_BITS * READ),
    .CYCLES(BLOCK_RAM ? 0 : 1)
  ) u_llrs (
    .clk(clk),
    .d  (read_llrs),
    .q  (llrs)
  );

  genvar n, bank, lane;
  generate
    if (WORD != 1 << IN_WORD || WORD < 2 || WORD > BLOCKS * N) begin : gen_check_word
      WORD_must_be_a_power_of_two_from_2_to_a_frame u_error ();
    end

    for (n = 0; n < PLACE_BITS; n = n + 1) begin : gen_place
      if (LANE_MASK[n]) begin : gen_lane_bit
        assign read_place[n] = 1'b0;
      end else begin : gen_address_bit
        assign read_place[n] = address[$clog2(place_of(1 << n) / READ)];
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
        .WIDTH       (WIDTH),
        .DEPTH       (1 << (FRAME_BITS + ROW_BITS)),
        .LATENCY     (BLOCK_RAM ? 1 : 0),
        .NO_COLLISION(BLOCK_RAM)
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

    for (lane = 0; lane < READ; lane = lane + 1) begin : gen_lane
      localparam integer PLACE = place_of(lane);
      localparam integer BANK  = squeeze(PLACE, BANK_MASK);

      wire [IN_WORD-1:0] column = PLACE[IN_WORD-1:0] | first_column;

      assign read_llrs[lane*LLR_BITS +: LLR_BITS] = gen_bank[BANK].row[column*LLR_BITS +: LLR_BITS];
    end
  endgenerate

  always @(posedge clk) begin
    if (write) write_place <= write_place + WORD[PLACE_BITS-1:0];
    if (rst || (SHORT_FRAMES && write && word_last)) write_place <= {PLACE_BITS{1'b0}};
  end
endmodule
`default_nettype wire
`resetall
