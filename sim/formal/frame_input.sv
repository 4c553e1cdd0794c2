// Every byte arrives in its place as a clamped sign-magnitude LLR, and zeros follow an early tlast.
module frame_input_proof #(parameter FRAME = 8, LANES = 2, WORD = 2, BITS = 5) (input clk);
  localparam MAX = (1 << BITS - 1) - 1, OUT_BITS = BITS * WORD + 1;

  wire                           rst, in_valid, in_ready, in_last, out_valid, out_ready, out_last, cut, chosen_cut;
  wire [8*LANES-1:0]             in_data;
  wire [BITS*WORD-1:0]           word;
  wire [8*FRAME-1:0]             chosen;
  reg  [FRAME/WORD*OUT_BITS-1:0] expected;
  reg  [7:0]                     magnitude;
  reg  [BITS-1:0]                llr;
  integer                        i, b;

  always @* begin
    expected = 0;
    for (i = 0; i < FRAME; i = i + 1) begin
      magnitude     = chosen[8*i+7] ? -chosen[8*i +: 8] : chosen[8*i +: 8];
      llr           = magnitude > MAX ? MAX : magnitude;
      llr[BITS-1]   = chosen[8*i+7];
      for (b = 0; b < BITS; b = b + 1) expected[i/WORD*OUT_BITS + b*WORD + i%WORD] = llr[b];
    end
    expected[FRAME/WORD*OUT_BITS-1] = chosen_cut;
  end

  stream_partner #(
    .IN_BITS(8 * LANES), .IN_BEATS(FRAME / LANES), .OUT_BITS(OUT_BITS), .OUT_BEATS(FRAME / WORD),
    .CAPACITY(1), .PATIENCE(2 * WORD), .EAGER(1)
  ) u_partner (.*, .out_data({cut && out_last, word}), .checked({OUT_BITS{1'b1}}));

  pcm_frame_input #(.FRAME(FRAME), .LANES(LANES), .WORD(WORD), .BITS(BITS)) u_dut (
    .clk, .rst,
    .s_axis_tdata(in_data), .s_axis_tvalid(in_valid), .s_axis_tready(in_ready), .s_axis_tlast(in_last),
    .word, .word_valid(out_valid), .word_ready(out_ready), .word_last(out_last), .word_cut(cut)
  );
endmodule
