// Sends noisy frames to the core `DECODER under random pauses, with the scoreboard beside it.
// The noise grows from frame to frame, and every tenth frame is cut short.
// +config=FILE names the core's pcm.toml.
`timescale 1ns / 1ps
module bench
  import pcm_rtl_pkg::*;
#(
  parameter int LANES     = 16,
  parameter int OUT_BYTES = 4,
  parameter int FRAMES    = 100
);
  // No core waits this many cycles for its next frame to leave.
  localparam int PATIENCE = 1_000_000;

  chandle model;
  logic aclk = 1'b0, aresetn = 1'b0;
  logic [8*LANES-1:0] s_axis_tdata = '0;
  logic s_axis_tvalid = 1'b0, s_axis_tready, s_axis_tlast = 1'b0;
  logic [8*OUT_BYTES-1:0] m_axis_tdata;
  logic [OUT_BYTES-1:0] m_axis_tkeep;
  logic m_axis_tvalid, m_axis_tready = 1'b0, m_axis_tlast;
  logic [15:0] m_axis_tuser;
  logic unused_busy, unused_done;
  int frames, not_good, waited = 0;
  byte to_send[$];
  int  beats_of_frame[$];

  `DECODER u_core (.busy(unused_busy), .done(unused_done), .*);
  scoreboard #(.LANES(LANES), .OUT_BYTES(OUT_BYTES)) u_scoreboard (.*);

  // Twelve uniform values add up to nearly a normal one.
  function automatic real noise();
    real sum = -6.0;
    repeat (12) sum += $urandom / 4294967296.0;
    return sum;
  endfunction

  function automatic void queue_frame(input real sigma, input bit is_cut_short);
    bit payload[] = new[int'(pcm_rtl_payload_bits(model))];
    bit coded[];
    byte llr;
    int beats;
    for (int i = 0; i < payload.size(); i++) payload[i] = 1'($urandom);
    if (!pcm_rtl_encode(model, payload, coded)) $fatal(1, "%s", pcm_rtl_last_error());
    beats = is_cut_short ? $urandom_range(1, coded.size() / LANES) : coded.size() / LANES;
    for (int i = 0; i < beats * LANES; i++) begin
      real symbol = (coded[i] ? -1.0 : 1.0) + sigma * noise();
      if (!pcm_rtl_quantise(model, 2.0 * symbol / sigma ** 2, llr)) $fatal(1, "%s", pcm_rtl_last_error());
      to_send.push_back(llr);
    end
    beats_of_frame.push_back(beats);
  endfunction

  initial begin
    string path;
    if (!$value$plusargs("config=%s", path)) $fatal(1, "name the core's pcm.toml with +config=FILE");
    model = pcm_rtl_open(path);
    if (model == null) $fatal(1, "%s", pcm_rtl_last_error());
    u_scoreboard.model = model;
    for (int frame = 0; frame < FRAMES; frame++) queue_frame(0.5 + 0.5 * frame / FRAMES, frame % 10 == 9);
    forever #5 aclk = !aclk;
  end

  int beat = 0;

  always @(posedge aclk) begin
    aresetn <= 1'b1;
    m_axis_tready <= $urandom_range(1) == 0;
    if (aresetn && (!s_axis_tvalid || s_axis_tready)) begin
      s_axis_tvalid <= 1'b0;
      if (to_send.size() > 0 && $urandom_range(3) != 0) begin
        automatic logic [8*LANES-1:0] data;
        automatic bit is_last = beat + 1 == beats_of_frame[0];
        for (int lane = 0; lane < LANES; lane++) data[8*lane+:8] = to_send.pop_front();
        if (is_last) void'(beats_of_frame.pop_front());
        {s_axis_tdata, s_axis_tlast, s_axis_tvalid} <= {data, is_last, 1'b1};
        beat <= is_last ? 0 : beat + 1;
      end
    end

    waited <= m_axis_tvalid ? 0 : waited + 1;
    if (waited == PATIENCE) $fatal(1, "FAIL: the core hangs after %0d frames", frames);
    if (frames == FRAMES) begin
      $display("PASS: %0d frames match the model, and %0d of them are not good", frames, not_good);
      pcm_rtl_free(model);
      $finish;
    end
  end
endmodule
