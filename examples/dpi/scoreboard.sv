// Watches both streams of a decoder, and stops at the first beat that differs from the model's.
// It drives nothing, so it can sit beside the core in any bench. Set `model` before the first frame.
`timescale 1ns / 1ps
module scoreboard
  import pcm_rtl_pkg::*;
#(
  parameter int LANES     = 16,
  parameter int OUT_BYTES = 4
) (
  input  logic                     aclk,
  input  logic                     aresetn,
  input  logic [    8*LANES-1:0]   s_axis_tdata,
  input  logic                     s_axis_tvalid,
  input  logic                     s_axis_tready,
  input  logic                     s_axis_tlast,
  input  logic [8*OUT_BYTES-1:0]   m_axis_tdata,
  input  logic [  OUT_BYTES-1:0]   m_axis_tkeep,
  input  logic                     m_axis_tvalid,
  input  logic                     m_axis_tready,
  input  logic                     m_axis_tlast,
  input  logic [           15:0]   m_axis_tuser,
  output int                       frames,    // those that have left the core and matched
  output int                       not_good   // those among them that the noise beat
);
  localparam logic [15:0] GOOD = 16'h1, FRAMING_ERROR = 16'h4;

  typedef struct packed {
    logic [8*OUT_BYTES-1:0] data;
    logic [OUT_BYTES-1:0]   keep;
    logic                   last;
    logic [15:0]            user;
  } beat_t;

  chandle model;
  byte    received[$];
  beat_t  expected[$];

  function automatic void predict();
    byte llrs[] = new[int'(pcm_rtl_frame_bits(model))];
    bit payload[];
    shortint unsigned status;
    for (int i = 0; i < llrs.size(); i++) llrs[i] = i < received.size() ? received[i] : 0;
    if (!pcm_rtl_decode(model, llrs, payload, status)) $fatal(1, "%s", pcm_rtl_last_error());
    // After an early tlast the missing LLRs count as 0, and the frame is never good.
    if (received.size() < llrs.size()) status = status & ~GOOD | FRAMING_ERROR;
    received.delete();

    for (int first = 0; first < payload.size(); first += 8 * OUT_BYTES) begin
      beat_t beat = '0;
      for (int i = 0; i < 8 * OUT_BYTES && first + i < payload.size(); i++) begin
        beat.data[i]   = payload[first+i];
        beat.keep[i/8] = 1'b1;
      end
      beat.last = first + 8 * OUT_BYTES >= payload.size();
      beat.user = status;
      expected.push_back(beat);
    end
  endfunction

  function automatic void compare(input beat_t seen);
    beat_t wanted;
    if (expected.size() == 0) $fatal(1, "FAIL: a beat left the core, but no frame is due");
    wanted = expected.pop_front();
    if (seen !== wanted)
      $fatal(1, "FAIL: frame %0d has {tdata, tkeep, tlast, tuser} = %h, but the model has %h", frames, seen, wanted);
  endfunction

  initial {frames, not_good} = '0;

  always @(posedge aclk) begin
    if (!aresetn) begin
      received.delete();
      expected.delete();
    end else begin
      if (s_axis_tvalid && s_axis_tready) begin
        for (int lane = 0; lane < LANES; lane++) received.push_back(s_axis_tdata[8*lane+:8]);
        if (s_axis_tlast || received.size() >= int'(pcm_rtl_frame_bits(model))) predict();
      end
      if (m_axis_tvalid && m_axis_tready) begin
        compare({m_axis_tdata, m_axis_tkeep, m_axis_tlast, m_axis_tuser});
        if (m_axis_tlast) frames <= frames + 1;
        if (m_axis_tlast && !m_axis_tuser[0]) not_good <= not_good + 1;
      end
    end
  end
endmodule
