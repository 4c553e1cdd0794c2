// Compares all pairs of COUNT unsigned keys at once. Of two equal keys, the one with the lower index comes first.
// Latency: LATENCY cycles.
`timescale 1ns / 1ps
`default_nettype none
(* keep_hierarchy = "yes" *)  // mapped with their neighbours, the comparisons come out deeper
module pcm_list_compare #(
  parameter integer COUNT    = 8,     // keys
  parameter integer BITS     = 7,     // of a key
  parameter [0:0]   REVERSED = 1'b0,  // between equal keys, an index counts with its bits reversed
  parameter integer LATENCY  = 0      // registers behind the comparisons
) (
  input  wire                         clk,
  input  wire [COUNT*BITS-1:0]        keys,      // the first lowest
  input  wire [COUNT-1:1]             compete,   // any other key stays behind those with lower indices
  output wire [COUNT*(COUNT-1)/2-1:0] overtakes  // bit j*(j-1)/2 + i, for i < j: key j comes before key i
);
  // Synthesis makes deeper logic of `<`. A short key takes a chain, which is smallest. A long one takes a tree,
  // in which each round joins neighbouring runs of bits.
  function automatic is_less(input [BITS-1:0] a, input [BITS-1:0] b, input if_equal);
    reg [BITS-1:0] less, more;
    integer        run, place;
    begin
      {less, more} = {~a & b, a & ~b};
      is_less      = if_equal;
      if (BITS > 5) begin
        for (run = 1; run < BITS; run = 2 * run) begin
          {less, more} = {(less >> run) | (less & ~(more >> run)), (more >> run) | (more & ~(less >> run))};
        end
      end
      for (place = 0; place < (BITS > 5 ? 1 : BITS); place = place + 1) begin
        is_less = less[place] || (is_less && !more[place]);
      end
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
        // The lowest bit in which two indices differ is the highest of their reversals.
        localparam [0:0] WINS_TIE = REVERSED && (i & (i ^ j) & -(i ^ j)) != 0;

        assign compared[j*(j-1)/2 + i] = compete[j] && is_less(keys[j*BITS +: BITS], keys[i*BITS +: BITS], WINS_TIE);
      end
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
