// A whole decoder gives one frame for each that it takes, in order, and never hangs. The framing
// error, bit 2 of tuser, tells the frames apart; what they decode to is left open.
module decoder_streams_proof #(
  parameter N = 16, BLOCKS = 2, PAYLOAD = 8, LANES = 16, BYTES = 1, CAPACITY = 4, PATIENCE = 63
) (input clk);
  localparam BEATS = (PAYLOAD + 8 * BYTES - 1) / (8 * BYTES), OUT_BITS = 16 + 9 * BYTES;

  wire                rst, in_valid, in_ready, in_last, out_valid, out_ready, out_last, chosen_cut;
  wire [8*LANES-1:0]  in_data;
  wire [OUT_BITS-1:0] out_data;
  wire [OUT_BITS-1:0] beat    = chosen_cut << 9 * BYTES + 2;
  wire [OUT_BITS-1:0] checked = 1'b1 << 9 * BYTES + 2;

  stream_partner #(
    .IN_BITS(8 * LANES), .IN_BEATS(BLOCKS * N / LANES), .OUT_BITS(OUT_BITS), .OUT_BEATS(BEATS),
    .CAPACITY(CAPACITY), .PATIENCE(PATIENCE)
  ) u_partner (.*, .chosen(), .expected({BEATS{beat}}));

  pcm_decoder u_dut (
    .aclk(clk), .aresetn(!rst),
    .s_axis_tdata(in_data), .s_axis_tvalid(in_valid), .s_axis_tready(in_ready), .s_axis_tlast(in_last),
    .m_axis_tdata(out_data[0 +: 8*BYTES]), .m_axis_tkeep(out_data[8*BYTES +: BYTES]), .m_axis_tuser(out_data[9*BYTES +: 16]),
    .m_axis_tvalid(out_valid), .m_axis_tready(out_ready), .m_axis_tlast(out_last), .busy(), .done()
  );
endmodule
