// Delays a vector by CYCLES cycles in a ring of RAM. The reset touches the addresses only.
//
// A short ring reads each word as it writes it again: such a single-port RAM holds twice as many
// bits in a Xilinx LUT as a shift register does. A long ring reads one word ahead, because block
// RAM at its full width may not read and write the same word.
`timescale 1ns / 1ps
`default_nettype none
module pcm_delay_memory #(
  parameter integer WIDTH  = 8,
  parameter integer CYCLES = 4   // 3 or more
) (
  input  wire             clk,
  input  wire             rst,
  input  wire [WIDTH-1:0] d,
  output wire [WIDTH-1:0] q
);
  // Each bank counts for itself, to keep the fan-out low. This many bits fill RAMs 4, 8 or 36 wide.
  localparam integer BANK         = 144;
  localparam [0:0]   LONG         = CYCLES > 33;
  localparam integer LAST         = LONG ? CYCLES - 1 : CYCLES - 2;
  localparam integer ADDRESS_BITS = $clog2(LAST + 1);
  localparam integer WORDS        = 1 << ADDRESS_BITS;

  genvar first;
  generate
    for (first = 0; first < WIDTH; first = first + BANK) begin : gen_bank
      localparam integer BITS = WIDTH - first < BANK ? WIDTH - first : BANK;

      reg [BITS-1:0]         ring [0:WORDS-1];
      reg [BITS-1:0]         oldest;
      reg [ADDRESS_BITS-1:0] address;

      wire [ADDRESS_BITS-1:0] next = address == LAST[ADDRESS_BITS-1:0] ? {ADDRESS_BITS{1'b0}} : address + 1'b1;

      always @(posedge clk) begin
        oldest        <= ring[LONG ? next : address];
        ring[address] <= d[first +: BITS];
        address       <= next;
        if (rst) address <= {ADDRESS_BITS{1'b0}};
      end

      assign q[first +: BITS] = oldest;
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
