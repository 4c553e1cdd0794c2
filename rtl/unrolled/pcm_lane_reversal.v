// Puts each plane of LANES bits into bit-reversed order. Doing so twice restores it. This is wiring
// only, with no latency.
//
// It is written as swaps of whole vectors, which a simulator does a word at a time. Each swap
// exchanges a low and a high bit of the lanes' numbers.
`timescale 1ns / 1ps
`default_nettype none
module pcm_lane_reversal #(
  parameter integer LANES  = 16,  // bits in a plane
  parameter integer PLANES = 3    // planes in the vector
) (
  input  wire [PLANES*LANES-1:0] in,
  output wire [PLANES*LANES-1:0] out
);
  // No module has these names, so every tool stops at a broken rule and prints it.
  generate
    if (LANES < 1 || LANES != 1 << $clog2(LANES)) begin : gen_check_lanes
      LANES_must_be_a_power_of_two u_error ();
    end else if (PLANES < 1) begin : gen_check_planes
      PLANES_must_be_at_least_1 u_error ();
    end
  endgenerate

  localparam integer WIDTH = PLANES * LANES;
  localparam integer SWAPS = PLANES < 1 ? 0 : $clog2(LANES) / 2;

  genvar s;
  generate
    for (s = 0; s <= SWAPS; s = s + 1) begin : gen_swapped
      wire [WIDTH-1:0] value;

      if (s == 0) begin : gen_none
        assign value = in;
      end else begin : gen_swap
        // The values of the two bits. The lanes that have only the low one move up, and their partners down.
        localparam integer     LOW    = 1 << (s - 1);
        localparam integer     HIGH   = (1 << $clog2(LANES)) >> s;
        localparam [WIDTH-1:0] RISING = {WIDTH/(2*HIGH){{HIGH{1'b0}}, {HIGH/(2*LOW){{LOW{1'b1}}, {LOW{1'b0}}}}}};
        localparam [WIDTH-1:0] STAYS  = ~(RISING | (RISING << (HIGH - LOW)));

        wire [WIDTH-1:0] last = gen_swapped[s-1].value;

        assign value = (last & STAYS) | ((last & RISING) << (HIGH - LOW)) | ((last >> (HIGH - LOW)) & RISING);
      end
    end
  endgenerate

  assign out = gen_swapped[SWAPS].value;
endmodule
`default_nettype wire
`resetall
