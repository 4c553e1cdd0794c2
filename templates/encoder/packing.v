<#- From `row` to `x`. It needs `steps`, `turns` and `queue_places` in scope. #><% include "stream/steps_instance.v" %>

  pcm_rate_matching #(
    .WIDTH   (WIDTH),
    .ROW     (ROW),
    <$ turns.parameters() $>
  ) u_matching (
    .clk        (clk),
    .rst        (rst),
    .in_row     (row),
    .in_tag     (row_cut),
    .in_valid   (row_valid),
    .in_ready   (row_ready),
    .step_valid (step_valid),
    .step_waits (step_waits),
    .step_takes (step_takes),
    .step_layout(step_layout),
    .step_turn  (step_turn),
    .step_now   (step_now),
    .step_later (step_later),
    .step_emits (step_emits),
    .step_last  (step_last),
    .step_done  (step_done),
    .out_beat   (x),
    .out_tag    (x_cut),
    .out_last   (x_last),
    .out_valid  (x_valid),
    .out_ready  (x_ready)
  );
