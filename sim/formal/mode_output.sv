// A payload of any mode leaves in order, cut to that mode's length, with its status on every beat. An unknown mode gives
// one zero byte.
module mode_output_proof #(parameter BITS_0 = 9, BITS_1 = 24, BITS_2 = 3, BYTES = 1) (input clk);
  localparam PAYLOAD = 24, WIDTH = 8 * BYTES;

  (* anyseq *) wire               any_reset, in_valid, framing_error, m_axis_tready;
  (* anyseq *) wire [1:0]         passed, any_mode;
  (* anyseq *) wire [PAYLOAD-1:0] payload;
  wire                            in_ready, m_axis_tvalid, m_axis_tlast;
  wire [WIDTH-1:0]                m_axis_tdata;
  wire [BYTES-1:0]                m_axis_tkeep;
  wire [15:0]                     m_axis_tuser;

  reg        started = 0;
  reg [31:0] rest = 0;
  reg [3:0]  keep = 0;
  reg [15:0] status = 0;

  wire       rst        = !started || any_reset;
  wire       is_unknown = any_mode == 3;
  wire [2:0] mode       = is_unknown ? 3'b100 : any_mode;
  wire [5:0] bits       = is_unknown ? 0 : any_mode == 0 ? BITS_0 : any_mode == 1 ? BITS_1 : BITS_2;
  wire [1:0] passes     = is_unknown ? 0 : passed;

  always @(posedge clk) begin
    started <= 1;
    if (m_axis_tvalid && m_axis_tready) {rest, keep} <= {rest >> WIDTH, keep >> BYTES};
    if (in_valid && in_ready) begin
      rest   <= payload & (1 << bits) - 1;
      keep   <= (1 << (bits + 7) / 8) - 1 | 1;
      status <= {passes, 3'd0, is_unknown, 1'b0, framing_error, 1'b0, &passes && !framing_error};
    end
    if (rst) keep <= 0;
  end

  always @* if (started) begin
    offers_or_takes: assert (m_axis_tvalid == (keep != 0) && in_ready == (keep == 0));
    if (m_axis_tvalid) begin
      is_right: assert (m_axis_tdata == rest[WIDTH-1:0] && m_axis_tkeep == keep[BYTES-1:0] && m_axis_tuser == status);
      ends_on_time: assert (m_axis_tlast == (keep >> BYTES == 0));
    end
  end

  pcm_mode_output #(
    .MODES(3), .PAYLOADS({BITS_2[31:0], BITS_1[31:0], BITS_0[31:0]}), .PAYLOAD(PAYLOAD), .BYTES(BYTES)
  ) u_dut (.*);
endmodule
