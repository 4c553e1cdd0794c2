// The input of a decoder that takes a whole frame in one beat. Latency: 1 cycle.
//
// Each input byte is a two's-complement number, which is clamped to +-(2^(BITS-1) - 1). An LLR
// (log-likelihood ratio) is a sign, set if the bit is more likely 1, and a magnitude. LLRs travel
// as bit planes: llrs[p*COUNT + i] is bit p of LLR i, and the last plane holds the signs.
//
// The register has no enable, so that no handshake signal has to reach all of its bits.
`timescale 1ns / 1ps
`default_nettype none
module pcm_wide_input #(
  parameter integer COUNT = 32,  // LLRs in a frame
  parameter integer BITS  = 5    // bits of an output LLR, with its sign
) (
  input  wire                  clk,
  input  wire                  rst,    // synchronous, active high
  input  wire                  take,   // `bytes` holds a frame
  input  wire [8*COUNT-1:0]    bytes,  // one LLR in each byte, the first lowest
  output reg                   valid,  // `llrs` holds that frame, for this cycle only
  output reg  [BITS*COUNT-1:0] llrs    // in bit planes
);
  // No module has these names, so every tool stops at a broken rule and prints it.
  generate
    if (COUNT < 1) begin : gen_check_count
      COUNT_must_be_at_least_1 u_error ();
    end else if (BITS < 3 || BITS > 8) begin : gen_check_bits
      BITS_must_be_from_3_to_8 u_error ();
    end
  endgenerate

  // The bytes in bit planes. This is wiring only.
  function automatic [COUNT-1:0] plane(input [8*COUNT-1:0] values, input integer p);
    integer i;
    for (i = 0; i < COUNT; i = i + 1) plane[i] = values[8*i + p];
  endfunction

  wire [8*COUNT-1:0]    planes;
  wire [BITS*COUNT-1:0] clamped;

  genvar digit;
  generate
    for (digit = 0; digit < 8; digit = digit + 1) begin : gen_plane
      assign planes[digit*COUNT +: COUNT] = plane(bytes, digit);
    end
  endgenerate

  pcm_llr_clamp #(
    .COUNT     (COUNT < 1 ? 1 : COUNT),  // with no lanes, Verilator would crash before it names the rule
    .VALUE_BITS(8),
    .BITS      (BITS)
  ) u_clamp (
    .values(planes),
    .llrs  (clamped)
  );

  always @(posedge clk) begin
    llrs  <= clamped;
    valid <= take;
    if (rst) valid <= 1'b0;
  end
endmodule
`default_nettype wire
`resetall
