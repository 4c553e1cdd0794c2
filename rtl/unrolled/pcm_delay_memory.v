// Delays a vector in a ring of RAM. Latency: CYCLES cycles.
//
// A short ring reads each word as it writes it again: such a single-port RAM holds twice as many
// bits in a Xilinx look-up table as a shift register does. A long ring reads one word ahead,
// because block RAM at its full width may not read and write the same word.
`timescale 1ns / 1ps
`default_nettype none
module pcm_delay_memory #(
  parameter integer WIDTH  = 8,  // bits in the vector
  parameter integer CYCLES = 4   // cycles of delay
) (
  input  wire             clk,
  input  wire             rst,  // synchronous, active high; it resets the addresses, not the data
  input  wire [WIDTH-1:0] d,    // the vector
  output wire [WIDTH-1:0] q     // `d` as it was CYCLES cycles ago
);
  // No module has these names, so every tool stops at a broken rule and prints it.
  generate
    if (WIDTH < 1) begin : gen_check_width
      WIDTH_must_be_at_least_1 u_error ();
    end else if (CYCLES < 3) begin : gen_check_cycles
      CYCLES_must_be_at_least_3 u_error ();
    end
  endgenerate

  // Each bank counts for itself, to keep the fan-out low. This many bits fill RAMs 4, 8 or 36 wide.
  localparam integer BANK         = 144;
  localparam [0:0]   LONG         = CYCLES > 33;
  localparam integer LAST         = LONG ? CYCLES - 1 : CYCLES - 2;
  localparam integer ADDRESS_BITS = $clog2(LAST + 1);
  localparam integer WORDS        = 1 << ADDRESS_BITS;

  // A RAM cell holds bits that are side by side, and ties the logic of all of them to one place. In
  // the tree, lanes work together if they are half a node apart, and bit-reversed order brings those
  // side by side. Without it, the wires are so long that a large core hardly routes.
  localparam integer LANES = WIDTH < 1 ? 1 : WIDTH & -WIDTH;  // the largest power of two in WIDTH

  wire [WIDTH-1:0] written, read;

  pcm_lane_reversal #(
    .LANES (LANES),
    .PLANES(WIDTH / LANES)
  ) u_written (
    .in (d),
    .out(written)
  );

  pcm_lane_reversal #(
    .LANES (LANES),
    .PLANES(WIDTH / LANES)
  ) u_read (
    .in (read),
    .out(q)
  );

  genvar first;
  generate
    for (first = 0; first < WIDTH; first = first + BANK) begin : gen_bank
      localparam integer BITS = WIDTH - first < BANK ? WIDTH - first : BANK;

      reg [ADDRESS_BITS-1:0] address;

      wire [ADDRESS_BITS-1:0] next = address == LAST[ADDRESS_BITS-1:0] ? {ADDRESS_BITS{1'b0}} : address + 1'b1;

      always @(posedge clk) begin
        address <= next;
        if (rst) address <= {ADDRESS_BITS{1'b0}};
      end

      pcm_ram #(
        .WIDTH      (BITS),
        .DEPTH      (WORDS),
        .LATENCY    (1),
        .ONE_ADDRESS(!LONG)
      ) u_ring (
        .clk          (clk),
        .write        (1'b1),
        .write_address(address),
        .write_data   (written[first +: BITS]),
        .read         (1'b1),
        .read_address (next),
        .read_data    (read[first +: BITS])
      );
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
