// Every frame of the first stage leaves once, whole and in order, with the list's data if it went to the list. A failed
// frame goes there exactly if fewer than ROOM are on their way, and else waits or is skipped. The module never looks
// at the data, so it is enough to mark any one frame and to find the mark on that frame alone. Frames have two beats.
module adaptive_order_proof #(parameter SKIPS = 0, ROOM = 2, PLACES = 1) (
  input clk,
  input any_reset, any_first, any_pass, any_mark, any_second, out_ready
);
  reg started = 0, first_valid = 0, first_last = 0, passes = 0, is_marked = 0, has_marked = 0, has_left = 0;
  reg second_last = 0, out_is_last = 0, its_listed = 0, its_failed = 0, was_marked = 0;
  // Queues with their oldest entry lowest: the beats inside, and the frames that the list owes. Each has its marks.
  reg [PLACES+3:0] held = 0, marks = 0;
  reg [ROOM-1:0]   owed = 0, owed_marks = 0;
  reg [1:0]        on_their_way = 0, idle = 0;
  wire             rst = !started || any_reset;

  wire [1:0]  first_data = {1'b0, is_marked}, second_data = {owed_marks[0], 1'b0}, out_data;
  wire [15:0] first_user = {7'd0, passes, 8'd0}, second_user = {7'd0, second_last, 8'd0}, out_user;
  wire        first_extra = is_marked, second_valid = any_second && owed[0];
  wire        first_ready, judged, listed, has_listed, out_extra, out_last, out_valid;

  wire              enters  = first_valid && first_ready, leaves = out_valid && out_ready;
  wire              lists   = enters && !first_last && !passes && on_their_way < ROOM;
  wire              repays  = second_valid && second_last;
  wire [PLACES+3:0] newest  = enters ? ~held & {held, 1'b1} : 0;
  wire [ROOM-1:0]   new_owed = listed ? ~owed & {owed, 1'b1} : 0;

  pcm_adaptive_order #(.WIDTH(2), .EXTRA(1), .BLOCKS(1), .BEATS(2), .ROOM(ROOM), .PLACES(PLACES), .SKIPS(SKIPS)) u_dut (.*);

  always @(posedge clk) begin
    started <= 1;
    if (!first_valid && any_first) {first_valid, passes, is_marked} <= {1'b1, any_pass, any_mark && !has_marked};
    if (enters) {first_valid, first_last, has_marked} <= {!first_last, !first_last, has_marked || is_marked};
    if (enters && is_marked && !first_last) {its_listed, its_failed} <= {lists, !passes};
    was_marked   <= is_marked;
    held         <= (held | newest) >> leaves;
    marks        <= (marks | (is_marked ? newest : 0)) >> leaves;
    owed         <= (owed | new_owed) >> repays;
    owed_marks   <= (owed_marks | (was_marked ? new_owed : 0)) >> repays;
    second_last  <= second_last ^ second_valid;
    out_is_last  <= out_is_last ^ leaves;
    has_left     <= leaves && out_last && out_user[1];
    on_their_way <= on_their_way + lists - has_left;
    idle         <= held[0] && !out_valid && !owed[0] && !listed ? idle + 1 : 0;
    if (rst) {first_valid, first_last, has_marked, has_left, second_last, out_is_last} <= 0;
    if (rst) {held, marks, owed, owed_marks, on_their_way, idle} <= 0;
  end

  always @* if (started) begin
    never_hangs: assert (idle < 3);
    if (enters && !first_last && !SKIPS) waits_for_room: assert (passes || lists);
    if (out_valid) keeps_the_order: assert (held[0] && out_last == out_is_last && out_extra == marks[0]);
    if (out_valid) has_its_data: assert (out_data == (marks[0] ? {its_listed, !its_listed} : 2'b00));
    if (out_valid && marks[0]) begin
      has_its_status: assert (out_user[1] == its_listed && out_user[5] == (its_failed && !its_listed));
      takes_each_beat: assert (out_user[0] == (its_listed ? out_is_last : !its_failed));
    end
  end
endmodule
