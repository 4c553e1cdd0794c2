// Adds up the LLRs of each place of the circular buffer without loss, and gives each new sum clamped.
// Latency: 3 cycles from `columns` to `summed_columns`, and one more to `sums`.
//
// A place's first LLR starts its sum. In the downlink that is every LLR until the walk wraps. The uplink's LLRs
// come in no such order, so there a memory notes the places that have been seen.
`timescale 1ns / 1ps
`default_nettype none
module pcm_nr_sums #(
  parameter integer STAGES   = 10,  // N is 2^STAGES at most
  parameter integer COLUMNS  = 4,   // place i lies in column i mod COLUMNS: 1, 2 or 4
  parameter integer LLR_BITS = 5,   // bits of an LLR that comes in
  parameter integer BITS     = 6    // bits of one that goes out
) (
  input  wire                        clk,
  input  wire                        rst,             // synchronous, active high
  input  wire                        is_uci,          // a step has one LLR, which stands in every column of `llrs`
  input  wire                        clear,           // 16 places have not been seen; never with a step of the uplink
  input  wire [STAGES-5:0]           clear_address,   // the first of them, divided by 16
  // A step, as pcm_nr_places gives it. It has no place of the two cycles before.
  input  wire [COLUMNS-1:0]          columns,         // those that get an LLR
  input  wire [STAGES-1:0]           place,           // of the lowest column, or of the one LLR
  input  wire                        has_wrapped,     // in the downlink: the places have been seen
  input  wire [COLUMNS*LLR_BITS-1:0] llrs,            // two cycles later, in two's complement
  output wire                        is_busy,         // a step has yet to leave
  output reg  [COLUMNS-1:0]          summed_columns,  // `columns`, delayed
  output reg  [STAGES-1:0]           summed_place,    // `place`, delayed
  output wire [COLUMNS*BITS-1:0]     sums             // a cycle after these two, in sign-magnitude
);
  // A bit is sent 32 times at most: E is 8192 at most, and N at least 256 once E is above 144.
  localparam integer SUM = LLR_BITS + 5 > BITS ? LLR_BITS + 5 : BITS;
  // The even places have one RAM and the odd ones another, so that four columns need only two block RAMs. There a
  // word holds two columns. In the uplink both hold the same sum, and each place has a word of its own.
  localparam integer RAM_BITS = COLUMNS > 1 ? 1 : 0;
  localparam integer RAMS     = 1 << RAM_BITS;
  localparam integer IN_WORD  = COLUMNS / RAMS;

  reg  [COLUMNS-1:0]          sought_columns, read_columns, stored_columns;
  reg  [STAGES-1:0]           sought_place, read_place;
  reg  [STAGES-1:RAM_BITS]    stored_place;
  reg  [15:0]                 seen_word;
  reg                         sought_has_wrapped, read_was_seen, was_seen;
  reg  [COLUMNS*LLR_BITS-1:0] added;
  wire [15:0]                 seen;

  assign is_busy = |{columns, sought_columns, read_columns, summed_columns, stored_columns};

  always @(posedge clk) begin
    {sought_columns, sought_place, sought_has_wrapped, seen_word} <= {columns, place, has_wrapped, seen};

    {read_columns, read_place} <= {sought_columns, sought_place};
    read_was_seen              <= is_uci ? seen_word[sought_place[3:0]] : sought_has_wrapped;

    {summed_columns, summed_place, was_seen, added} <= {read_columns, read_place, read_was_seen, llrs};

    {stored_columns, stored_place} <= {summed_columns, summed_place[STAGES-1:RAM_BITS]};

    if (rst) {sought_columns, read_columns, summed_columns, stored_columns} <= {4*COLUMNS{1'b0}};
  end

  pcm_nr_marks #(
    .WORDS      (1 << (STAGES - 4)),
    .ONE_ADDRESS(1'b1)
  ) u_seen (
    .clk          (clk),
    .clear        (clear),
    .clear_address(clear_address),
    .mark         (is_uci && |columns),
    .position     (place),
    .read_address (place[STAGES-1:4]),
    .word         (seen)
  );

  genvar ram, slot;
  generate
    if (COLUMNS != 1 && COLUMNS != 2 && COLUMNS != 4) begin : gen_check_columns
      COLUMNS_must_be_1_2_or_4 u_error ();
    end else if (BITS < LLR_BITS) begin : gen_check_bits
      BITS_must_be_at_least_LLR_BITS u_error ();
    end

    for (ram = 0; ram < RAMS; ram = ram + 1) begin : gen_ram
      wire [IN_WORD*SUM-1:0] earlier, stored;  // `earlier` means nothing unless the places were seen
      wire [IN_WORD-1:0]     stores;

      for (slot = 0; slot < IN_WORD; slot = slot + 1) begin : gen_column
        localparam integer COLUMN = slot * RAMS + ram;

        reg  [SUM-1:0]      sum;
        wire [LLR_BITS-1:0] llr       = added[COLUMN*LLR_BITS +: LLR_BITS];
        wire [SUM-1:0]      so_far    = earlier[slot*SUM +: SUM] & {SUM{was_seen}};
        wire [SUM-1:0]      magnitude = sum[SUM-1] ? -sum : sum;

        always @(posedge clk) sum <= so_far + {{SUM-LLR_BITS{llr[LLR_BITS-1]}}, llr};

        assign stores[slot]              = stored_columns[COLUMN];
        assign stored[slot*SUM +: SUM]   = sum;
        assign sums[COLUMN*BITS +: BITS] = {sum[SUM-1], magnitude[BITS-2:0] | {BITS-1{|magnitude[SUM-1:BITS-1]}}};
      end

      pcm_ram #(
        .WIDTH  (IN_WORD * SUM),
        .DEPTH  (1 << (STAGES - RAM_BITS)),
        .LATENCY(1)
      ) u_sums (
        .clk          (clk),
        .write        (|stores),
        .write_address(stored_place),
        .write_data   (stored),
        .read         (1'b1),
        .read_address (read_place[STAGES-1:RAM_BITS]),
        .read_data    (earlier)
      );
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
