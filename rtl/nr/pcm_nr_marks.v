// A set of positions, in words of 16. A cycle adds one position or empties one word. Reading takes no cycle.
`timescale 1ns / 1ps
`default_nettype none
module pcm_nr_marks #(
  parameter integer ADDRESS_BITS = 6  // of a word
) (
  input  wire                    clk,
  input  wire                    clear,
  input  wire [ADDRESS_BITS-1:0] clear_address,
  input  wire                    mark,           // never with `clear`
  input  wire [ADDRESS_BITS+3:0] position,
  input  wire [ADDRESS_BITS-1:0] read_address,
  output wire [15:0]             word
);
  wire [ADDRESS_BITS-1:0] write_address = clear ? clear_address : position[ADDRESS_BITS+3:4];

  genvar lane;
  generate
    if (ADDRESS_BITS < 1) begin : gen_check
      ADDRESS_BITS_must_be_at_least_1 u_error ();
    end

    for (lane = 0; lane < 16; lane = lane + 1) begin : gen_lane
      localparam [3:0] LANE = lane;

      (* ram_style = "distributed" *) reg marks [0:(1<<ADDRESS_BITS)-1];

      always @(posedge clk) if (clear || (mark && position[3:0] == LANE)) marks[write_address] <= mark;
      assign word[lane] = marks[read_address];
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
