// Each mode that is taken starts one frame, in order, and that frame has the steps of its mode, or of mode 0 if it is
// unknown. Beats are taken until the frame ends or tlast comes, and zeros fill the rest. Nothing waits without a reason.
module mode_framing_proof #(parameter STEPS_0 = 3, STEPS_1 = 1, STEPS_2 = 5, PARTS = 1) (input clk);
  (* anyseq *) wire       any_reset, config_valid, in_valid, in_last, room;
  (* anyseq *) wire [7:0] config_data;
  wire                    config_ready, in_ready, mode_starts, move, ends_frame, filling;
  wire [2:0]              new_mode, left;

  reg       started = 0, was_reset = 0, waits = 0, is_cut = 0;
  reg [2:0] mode = 0, due = 0, done = 0;

  wire rst       = !started || any_reset;
  wire ends_beat = done % PARTS == PARTS - 1 || due == 1;

  always @(posedge clk) begin
    {started, was_reset} <= {1'b1, rst};
    if (move) {due, done, is_cut} <= {due - 3'd1, done + 3'd1, is_cut || in_ready && in_last};
    if (mode_starts) begin
      due                   <= mode == 1 ? STEPS_1 : mode == 2 ? STEPS_2 : STEPS_0;
      {waits, done, is_cut} <= 0;
    end
    if (config_valid && config_ready) {waits, mode} <= {1'b1, config_data < 3 ? config_data[2:0] : 3'b100};
    if (rst) {waits, due} <= 0;
  end

  always @* if (started) begin
    takes_one_mode: assert (config_ready == (!waits && !was_reset));
    starts_at_once: assert (mode_starts == (waits && (due == 0 || due == 1 && move)));
    if (mode_starts) names_the_mode: assert (new_mode == mode);
    moves_when_it_can: assert (move == (room && due != 0 && (is_cut || in_valid)));
    takes_whole_beats: assert (in_ready == (room && due != 0 && ends_beat && !is_cut));
    if (due != 0) counts_down: assert (left == due - 1 && ends_frame == (due == 1) && filling == is_cut);
  end

  pcm_mode_framing #(
    .MODES(3), .STEPS({STEPS_2[31:0], STEPS_1[31:0], STEPS_0[31:0]}), .LEFT_BITS(3), .PARTS(PARTS)
  ) u_dut (
    .clk, .rst, .mode_starts, .new_mode, .room, .move, .part(), .left, .ends_frame, .filling,
    .s_axis_config_tdata(config_data), .s_axis_config_tvalid(config_valid), .s_axis_config_tready(config_ready),
    .s_axis_tvalid(in_valid), .s_axis_tready(in_ready), .s_axis_tlast(in_last)
  );
endmodule
