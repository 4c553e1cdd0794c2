// The partial sums of one block. Latency: 1 cycle.
//
// Before the tree can turn to a right child, it needs the codeword of the left child: the bits
// decided there, encoded again. These are the partial sums. A single shift register of N / 2 bits
// serves every stage (after Berhault, Leroux, Jego and Dallet, 2013). Each decided pair is added
// along its row of the polar transform, while the register shifts down by two. In the cycle after a
// subtree of w bits is decided, the top w sums are its codeword.
//
// The newest pair is added a cycle late, which keeps its wide fan-out off the path of the decision.
// So the output is in two halves, the newest pair above the earlier sums, and pcm_pe_tree adds
// them. Nothing needs clearing: the sums of the block before have shifted out by the time they
// matter.
`timescale 1ns / 1ps
`default_nettype none
module pcm_feedback #(
  parameter integer N = 256  // positions in a block
) (
  input  wire                     clk,
  input  wire                     decide,       // a pair of bits is decided in this cycle
  input  wire [$clog2(N)-3:0]     position,     // the number of that pair, without its top bit
  input  wire [1:0]               bits,         // the pair, with its first bit lowest
  output wire [N/2-1:0]           halves,       // {the newest pair's codeword, the earlier sums}
  output wire [N/2-1:0]           next_halves,  // `halves` a cycle ahead, with `restore` or a second `decide`
  output reg                      sums_valid,   // `decide` or `restore` was high in the cycle before
  output wire [N/2+$clog2(N)-3:0] state,        // all that `restore` needs to bring this cycle back
  input  wire                     restore,      // the next cycle goes on from `saved_state`
  input  wire [N/2+$clog2(N)-3:0] saved_state   // an earlier value of `state`
);
  // No module has this name, so every tool stops here if the rule is broken, and prints it.
  generate
    if (N < 8 || N != 1 << $clog2(N)) begin : gen_check_n
      N_must_be_a_power_of_two_and_at_least_8 u_error ();
    end
  endgenerate

  localparam integer ROW_BITS = $clog2(N) - 2;

  reg [N/2-3:0]      earlier;
  reg [1:0]          newest;  // the pair's own codeword
  reg [ROW_BITS-1:0] row;

  //   copies = newest pair times its row of the polar transform
  // The row is not looked up in a table. Each bit of its number doubles the pattern so far: the new
  // lower half is a copy if that bit is 1, and zeros otherwise.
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
