// A set of positions, in words of 16. A cycle adds one position or empties one word. Reading takes no cycle.
`timescale 1ns / 1ps
`default_nettype none
module pcm_nr_marks #(
  parameter integer WORDS        = 64,    // that it holds
  parameter [0:0]   ONE_ADDRESS  = 1'b0,  // the word that is read is always that of `position`, which saves a port
  parameter integer ADDRESS_BITS = $clog2(WORDS)
) (
  input  wire                    clk,
  input  wire                    clear,          // empties a word
  input  wire [ADDRESS_BITS-1:0] clear_address,  // that word
  input  wire                    mark,           // adds a position; never with `clear`
  input  wire [ADDRESS_BITS+3:0] position,       // that position
  input  wire [ADDRESS_BITS-1:0] read_address,   // the word to read
  output wire [15:0]             word            // bit i: position 16*read_address + i is in the set
);
  wire [ADDRESS_BITS-1:0] write_address = clear ? clear_address : position[ADDRESS_BITS+3:4];

  genvar lane;
  generate
    if (WORDS < 2) begin : gen_check
      WORDS_must_be_at_least_2 u_error ();
    end

    for (lane = 0; lane < 16; lane = lane + 1) begin : gen_lane
      localparam [3:0] LANE = lane;

      pcm_ram #(
        .WIDTH      (1),
        .DEPTH      (WORDS),
        .ONE_ADDRESS(ONE_ADDRESS)
      ) u_marks (
        .clk          (clk),
        .write        (clear || (mark && position[3:0] == LANE)),
        .write_address(write_address),
        .write_data   (mark),
        .read         (1'b1),
        .read_address (read_address),
        .read_data    (word[lane])
      );
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
