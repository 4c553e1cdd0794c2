// The whole encoder gives the codeword of each payload, once and in order.
module encoder_proof #(
  parameter N = 16, BLOCKS = 2, PAYLOAD = 8, DIRECT = 0, REVERSED = 1, CRC_BITS = 6, LANES = 8, BYTES = 1,
  parameter DEPTH = 0,  // of a bounded proof, which leaves out gaps and stalls
  parameter [31:0]  POLYNOMIAL = 0, INIT = 0,
  parameter [N-1:0] INFO = 0, DATA = 0, MUTUAL = 0,
  parameter SENT = 16,
  parameter [16*SENT-1:0] SENT_PLACES = 0  // 16 bits for each place that a block sends
) (input clk);
  `include "code.svh"
  `include "kept_bytes.svh"
  localparam IN_BEATS = (PAYLOAD + 8 * BYTES - 1) / (8 * BYTES), OUT_BEATS = (BLOCKS * SENT + LANES - 1) / LANES;

  wire                           rst, in_valid, in_ready, in_last, out_valid, out_ready, out_last, chosen_cut;
  wire [9*BYTES-1:0]             in_data;
  wire [LANES:0]                 out_data;
  wire [IN_BEATS*9*BYTES-1:0]    chosen;
  wire [BLOCKS*N-1:0]            blocks = encoded(kept_bytes(chosen), 0);
  wire [OUT_BEATS*LANES-1:0]     coded;
  wire [OUT_BEATS*(LANES+1)-1:0] expected;

  for (genvar i = 0; i < OUT_BEATS * LANES; i = i + 1) begin : gen_bit
    assign coded[i] = i < BLOCKS * SENT && blocks[i/SENT%BLOCKS*N + SENT_PLACES[16*(i%SENT) +: 16]];
  end
  for (genvar b = 0; b < OUT_BEATS; b = b + 1) begin : gen_beat
    assign expected[b*(LANES+1) +: LANES+1] = {chosen_cut, coded[b*LANES +: LANES]};
  end

  stream_partner #(
    .IN_BITS(9 * BYTES), .IN_BEATS(IN_BEATS), .OUT_BITS(LANES + 1), .OUT_BEATS(OUT_BEATS),
    .CAPACITY(5), .PATIENCE(IN_BEATS + 2 + (SENT == N ? 0 : 3)), .CALM(DEPTH > 0)
  ) u_partner (.*, .checked({LANES+1{1'b1}}));

  pcm_encoder u_dut (
    .aclk(clk), .aresetn(!rst),
    .s_axis_tdata(in_data[0 +: 8*BYTES]), .s_axis_tkeep(in_data[8*BYTES +: BYTES]),
    .s_axis_tvalid(in_valid), .s_axis_tready(in_ready), .s_axis_tlast(in_last),
    .m_axis_tdata(out_data[LANES-1:0]), .m_axis_tuser(out_data[LANES]),
    .m_axis_tvalid(out_valid), .m_axis_tready(out_ready), .m_axis_tlast(out_last)
  );
endmodule
