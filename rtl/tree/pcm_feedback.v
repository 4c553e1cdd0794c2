// The partial sums of one block, for every stage, in a single shift register of N / 2 bits
// (after Berhault, Leroux, Jego and Dallet, 2013). Latency: 1 cycle.
//
// Each decided pair is added along its row of F^(kron n) while the register shifts down by two.
// In the cycle after a subtree of w bits is decided, the top w bits of its sums are its codeword.
// They are `halves`, the newest pair above the earlier ones, which pcm_pe_tree adds up: that keeps
// the pair's wide fan-out off the decision's path.
// Nothing needs clearing: the sums of the block before have shifted out by the time they matter.
`timescale 1ns / 1ps
`default_nettype none
module pcm_feedback #(
  parameter integer N = 256
) (
  input  wire                     clk,
  input  wire                     decide,
  input  wire [$clog2(N)-3:0]     position,  // without its top bit
  input  wire [1:0]               bits,
  output wire [N/2-1:0]           halves,
  output wire [N/2-1:0]           next_halves,  // after `decide` twice in a row, or `restore`
  output reg                      sums_valid,
  // For a breakpoint: restoring a state brings back the cycle in which it was read.
  output wire [N/2+$clog2(N)-3:0] state,
  input  wire                     restore,
  input  wire [N/2+$clog2(N)-3:0] saved_state
);
  localparam integer ROW_BITS = $clog2(N) - 2;

  reg [N/2-3:0]      earlier;
  reg [1:0]          newest;  // the pair's own codeword
  reg [ROW_BITS-1:0] row;

  // Copies of the newest pair wherever its row has a 1: each bit of the row doubles the pattern.
  genvar r;
  generate
    for (r = 0; r < ROW_BITS; r = r + 1) begin : gen_row
      wire [(2<<r)-1:0] upper;
      wire [(4<<r)-1:0] copies = {upper, row[r] ? upper : {(2<<r){1'b0}}};
      if (r == 0) begin : gen_pair
        assign upper = newest;
      end else begin : gen_doubled
        assign upper = gen_row[r-1].copies;
      end
    end
  endgenerate

  wire [N/2-1:0] added          = {2'b00, earlier} ^ gen_row[ROW_BITS-1].copies;
  wire [1:0]     unused_dropped = added[1:0];

  assign halves      = {newest, earlier};
  assign next_halves = restore ? saved_state[N/2-1:0] : {bits[1], ^bits, added[N/2-1:2]};
  assign state       = {row, halves};

  always @(posedge clk) begin
    sums_valid <= decide || restore;
    row        <= restore ? saved_state[N/2 +: ROW_BITS] : position;
    newest     <= next_halves[N/2-1 -: 2];
    if (sums_valid || restore) earlier <= next_halves[N/2-3:0];
  end
endmodule
`default_nettype wire
`resetall
