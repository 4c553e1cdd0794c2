// Tells one part of a core the mode of the frame that it works on. Latency: 2 cycles from `write` to `head_valid`.
//
// Each part has a queue of its own, and all are written as a frame begins to come in. A queue cannot hold the
// input up, so it must have more places than there are frames on their way to its part.
`timescale 1ns / 1ps
`default_nettype none
module pcm_mode_queue #(
  parameter integer WIDTH  = 2,  // bits of a mode
  parameter integer PLACES = 16  // modes in the queue
) (
  input  wire             clk,
  input  wire             rst,         // synchronous, active high
  input  wire             write,       // a frame begins
  input  wire [WIDTH-1:0] mode,        // its mode
  output reg              head_valid,  // `head` belongs to a frame
  input  wire             head_ready,  // the part is done with that frame
  output reg  [WIDTH-1:0] head         // always some mode, even without a frame
);
  // No module has this name, so every tool stops here if the rule is broken, and prints it.
  generate
    if (PLACES < 2 || PLACES != 1 << $clog2(PLACES)) begin : gen_check_places
      PLACES_must_be_a_power_of_two_and_at_least_2 u_error ();
    end
  endgenerate

  reg  [$clog2(PLACES)-1:0] newest, oldest;
  wire [WIDTH-1:0]          stored;
  wire                      advance = !head_valid || head_ready;
  wire                      waiting = oldest != newest;

  pcm_ram #(
    .WIDTH(WIDTH),
    .DEPTH(PLACES)
  ) u_modes (
    .clk          (clk),
    .write        (write),
    .write_address(newest),
    .write_data   (mode),
    .read         (1'b1),
    .read_address (oldest),
    .read_data    (stored)
  );

  always @(posedge clk) begin
    if (write) newest <= newest + 1'b1;
    if (advance) head_valid <= waiting;
    if (advance && waiting) {head, oldest} <= {stored, oldest + 1'b1};
    if (rst) {newest, oldest, head_valid, head} <= 0;
  end
endmodule
`default_nettype wire
`resetall
