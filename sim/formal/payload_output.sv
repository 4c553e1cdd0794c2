// A payload leaves in order, padded with zeros, with the right tkeep and with its status on every beat.
module payload_output_proof #(parameter PAYLOAD = 37, BYTES = 2, BLOCKS = 2) (input clk);
  localparam BEATS = (PAYLOAD + 8 * BYTES - 1) / (8 * BYTES), IN_BITS = PAYLOAD + BLOCKS + 3, OUT_BITS = 16 + 9 * BYTES;

  wire                      rst, in_valid, in_ready, out_valid, out_ready, out_last;
  wire [IN_BITS-1:0]        in_data, chosen;
  wire [OUT_BITS-1:0]       out_data;
  wire [BEATS*8*BYTES-1:0]  padded = chosen[PAYLOAD-1:0];
  wire [BEATS*BYTES-1:0]    keep   = {(PAYLOAD+7)/8{1'b1}};
  wire [BLOCKS-1:0]         passed = chosen[PAYLOAD +: BLOCKS];
  wire [2:0]                flags  = chosen[PAYLOAD+BLOCKS +: 3];
  wire [15:0]               status = {passed, 4'd0, flags, &passed && flags[2:1] == 0};
  wire [BEATS*OUT_BITS-1:0] expected;

  for (genvar b = 0; b < BEATS; b = b + 1) begin : gen_beat
    assign expected[b*OUT_BITS +: OUT_BITS] = {status, keep[b*BYTES +: BYTES], padded[8*b*BYTES +: 8*BYTES]};
  end

  stream_partner #(
    .IN_BITS(IN_BITS), .OUT_BITS(OUT_BITS), .OUT_BEATS(BEATS), .CAPACITY(1), .PATIENCE(0), .AT_PORT(0)
  ) u_partner (
    .*, .in_last(), .chosen_cut(), .checked({OUT_BITS{1'b1}})
  );

  pcm_payload_output #(.PAYLOAD(PAYLOAD), .BYTES(BYTES), .BLOCKS(BLOCKS)) u_dut (
    .clk, .rst, .in_valid, .in_ready,
    .payload(in_data[PAYLOAD-1:0]), .passed(in_data[PAYLOAD +: BLOCKS]),
    .second_round(in_data[IN_BITS-3]), .framing_error(in_data[IN_BITS-2]), .sharing_broken(in_data[IN_BITS-1]),
    .m_axis_tdata(out_data[0 +: 8*BYTES]), .m_axis_tkeep(out_data[8*BYTES +: BYTES]), .m_axis_tuser(out_data[9*BYTES +: 16]),
    .m_axis_tvalid(out_valid), .m_axis_tready(out_ready), .m_axis_tlast(out_last)
  );
endmodule
