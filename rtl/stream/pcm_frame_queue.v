// A first-in, first-out queue for the results of a pipeline that cannot stop. Latency: 2 cycles
// from `write` to `head_valid`.
//
// A frame reserves its place as it enters the pipeline, so its result always finds room. `room` is
// a register, which lets a stalled output hold up the input without a path through the pipeline.
`timescale 1ns / 1ps
`default_nettype none
module pcm_frame_queue #(
  parameter integer WIDTH  = 8,  // bits in a result
  parameter integer PLACES = 5   // results that can be reserved or waiting, not counting `head`
) (
  input  wire             clk,
  input  wire             rst,         // synchronous, active high
  output wire             room,        // a place is free; low in a reset and for a cycle after it
  input  wire             reserve,     // takes a place; allowed only with `room`
  input  wire             write,       // stores `result`; once for each reservation
  input  wire [WIDTH-1:0] result,      // from the end of the pipeline
  output reg              head_valid,  // `head` is on offer
  input  wire             head_ready,  // `head` is taken
  output wire [WIDTH-1:0] head         // the oldest result
);
  // No module has these names, so every tool stops at a broken rule and prints it.
  generate
    if (WIDTH < 1) begin : gen_check_width
      WIDTH_must_be_at_least_1 u_error ();
    end else if (PLACES < 1) begin : gen_check_places
      PLACES_must_be_at_least_1 u_error ();
    end
  endgenerate

  // One word stays empty, so equal addresses mean an empty queue and a read never meets a write.
  localparam integer ADDRESS_BITS = $clog2(PLACES + 1);
  localparam integer ALL_FREE     = (1 << ADDRESS_BITS) + PLACES - 1;

  reg [ADDRESS_BITS-1:0] write_address, read_address;
  reg [ADDRESS_BITS:0]   credit;     // the free places, offset so that the top bit says whether there is one
  reg                    was_reset;  // rst was high in the cycle before

  wire advance = !head_valid || head_ready;
  wire waiting = read_address != write_address;
  wire read    = advance && waiting;

  assign room = credit[ADDRESS_BITS];

  pcm_ram #(
    .WIDTH  (WIDTH),
    .DEPTH  (1 << ADDRESS_BITS),
    .LATENCY(1)
  ) u_words (
    .clk          (clk),
    .write        (write),
    .write_address(write_address),
    .write_data   (result),
    .read         (read),
    .read_address (read_address),
    .read_data    (head)
  );

  always @(posedge clk) begin
    if (write) write_address <= write_address + 1'b1;
    if (read) read_address <= read_address + 1'b1;
    if (advance) head_valid <= waiting;
    if (read != reserve) credit <= reserve ? credit - 1'b1 : credit + 1'b1;
    if (was_reset) credit <= ALL_FREE[ADDRESS_BITS:0];
    was_reset <= rst;
    if (rst) begin
      write_address <= {ADDRESS_BITS{1'b0}};
      read_address  <= {ADDRESS_BITS{1'b0}};
      credit        <= {(ADDRESS_BITS+1){1'b0}};
      head_valid    <= 1'b0;
    end
  end
endmodule
`default_nettype wire
`resetall
