// The PEs of IS and LLI give f and g of the LLRs last loaded, for either sign of zero.
module pe_proof #(parameter IN_BITS = 5, BITS = 6, INTERLEAVED = 0, KIND = 0, COUNT = 1, DEPTH = 0) (
  input clk, load, advance,
  input [IN_BITS*2*COUNT-1:0] llrs,
  input [COUNT-1:0]           sums
);
  `include "arithmetic.svh"
  localparam MAX = (1 << BITS - 1) - 1;

  wire [BITS*COUNT-1:0]      f, g;
  reg  [IN_BITS*2*COUNT-1:0] loaded, queued;
  wire [IN_BITS*2*COUNT-1:0] for_g = INTERLEAVED ? queued : loaded;
  reg                        was_loaded = 0, was_queued = 0;

  always @(posedge clk) begin
    if (load) {was_loaded, loaded} <= {1'b1, llrs};
    if (advance && INTERLEAVED) {was_queued, queued} <= {was_loaded, loaded};
  end

  if (KIND == 0) pcm_pe #(.COUNT(COUNT), .IN_BITS(IN_BITS), .BITS(BITS), .INTERLEAVED(INTERLEAVED)) u_dut (.*);
  if (KIND == 1) pcm_lookahead_pe #(.COUNT(COUNT), .IN_BITS(IN_BITS), .BITS(BITS), .INTERLEAVED(INTERLEAVED)) u_dut (.*);
  if (KIND == 2) pcm_last_pe #(.IN_BITS(IN_BITS), .BITS(BITS), .INTERLEAVED(INTERLEAVED)) u_dut (.*);

  for (genvar i = 0; i < COUNT; i = i + 1) begin : gen_pe
    localparam A = i, B = i + COUNT;

    wire signed [15:0] f_a = in_planes(loaded, 2 * COUNT, IN_BITS, A), f_b = in_planes(loaded, 2 * COUNT, IN_BITS, B);
    wire signed [15:0] g_a = in_planes(for_g, 2 * COUNT, IN_BITS, A), g_b = in_planes(for_g, 2 * COUNT, IN_BITS, B);

    always @* begin
      if (was_loaded) assert (in_planes(f, COUNT, BITS, i) == f_of(f_a, f_b));
      if (INTERLEAVED ? was_queued : was_loaded) assert (in_planes(g, COUNT, BITS, i) == g_of(g_a, g_b, sums[i], MAX));
    end
  end
endmodule
