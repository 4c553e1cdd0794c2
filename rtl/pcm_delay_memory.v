// Delays a vector by CYCLES cycles in a ring of RAM, each word read as it is written again.
//
// A single-port RAM holds twice as many bits in a Xilinx LUT as a shift register does, and exists
// in families that have no shift-register LUTs. The reset touches the addresses only.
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
  localparam integer LAST         = CYCLES - 2;
  localparam integer ADDRESS_BITS = $clog2(LAST + 1);

  genvar first;
  generate
    for (first = 0; first < WIDTH; first = first + BANK) begin : gen_bank
      localparam integer BITS = WIDTH - first < BANK ? WIDTH - first : BANK;

      reg [BITS-1:0]         ring [0:LAST];
      reg [BITS-1:0]         oldest;
      reg [ADDRESS_BITS-1:0] address;

      always @(posedge clk) begin
        oldest        <= ring[address];
        ring[address] <= d[first +: BITS];
        address       <= address + 1'b1;
        if (rst || address == LAST[ADDRESS_BITS-1:0]) address <= {ADDRESS_BITS{1'b0}};
      end

      assign q[first +: BITS] = oldest;
    end
  endgenerate
endmodule
`resetall
