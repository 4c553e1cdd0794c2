// The LLR memory and the PES processing elements of every path. A step takes two cycles: one fetches
// 2*PES operands through the crossbar, and the next computes PES results and stores them.
//
// A node is kept in bit-reversed order, so the operands of result i are LLRs 2i and 2i + 1 whatever
// its size, and no lane needs a shifter. A word has two halves, each the result of one step. Its LLRs
// are in sign-magnitude and lie side by side, not in bit planes: a cell of RAM then serves one PE, and
// can be placed near it.
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_llrs #(
  parameter integer LIST  = 4,
  parameter integer PES   = 8,
  parameter integer BITS  = 6,  // of an LLR
  parameter integer DEPTH = 6   // words in a path's memory
) (
  input  wire                         clk,
  // The step that is being fetched.
  input  wire [$clog2(DEPTH)-1:0]     read_address,
  input  wire                         reads_channel,  // `channel` stands in for the memory of path 0
  input  wire [2*BITS*PES-1:0]        channel,
  input  wire [LIST*$clog2(LIST)-1:0] owners,         // the memory that each path reads
  input  wire                         bypass,         // the lower half is being computed just now
  input  wire                         is_g,
  // The step that is being computed.
  input  wire [LIST*PES-1:0]          sums,           // the partial sums of a g
  input  wire [1:0]                   write,          // the half that takes the results
  input  wire [$clog2(DEPTH)-1:0]     write_address,
  output wire [LIST*BITS*PES-1:0]     results         // bit planes, with the LLRs in order
);
  localparam integer HALF = BITS * PES;

  // These two functions are wiring only.
  function automatic [HALF-1:0] as_half(input [HALF-1:0] planes);
    integer p, i;
    for (p = 0; p < BITS; p = p + 1) begin
      for (i = 0; i < PES; i = i + 1) as_half[i*BITS + p] = planes[p*PES + i];
    end
  endfunction

  function automatic [2*HALF-1:0] as_operands(input [2*HALF-1:0] llrs);
    integer p, i;
    for (p = 0; p < BITS; p = p + 1) begin
      for (i = 0; i < PES; i = i + 1) begin
        as_operands[2*p*PES + i]     = llrs[2*i*BITS + p];
        as_operands[(2*p+1)*PES + i] = llrs[(2*i+1)*BITS + p];
      end
    end
  endfunction

  wire [LIST*2*HALF-1:0] stored, fetched;
  wire [PES-1:0]         computes_g;  // a copy for each lane, since the PEs cover much of the part

  (* keep_hierarchy *)  // so that a bit of a list of 4 takes one six-input LUT
  pcm_list_select #(
    .WORDS(LIST),
    .COUNT(LIST),
    .WIDTH(2 * HALF)
  ) u_crossbar (
    .words  (stored),
    .indices(owners),
    .chosen (fetched)
  );

  genvar lane, path, side;
  generate
    if (PES % 2 != 0) begin : gen_check
      PES_must_be_even u_error ();
    end

    for (lane = 0; lane < PES; lane = lane + 1) begin : gen_lane
      pcm_copy_register u_is_g (
        .clk(clk),
        .d  (is_g),
        .q  (computes_g[lane])
      );
    end

    for (path = 0; path < LIST; path = path + 1) begin : gen_path
      reg  [HALF-1:0]   lower, upper;
      wire [HALF-1:0]   half = as_half(results[path*HALF +: HALF]);
      wire [2*HALF-1:0] word;

      assign stored[path*2*HALF +: 2*HALF] = path == 0 && reads_channel ? channel : word;

      always @(posedge clk) begin
        lower <= bypass ? half : fetched[2*path*HALF +: HALF];
        upper <= fetched[(2*path+1)*HALF +: HALF];
      end

      for (side = 0; side < 2; side = side + 1) begin : gen_half
        pcm_ram #(
          .WIDTH(HALF),
          .DEPTH(DEPTH)
        ) u_halves (
          .clk          (clk),
          .write        (write[side]),
          .write_address(write_address),
          .write_data   (half),
          .read         (1'b1),
          .read_address (read_address),
          .read_data    (word[side*HALF +: HALF])
        );
      end

      wire [PES-1:0] unused_a_larger;

      pcm_direct_pe #(
        .COUNT(PES),
        .BITS (BITS)
      ) u_pes (
        .llrs    (as_operands({upper, lower})),
        .is_g    (computes_g),
        .sums    (sums[path*PES +: PES]),
        .result  (results[path*HALF +: HALF]),
        .a_larger(unused_a_larger)
      );
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
