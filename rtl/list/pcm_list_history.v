// Notes every path's parent and codeword at each leaf, and traces the winner back, a leaf a cycle, while
// the next frame is decoded. Latency: last_index + 5 cycles from `winner_valid` to `result_valid`.
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_history #(
  parameter integer LIST        = 4,
  parameter integer LEAF        = 16,  // bits of a codeword
  parameter integer LEAVES      = 20,  // the most in a frame
  parameter integer STATUS_BITS = 3,
  parameter integer INDEX_BITS  = LEAVES > 1 ? $clog2(LEAVES) : 1
) (
  input  wire                         clk,
  input  wire                         rst,
  input  wire                         leaf_valid,
  input  wire                         leaf_last,
  input  wire [LIST*$clog2(LIST)-1:0] leaf_parents,
  input  wire [LIST*LEAF-1:0]         leaf_words,
  output reg  [INDEX_BITS-1:0]        leaf_index,     // of the next leaf
  input  wire                         winner_valid,
  input  wire [$clog2(LIST)-1:0]      winner,         // held until its trace starts, as is `winner_status`
  input  wire [STATUS_BITS-1:0]       winner_status,
  input  wire [INDEX_BITS-1:0]        last_index,     // of the leaves of the next frame to be traced
  output reg                          traced_valid,
  output reg  [INDEX_BITS-1:0]        traced_index,
  output reg  [LEAF-1:0]              traced_word,
  output reg                          result_valid,   // every leaf has been traced
  input  wire                         result_ready,
  output reg  [STATUS_BITS-1:0]       result_status
);
  localparam integer PATH_BITS = $clog2(LIST);
  localparam integer ENTRY     = PATH_BITS + LEAF;

  wire [LIST*ENTRY-1:0] new_row, row;
  wire [ENTRY-1:0]      entry;
  reg  [INDEX_BITS-1:0] read_index, row_index;
  reg  [PATH_BITS-1:0]  path;
  reg                   newer, older;  // the halves of the memory that are written and read
  reg                   is_waiting, is_taken, reads, row_valid;
  wire                  starts = is_waiting && !is_taken;

  genvar i;
  generate
    if (LEAVES > 1 << INDEX_BITS) begin : gen_check
      LEAVES_must_fit_INDEX_BITS u_error ();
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

  // A half is never read while it is written.
  pcm_ram #(
    .WIDTH       (LIST * ENTRY),
    .DEPTH       (2 << INDEX_BITS),
    .LATENCY     (1),
    .NO_COLLISION(1'b1)
  ) u_rows (
    .clk          (clk),
    .write        (leaf_valid),
    .write_address({newer, leaf_index}),
    .write_data   (new_row),
    .read         (reads),
    .read_address ({older, read_index}),
    .read_data    (row)
  );

  always @(posedge clk) begin
    if (leaf_valid) leaf_index <= leaf_last ? {INDEX_BITS{1'b0}} : leaf_index + 1'b1;
    if (leaf_last) newer <= !newer;

    is_waiting   <= winner_valid || (is_waiting && !starts);
    read_index   <= reads ? read_index - 1'b1 : last_index;
    reads        <= starts || (reads && read_index != {INDEX_BITS{1'b0}});
    row_valid    <= reads;
    row_index    <= read_index;
    traced_valid <= row_valid;
    traced_index <= row_index;
    traced_word  <= entry[LEAF-1:0];
    if (row_valid) path <= entry[LEAF +: PATH_BITS];
    if (starts) {is_taken, path, result_status} <= {1'b1, winner, winner_status};
    if (traced_valid && !row_valid) result_valid <= 1'b1;
    if (result_valid && result_ready) {is_taken, result_valid, older} <= {2'b00, !older};

    if (rst) begin
      leaf_index                                     <= {INDEX_BITS{1'b0}};
      {newer, older, is_waiting, is_taken}           <= 4'b0000;
      {reads, row_valid, traced_valid, result_valid} <= 4'b0000;
    end
  end
endmodule
`default_nettype wire
`resetall
