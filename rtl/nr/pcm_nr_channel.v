// The LLRs of BANKS code blocks: one that is being received, and those that are being decoded. They are written by
// their places in the circular buffer, and read in words of 16 that are neighbours in the codeword's bit-reversed order.
// Latency: 3 cycles for a write, 2 for a clearing and 1 for a read.
//
// The top four bits of a position give its lane in the word, so neighbours in the buffer share a lane. To write
// COLUMNS of them at once, each lane has a RAM for each column, and a read chooses among these. Columns differ in
// the top bits of a word's address, so the bits below those are address enough within a RAM.
`timescale 1ns / 1ps
`default_nettype none
module pcm_nr_channel #(
  parameter integer STAGES  = 10,  // N is 2^STAGES at most
  parameter integer COLUMNS = 4,   // place i lies in column i mod COLUMNS: 1, 2 or 4
  parameter integer BITS    = 6,   // bits of an LLR, in sign-magnitude
  parameter integer BANKS   = 2    // code blocks
) (
  input  wire                     clk,
  // The block that is written.
  input  wire [$clog2(BANKS)-1:0] write_bank,     // where it is kept
  input  wire [STAGES:5]          write_size,     // its N, which is one-hot
  input  wire                     clear,          // gives a word the LLRs of bits that are not sent
  input  wire [STAGES-5:0]        clear_address,  // that word; others may be cleared with it
  input  wire                     is_shortened,   // such an LLR is the largest, and not 0
  input  wire [COLUMNS-1:0]       columns,        // those that get an LLR; none in the cycle before `clear`
  input  wire [STAGES-1:0]        place,          // of any one column; the others have its neighbours
  input  wire [COLUMNS*BITS-1:0]  llrs,           // a cycle later
  // The block that is read.
  input  wire [$clog2(BANKS)-1:0] read_bank,      // where it is kept
  input  wire [STAGES:5]          read_size,      // its N
  input  wire [STAGES-5:0]        read_address,   // the word to read
  output reg  [16*BITS-1:0]       word            // that word, a cycle later
);
  localparam integer BANK_BITS   = $clog2(BANKS);
  localparam integer ROW_BITS    = STAGES - 4 - $clog2(COLUMNS);  // of a RAM's address within a bank
  localparam integer LAST_COLUMN = COLUMNS - 1;
  localparam [9:0]   LONGEST     = 10'h3ff;  // N - 1
  localparam [STAGES-1:0] ONE = 1, TWO = 2;

  // Places and positions are stretched to N = 1024 here, with zeros below. Then neither the interleaver of the
  // sub-blocks nor the bit reversal depends on N.
  function automatic [9:0] stretch(input [STAGES-1:0] unstretched, input [STAGES:5] of_size);
    integer n, i;
    begin
      stretch = 10'd0;
      for (n = 5; n <= STAGES; n = n + 1) begin
        for (i = 0; i < n; i = i + 1) stretch[10-n+i] = stretch[10-n+i] | (unstretched[i] & of_size[n]);
      end
    end
  endfunction

  function automatic [9:0] reverse(input [9:0] forward);
    integer i;
    for (i = 0; i < 10; i = i + 1) reverse[i] = forward[9-i];
  endfunction

  reg  [COLUMNS-1:0]         stretched_columns;
  reg  [9:0]                 stretched_place;  // of column 0
  reg  [BANK_BITS-1:0]       bank;
  reg                        clears;
  wire [16*COLUMNS*BITS-1:0] stored;
  wire                       unused_top_bits = |clear_address;  // above a RAM's address

  always @(posedge clk) begin
    stretched_columns <= columns;
    stretched_place   <= stretch(place & ~LAST_COLUMN[STAGES-1:0], write_size);
    bank              <= write_bank;
    clears            <= clear;
  end

  genvar column, lane;
  generate
    if (COLUMNS != 1 && COLUMNS != 2 && COLUMNS != 4) begin : gen_check_columns
      COLUMNS_must_be_1_2_or_4 u_error ();
    end else if (STAGES < 8 || STAGES > 10) begin : gen_check_stages
      STAGES_must_be_from_8_to_10 u_error ();
    end

    for (column = 0; column < COLUMNS; column = column + 1) begin : gen_column
      localparam [STAGES-1:0] COLUMN = column;

      reg                 writes;
      reg  [3:0]          written_lane;
      reg  [ROW_BITS-1:0] row;
      reg  [BITS-1:0]     llr;
      wire [9:0]          position;
      wire [9:0]          reversed    = reverse(position);
      wire                unused_bits = |reversed;

      pcm_nr_sub_blocks u_sub_blocks (
        .last_position(LONGEST),
        .index        (stretched_place | stretch(COLUMN, write_size)),
        .moved        (position)
      );

      always @(posedge clk) begin
        writes       <= stretched_columns[column];
        written_lane <= reversed[3:0];
        row          <= clear ? clear_address[ROW_BITS-1:0] : reversed[4 +: ROW_BITS];
        llr          <= clear ? {1'b0, {BITS-1{is_shortened}}} : llrs[column*BITS +: BITS];
      end

      for (lane = 0; lane < 16; lane = lane + 1) begin : gen_lane
        localparam [3:0] LANE = lane;

        pcm_ram #(
          .WIDTH(BITS),
          .DEPTH(BANKS << ROW_BITS)
        ) u_llrs (
          .clk          (clk),
          .write        (clears || (writes && written_lane == LANE)),
          .write_address({bank, row}),
          .write_data   (llr),
          .read         (1'b1),
          .read_address ({read_bank, read_address[ROW_BITS-1:0]}),
          .read_data    (stored[(lane*COLUMNS + column)*BITS +: BITS])
        );
      end
    end

    // The lanes read the same column, unless a sub-block is shorter than COLUMNS.
    for (lane = 0; lane < 16; lane = lane + 1) begin : gen_read
      localparam [3:0] LANE = lane;

      wire [STAGES-1:0] reversed = {read_address, LANE};
      wire [9:0]        read_place;
      wire              is_upper = |(read_place & stretch(TWO, read_size));  // bit 1 of the place
      wire              is_odd   = |(read_place & stretch(ONE, read_size));
      wire [4*BITS-1:0] four     = {4/COLUMNS{stored[lane*COLUMNS*BITS +: COLUMNS*BITS]}};
      wire [2*BITS-1:0] two      = is_upper ? four[2*BITS +: 2*BITS] : four[0 +: 2*BITS];

      pcm_nr_sub_blocks #(
        .INVERSE(1'b1)
      ) u_sub_blocks (
        .last_position(LONGEST),
        .index        (reverse({{10-STAGES{1'b0}}, reversed})),
        .moved        (read_place)
      );

      always @(posedge clk) word[lane*BITS +: BITS] <= is_odd ? two[BITS +: BITS] : two[0 +: BITS];
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
