// Compares all pairs of COUNT unsigned keys at once. Of two equal keys, the one with the lower index comes first.
// Latency: LATENCY cycles.
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_compare #(
  parameter integer COUNT   = 8,  // keys
  parameter integer BITS    = 7,  // of a key
  parameter integer LATENCY = 0   // registers behind the comparisons
) (
  input  wire                         clk,
  input  wire [COUNT*BITS-1:0]        keys,      // the first lowest
  input  wire                         sorts,     // without it, all keys count as equal
  output wire [COUNT*(COUNT-1)/2-1:0] overtakes  // bit j*(j-1)/2 + i, for i < j: key j comes before key i
);
  // A tree, in which each round joins neighbouring runs of bits. Synthesis makes deeper logic of `<`.
  function automatic is_less(input [BITS-1:0] a, input [BITS-1:0] b);
    reg [BITS-1:0] less, more;
    integer        run;
    begin
      {less, more} = {~a & b, a & ~b};
      for (run = 1; run < BITS; run = 2 * run) begin
        {less, more} = {(less >> run) | (less & ~(more >> run)), (more >> run) | (more & ~(less >> run))};
      end
      is_less = less[0];
    end
  endfunction

  wire [COUNT*(COUNT-1)/2-1:0] compared;

  pcm_list_delay #(
    .WIDTH (COUNT * (COUNT - 1) / 2),
    .CYCLES(LATENCY)
  ) u_compared (
    .clk(clk),
    .d  (compared),
    .q  (overtakes)
  );

  genvar i, j;
  generate
    if (COUNT < 2) begin : gen_check
      COUNT_must_be_at_least_2 u_error ();
    end

    for (j = 1; j < COUNT; j = j + 1) begin : gen_later
      for (i = 0; i < j; i = i + 1) begin : gen_earlier
        assign compared[j*(j-1)/2 + i] = sorts && is_less(keys[j*BITS +: BITS], keys[i*BITS +: BITS]);
      end
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
