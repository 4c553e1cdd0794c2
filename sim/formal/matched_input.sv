// Rate recovery gives each bit of each block its LLR: the clamped sum of those that were sent for it, else the largest
// if the bit is shortened, else 0. SENT_PLACES holds 16 bits for each place that a block sends.
module matched_input_proof #(
  parameter N = 16, BLOCKS = 2, SENT = 12, SHORTENS = 0, LANES = 4, BITS = 3, WORD = 4, DEPTH = 16,
  parameter [16*SENT-1:0] SENT_PLACES = 0
) (input clk);
  `include "arithmetic.svh"
  localparam MAX = (1 << BITS - 1) - 1, BEATS = (BLOCKS * SENT + LANES - 1) / LANES, WORDS = BLOCKS * N / WORD;

  wire                     rst, in_valid, in_ready, in_last, out_valid, out_ready, out_last, cut, chosen_cut;
  wire [8*LANES-1:0]       in_data;
  wire [8*LANES*BEATS-1:0] chosen;
  wire [BITS*WORD-1:0]     word;
  reg  [BITS*WORD-1:0]     llrs;
  reg  [WORDS*(BITS*WORD+1)-1:0] expected;
  reg  signed [15:0]       sum;
  integer                  block, place, i;

  // Values are compared, since a zero may have either sign.
  always @* for (i = 0; i < WORD; i = i + 1) llrs[i*BITS +: BITS] = in_planes(word, WORD, BITS, i);

  integer k, at;
  always @* begin
    expected = 0;
    for (block = 0; block < BLOCKS; block = block + 1) for (place = 0; place < N; place = place + 1) begin
      sum = SHORTENS ? MAX : 0;
      for (k = 0; k < SENT; k = k + 1) if (SENT_PLACES[16*k +: 16] == place) begin
        sum = g_of(0, $signed(chosen[8*(block*SENT + k) +: 8]), 1'b0, MAX) + (SHORTENS ? 16'sd0 : sum);
      end
      at = block * N + place;
      expected[at/WORD*(BITS*WORD+1) + at%WORD*BITS +: BITS] = g_of(0, sum, 1'b0, MAX);
    end
    expected[WORDS*(BITS*WORD+1)-1] = chosen_cut;
  end

  stream_partner #(
    .IN_BITS(8 * LANES), .IN_BEATS(BEATS), .OUT_BITS(BITS * WORD + 1), .OUT_BEATS(WORDS),
    .CAPACITY(4), .PATIENCE(WORDS + 2 * WORD), .EAGER(1)
  ) u_partner (.*, .out_data({cut && out_last, llrs}), .checked({BITS*WORD+1{1'b1}}));

  pcm_matched_input u_dut (
    .clk, .rst,
    .s_axis_tdata(in_data), .s_axis_tvalid(in_valid), .s_axis_tready(in_ready), .s_axis_tlast(in_last),
    .word, .word_valid(out_valid), .word_ready(out_ready), .word_last(out_last), .word_cut(cut)
  );
endmodule
