// Frames may get their winners in any order. Their results come in the order of their numbers, each with its own
// status, and soon after the winner and the result before it.
module list_history_proof #(parameter FRAME_BITS = 2, PATIENCE = 6) (
  input                  clk,
  input                  any_reset, any_winner, result_ready, winner_status, last_index,
  input [FRAME_BITS-1:0] winner_frame
);
  reg                       started = 0;
  reg [FRAME_BITS-1:0]      next = 0;
  reg [(1<<FRAME_BITS)-1:0] has_winner = 0, statuses = 0;
  reg [2:0]                 idle = 0;
  wire                      rst = !started || any_reset;
  wire                      winner_valid = any_winner && !has_winner[winner_frame];
  wire                      result_valid, result_status;

  pcm_list_history #(.LIST(2), .LEAF(1), .INDEX_BITS(1), .FRAME_BITS(FRAME_BITS), .STATUS_BITS(1)) u_dut (
    .clk, .rst, .winner_valid, .winner_frame, .winner_status, .last_index, .result_valid, .result_ready, .result_status
  );

  always @(posedge clk) begin
    started <= 1;
    idle    <= has_winner[next] && !result_valid && !rst ? idle + 1 : 0;
    if (winner_valid) has_winner[winner_frame] <= 1;
    if (winner_valid) statuses[winner_frame] <= winner_status;
    if (result_valid && result_ready) has_winner[next] <= 0;
    if (result_valid && result_ready) next <= next + 1;
    if (rst) has_winner <= 0;
    if (rst) next <= 0;
  end

  always @* if (started) begin
    if (result_valid) keeps_the_order: assert (has_winner[next] && result_status == statuses[next]);
    never_deadlocks: assert (idle <= PATIENCE);
  end
endmodule
