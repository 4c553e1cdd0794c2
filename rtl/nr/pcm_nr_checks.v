// The parity-check bits of each path (TS 38.212, 5.3.1.2).
//
// Such a bit is the sum of the data and CRC bits that lie a multiple of five positions before it. So a
// path keeps five sums, and hands them down to the paths that continue it.
`timescale 1ns / 1ps
`default_nettype none
module pcm_nr_checks #(
  parameter integer LIST = 8  // paths in the list
) (
  input  wire                         clk,
  input  wire                         rst,           // synchronous, active high
  input  wire                         makes_check,   // this step makes a parity-check bit
  input  wire [7:0]                   leaf_end,      // its position
  output wire [LIST-1:0]              frozen_ones,   // four cycles later: its value on each path
  // A leaf that has ended. The first two are there a cycle before the others.
  input  wire                         ended_adds,    // it has data or CRC bits; any others are then 0
  input  wire [7:0]                   ended_end,     // the lowest bits of its last position
  input  wire                         leaf_valid,    // the leaf has ended
  input  wire                         leaf_last,     // it is the block's last
  input  wire [LIST*$clog2(LIST)-1:0] leaf_parents,  // for each path, the one that it continues
  input  wire [LIST*8-1:0]            leaf_words     // each path's codeword of the leaf
);
  // One-hot.
  function automatic [4:0] modulo_5(input [7:0] position);
    integer b;
    begin
      modulo_5 = 5'd1;
      for (b = 0; b < 8; b = b + 1) begin
        if (position[b]) modulo_5 = modulo_5 << (1 << b) % 5 | modulo_5 >> (5 - (1 << b) % 5);
      end
    end
  endfunction

  // Which bits of a leaf's codeword go into each sum.
  reg  [5*8-1:0]    terms;
  reg  [4*5-1:0]    reads;  // the sum that a parity-check bit is, in each cycle on its way
  reg  [4:0]        end_sum;
  reg  [LIST*5-1:0] sums;
  wire [LIST*5-1:0] inherited;
  wire [8*8-1:0]    rows;

  integer sum, d;

  always @* begin
    terms = {5*8{1'b0}};
    for (sum = 0; sum < 5; sum = sum + 1) begin
      for (d = 0; d < 8; d = d + 1) begin
        terms[sum*8 +: 8] = terms[sum*8 +: 8] ^ (rows[d*8 +: 8] & {8{end_sum[(sum+d)%5]}});
      end
    end
  end

  always @(posedge clk) begin
    end_sum <= modulo_5(ended_end);
    reads   <= {reads[0 +: 3*5], makes_check ? modulo_5(leaf_end) : 5'd0};
    if (rst) reads <= {4*5{1'b0}};
  end

  pcm_list_select #(
    .WORDS(LIST),
    .COUNT(LIST),
    .WIDTH(5)
  ) u_inherit (
    .words  (sums),
    .indices(leaf_parents),
    .chosen (inherited)
  );

  genvar i;
  generate
    if (LIST < 2) begin : gen_check
      LIST_must_be_at_least_2 u_error ();
    end

    for (i = 0; i < 8; i = i + 1) begin : gen_row
      localparam [2:0] BEFORE = i;

      pcm_nr_row u_row (
        .before_last(BEFORE),
        .terms      (rows[i*8 +: 8])
      );
    end

    for (i = 0; i < LIST; i = i + 1) begin : gen_path
      assign frozen_ones[i] = |(sums[i*5 +: 5] & reads[3*5 +: 5]);
    end

    for (i = 0; i < LIST * 5; i = i + 1) begin : gen_sum
      always @(posedge clk) begin
        if (leaf_valid) sums[i] <= inherited[i] ^ (ended_adds && ^(leaf_words[i/5*8 +: 8] & terms[i%5*8 +: 8]));
        if (leaf_last || rst) sums[i] <= 1'b0;
      end
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
