// Hands the engine the 2*PES LLRs above a chunk that comes from the channel. Latency: 1 cycle.
//
// With HALVES it reads twice as many, and can give their f. That is the root's left child, which is the same
// on every path. The engine then makes that child's children from the channel too, and saves its steps.
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_root #(
  parameter integer PES      = 16,    // LLRs in a chunk
  parameter [0:0]   HALVES   = 1'b1,  // it can give the root's left child
  parameter integer LLR_BITS = 5,     // of an LLR that comes in
  parameter integer BITS     = 6      // of one that goes out, LLR_BITS or more
) (
  input  wire                                     clk,
  input  wire [(HALVES ? 4 : 2)*PES*LLR_BITS-1:0] read,       // from pcm_list_channel
  input  wire                                     is_halved,  // with HALVES: give the f of each pair
  input  wire                                     is_upper,   // or else the upper half, and not the lower
  output reg  [2*PES*BITS-1:0]                    llrs        // in sign-magnitude
);
  localparam integer MAG = LLR_BITS - 1;

  genvar lane;
  generate
    if (BITS < LLR_BITS) begin : gen_check
      BITS_must_be_at_least_LLR_BITS u_error ();
    end

    for (lane = 0; lane < 2 * PES; lane = lane + 1) begin : gen_lane
      wire [LLR_BITS-1:0] lower = read[lane*LLR_BITS +: LLR_BITS];
      wire [LLR_BITS-1:0] llr;

      if (HALVES) begin : gen_halves
        wire [LLR_BITS-1:0] upper = read[(2*PES + lane)*LLR_BITS +: LLR_BITS];
        wire [LLR_BITS-1:0] a     = read[2*lane*LLR_BITS +: LLR_BITS];
        wire [LLR_BITS-1:0] b     = read[(2*lane+1)*LLR_BITS +: LLR_BITS];

        assign llr[MAG] = is_halved ? a[MAG] ^ b[MAG] : is_upper ? upper[MAG] : lower[MAG];

        (* keep_hierarchy = "yes" *)  // so that a bit takes one six-input LUT
        pcm_list_select #(
          .WORDS(4),
          .COUNT(1),
          .WIDTH(MAG)
        ) u_magnitude (
          .words  ({a[MAG-1:0], b[MAG-1:0], upper[MAG-1:0], lower[MAG-1:0]}),
          .indices({is_halved, is_halved ? a[MAG-1:0] < b[MAG-1:0] : is_upper}),
          .chosen (llr[MAG-1:0])
        );
      end else begin : gen_as_read
        wire unused_choice = is_halved | is_upper;

        assign llr = lower;
      end

      always @(posedge clk) begin
        llrs[lane*BITS +: BITS] <= {llr[MAG], {BITS-1{1'b0}}};
        llrs[lane*BITS +: MAG]  <= llr[MAG-1:0];
      end
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
