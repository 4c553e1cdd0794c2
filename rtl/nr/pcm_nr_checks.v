// The parity-check bits of each path (TS 38.212, 5.3.1.2).
//
// Such a bit is the sum of the data and CRC bits that lie a multiple of five positions before it. So a
// path keeps five sums, and hands them down to the paths that continue it.
`timescale 1ns / 1ps
`default_nettype none
module pcm_nr_checks #(
  parameter integer LIST      = 8,  // paths in the list
  parameter integer SLOTS     = 1,  // blocks in flight, which take turns
  parameter integer LATENCY   = 3,  // of pcm_list_engine
  parameter integer FIRST_CUT = 0   // as there
) (
  input  wire                         clk,
  // A step of the engine.
  input  wire                         starts,        // it is its block's first
  input  wire                         makes_check,   // it makes a parity-check bit
  input  wire [7:0]                   leaf_end,      // that bit's position
  input  wire [7:0]                   ended_end,     // the lowest bits of the last position of the leaf that it settles
  // LATENCY cycles later.
  input  wire                         leaf_valid,    // it has settled a leaf, and the next three describe that
  input  wire                         leaf_adds,     // it has data or CRC bits; any others are then 0
  input  wire [LIST*$clog2(LIST)-1:0] leaf_parents,  // for each path, the one that it continues
  input  wire [LIST*8-1:0]            leaf_words,    // each path's codeword of the leaf
  // When the engine charges for the parity-check bit.
  output wire [LIST-1:0]              frozen_ones    // its value on each path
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
  wire [4:0]        end_sum;
  wire [4:0]        checked;  // the sum that a parity-check bit is
  reg  [LIST*5-1:0] sums;
  wire [LIST*5-1:0] held, inherited, next_sums;
  wire [LIST-1:0]   ones;
  wire              restarts;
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

  always @(posedge clk) sums <= restarts ? {LIST*5{1'b0}} : next_sums;

  pcm_list_delay #(
    .WIDTH (11),
    .CYCLES(LATENCY)
  ) u_step (
    .clk(clk),
    .d  ({starts, modulo_5(ended_end), makes_check ? modulo_5(leaf_end) : 5'd0}),
    .q  ({restarts, end_sum, checked})
  );

  pcm_list_delay #(
    .WIDTH (LIST * 5),
    .CYCLES(SLOTS - 1)
  ) u_held (
    .clk(clk),
    .d  (sums),
    .q  (held)
  );

  pcm_list_delay #(
    .WIDTH (LIST),
    .CYCLES(1 + FIRST_CUT)
  ) u_ones (
    .clk(clk),
    .d  (ones),
    .q  (frozen_ones)
  );

  pcm_list_select #(
    .WORDS(LIST),
    .COUNT(LIST),
    .WIDTH(5)
  ) u_inherit (
    .words  (held),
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
      assign ones[i] = |(next_sums[i*5 +: 5] & checked);
    end

    for (i = 0; i < LIST * 5; i = i + 1) begin : gen_sum
      wire added = leaf_adds && ^(leaf_words[i/5*8 +: 8] & terms[i%5*8 +: 8]);

      assign next_sums[i] = leaf_valid ? inherited[i] ^ added : held[i];
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
