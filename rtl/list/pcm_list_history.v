// Notes every path's parent and codeword at each leaf, and traces the winners back, a leaf a cycle, while
// other frames are decoded. Frames may end in any order, and are traced in the order of their numbers.
// Latency: last_index + 5 cycles from `winner_valid` to `result_valid`.
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_history #(
  parameter integer LIST        = 4,   // paths
  parameter integer LEAF        = 16,  // bits of a codeword
  parameter integer INDEX_BITS  = 5,   // a frame has 2^INDEX_BITS leaves at most
  parameter integer FRAME_BITS  = 1,   // it holds 2^FRAME_BITS frames
  parameter integer STATUS_BITS = 3    // that go with a winner
) (
  input  wire                         clk,
  input  wire                         rst,            // synchronous, active high
  input  wire                         leaf_valid,     // the next four describe a leaf
  input  wire [FRAME_BITS-1:0]        leaf_frame,     // the number of its frame
  input  wire [INDEX_BITS-1:0]        leaf_index,     // its own number there
  input  wire [LIST*$clog2(LIST)-1:0] leaf_parents,   // the path that each new one continues
  input  wire [LIST*LEAF-1:0]         leaf_words,     // the codeword of each
  input  wire                         winner_valid,   // the next three describe a frame that has ended
  input  wire [FRAME_BITS-1:0]        winner_frame,   // its number
  input  wire [$clog2(LIST)-1:0]      winner,         // the path to trace
  input  wire [STATUS_BITS-1:0]       winner_status,  // what goes with it
  input  wire [INDEX_BITS-1:0]        last_index,     // of the leaves of the next frame to be traced
  output reg                          traced_valid,   // the next two describe a leaf of that frame
  output reg  [INDEX_BITS-1:0]        traced_index,   // its number
  output reg  [LEAF-1:0]              traced_word,    // the winner's codeword there
  output reg                          result_valid,   // every leaf has been traced
  input  wire                         result_ready,   // the result is taken
  output reg  [STATUS_BITS-1:0]       result_status   // its winner_status
);
  localparam integer PATH_BITS = $clog2(LIST);
  localparam integer ENTRY     = PATH_BITS + LEAF;

  wire [LIST*ENTRY-1:0]            new_row, row;
  wire [ENTRY-1:0]                 entry;
  wire [PATH_BITS+STATUS_BITS-1:0] verdict;
  reg  [INDEX_BITS-1:0]            read_index, row_index;
  reg  [PATH_BITS-1:0]             path;
  reg  [FRAME_BITS-1:0]            oldest;
  reg  [(1<<FRAME_BITS)-1:0]       waiting;  // by number: the frame has ended, and its trace has not begun
  reg                              reads, row_valid;
  wire                             starts = waiting[oldest];

  genvar i;
  generate
    if (FRAME_BITS < 1) begin : gen_check
      FRAME_BITS_must_be_at_least_1 u_error ();
    end

    for (i = 0; i < LIST; i = i + 1) begin : gen_entry
      assign new_row[i*ENTRY +: ENTRY] = {leaf_parents[i*PATH_BITS +: PATH_BITS], leaf_words[i*LEAF +: LEAF]};
    end
  endgenerate

  pcm_list_select #(
    .WORDS(LIST),
    .COUNT(1),
    .WIDTH(ENTRY)
  ) u_entry (
    .words  (row),
    .indices(path),
    .chosen (entry)
  );

  // A frame is never read while it is written.
  pcm_ram #(
    .WIDTH       (LIST * ENTRY),
    .DEPTH       (1 << (FRAME_BITS + INDEX_BITS)),
    .LATENCY     (1),
    .NO_COLLISION(1'b1)
  ) u_rows (
    .clk          (clk),
    .write        (leaf_valid),
    .write_address({leaf_frame, leaf_index}),
    .write_data   (new_row),
    .read         (reads),
    .read_address ({oldest, read_index}),
    .read_data    (row)
  );

  pcm_ram #(
    .WIDTH(PATH_BITS + STATUS_BITS),
    .DEPTH(1 << FRAME_BITS)
  ) u_verdicts (
    .clk          (clk),
    .write        (winner_valid),
    .write_address(winner_frame),
    .write_data   ({winner, winner_status}),
    .read         (1'b1),
    .read_address (oldest),
    .read_data    (verdict)
  );

  always @(posedge clk) begin
    read_index   <= reads ? read_index - 1'b1 : last_index;
    reads        <= starts || (reads && read_index != {INDEX_BITS{1'b0}});
    row_valid    <= reads;
    row_index    <= read_index;
    traced_valid <= row_valid;
    traced_index <= row_index;
    traced_word  <= entry[LEAF-1:0];
    if (row_valid) path <= entry[LEAF +: PATH_BITS];
    if (winner_valid) waiting[winner_frame] <= 1'b1;
    if (starts) waiting[oldest] <= 1'b0;
    if (starts) {path, result_status} <= verdict;
    if (traced_valid && !row_valid) result_valid <= 1'b1;
    if (result_valid && result_ready) {result_valid, oldest} <= {1'b0, oldest + 1'b1};
    if (rst) waiting <= 0;
    if (rst) {oldest, reads, row_valid, traced_valid, result_valid} <= 0;
  end
endmodule
`default_nettype wire
`resetall
