// What one block needs to resume at an earlier bit. A read has no latency.
//
// Each stage has a word: the partial sums and CRC state with which the stage last gave its g. The
// LLRs on the path to the bit follow from these in a cycle or two a stage, so they are not stored.
`timescale 1ns / 1ps
`default_nettype none
module pcm_breakpoint_memory #(
  parameter integer STAGES = 8,
  parameter integer WIDTH  = 146
) (
  input  wire              clk,
  input  wire [STAGES-1:1] stage,  // one-hot; with no bit set, a spare word
  input  wire              save,
  input  wire [WIDTH-1:0]  state,
  output wire [WIDTH-1:0]  saved_state
);
  localparam integer ADDRESS_BITS = $clog2(STAGES);

  (* ram_style = "distributed" *) reg [WIDTH-1:0] words [0:(1 << ADDRESS_BITS)-1];
  reg [ADDRESS_BITS-1:0] address;
  integer                s;

  always @* begin
    address = {ADDRESS_BITS{1'b0}};
    for (s = 1; s < STAGES; s = s + 1) address = address | ({ADDRESS_BITS{stage[s]}} & s[ADDRESS_BITS-1:0]);
  end

  assign saved_state = words[address];

  always @(posedge clk) if (save) words[address] <= state;
endmodule
`default_nettype wire
`resetall
