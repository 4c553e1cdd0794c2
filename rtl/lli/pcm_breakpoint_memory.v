// Keeps what one block needs in order to resume decoding at an earlier bit. Latency: 1 cycle for a
// write, none for a read.
//
// Each stage of the tree has one word: the partial sums (the re-encoded bits decided so far) and
// the CRC remainder at the time when that stage last turned to a right child. The LLRs on the way
// to the bit follow from these in a cycle or two for each stage, so they are not stored.
`timescale 1ns / 1ps
`default_nettype none
module pcm_breakpoint_memory #(
  parameter integer STAGES = 8,   // stages of the tree: log2 of the block length
  parameter integer WIDTH  = 146  // bits in a word
) (
  input  wire              clk,
  input  wire [STAGES-1:1] stage,       // one-hot: the word to read and write; with no bit set, a spare word
  input  wire              save,        // writes `state`
  input  wire [WIDTH-1:0]  state,       // the block's present state
  output wire [WIDTH-1:0]  saved_state  // the word of `stage`
);
  // No module has these names, so every tool stops at a broken rule and prints it.
  generate
    if (STAGES < 2) begin : gen_check_stages
      STAGES_must_be_at_least_2 u_error ();
    end else if (WIDTH < 1) begin : gen_check_width
      WIDTH_must_be_at_least_1 u_error ();
    end
  endgenerate

  localparam integer ADDRESS_BITS = $clog2(STAGES);

  reg [ADDRESS_BITS-1:0] address;
  integer                s;

  // The number of the stage. Only one bit is set, so an or does the job of a priority encoder.
  always @* begin
    address = {ADDRESS_BITS{1'b0}};
    for (s = 1; s < STAGES; s = s + 1) address = address | ({ADDRESS_BITS{stage[s]}} & s[ADDRESS_BITS-1:0]);
  end

  pcm_ram #(
    .WIDTH      (WIDTH),
    .DEPTH      (1 << ADDRESS_BITS),
    .ONE_ADDRESS(1'b1)
  ) u_words (
    .clk          (clk),
    .write        (save),
    .write_address(address),
    .write_data   (state),
    .read         (1'b1),
    .read_address (address),
    .read_data    (saved_state)
  );
endmodule
`default_nettype wire
`resetall
