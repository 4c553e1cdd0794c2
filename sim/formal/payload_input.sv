// The encoder's input gathers a payload in order, with zeros for bytes without tkeep and after an early tlast.
module payload_input_proof #(parameter PAYLOAD = 19, BYTES = 1) (input clk);
  localparam BEATS = (PAYLOAD + 8 * BYTES - 1) / (8 * BYTES);

  wire                     rst, in_valid, in_ready, in_last, out_valid, out_ready, chosen_cut;
  wire [9*BYTES-1:0]       in_data;
  wire [PAYLOAD:0]         out_data;
  wire [BEATS*9*BYTES-1:0] chosen;

  `include "kept_bytes.svh"

  stream_partner #(.IN_BITS(9 * BYTES), .IN_BEATS(BEATS), .OUT_BITS(PAYLOAD + 1), .CAPACITY(1), .PATIENCE(BEATS)) u_partner (
    .*, .out_last(1'b1), .expected({chosen_cut, kept_bytes(chosen)}), .checked({PAYLOAD+1{1'b1}})
  );

  pcm_payload_input #(.PAYLOAD(PAYLOAD), .BYTES(BYTES)) u_dut (
    .clk, .rst,
    .s_axis_tdata(in_data[0 +: 8*BYTES]), .s_axis_tkeep(in_data[8*BYTES +: BYTES]),
    .s_axis_tvalid(in_valid), .s_axis_tready(in_ready), .s_axis_tlast(in_last),
    .payload(out_data[PAYLOAD-1:0]), .payload_cut(out_data[PAYLOAD]), .payload_valid(out_valid), .payload_ready(out_ready)
  );
endmodule
