// A whole decoder, given any noiseless frame with any check bits, delivers the payload, and passes just
// the blocks whose check bits are those of long division.
module crc_verdicts_proof #(
  parameter N = 16, BLOCKS = 2, PAYLOAD = 8, DIRECT = 0, REVERSED = 1, CRC_BITS = 6, BYTES = 4, DEPTH = 40,
  parameter [31:0]  POLYNOMIAL = 0, INIT = 0,
  parameter [N-1:0] INFO = 0, DATA = 0, MUTUAL = 0
) (input clk);
  `include "code.svh"

  (* anyconst *) wire [PAYLOAD-1:0]         payload;
  (* anyconst *) wire [BLOCKS*CRC_BITS-1:0] crc_errors;

  wire [BLOCKS*N-1:0]   coded = encoded(payload, crc_errors);
  wire [8*BLOCKS*N-1:0] s_axis_tdata;
  wire [8*BYTES-1:0]    m_axis_tdata;
  wire [15:0]           m_axis_tuser;
  wire                  aresetn, s_axis_tvalid, s_axis_tready, s_axis_tlast, m_axis_tvalid, m_axis_tready, due;

  for (genvar i = 0; i < BLOCKS * N; i = i + 1) assign s_axis_tdata[8*i +: 8] = coded[i] ? -8'd1 : 8'd1;

  one_frame #(.DEPTH(DEPTH)) u_driver (.*);
  pcm_decoder u_dut (.*, .aclk(clk), .m_axis_tkeep(), .m_axis_tlast(), .busy(), .done());

  always @* if (due) assert (m_axis_tvalid && m_axis_tdata == payload && m_axis_tuser[0] == (crc_errors == 0));
  for (genvar b = 0; b < BLOCKS; b = b + 1) begin : gen_block
    always @* if (due) assert (m_axis_tuser[8+b] == (crc_errors[b*CRC_BITS +: CRC_BITS] == 0));
  end
endmodule
