// The list gets just the frames that were sent to it, in order, each with its own mode and all its own beats. The store
// never looks at a beat, so it is enough to mark any one frame and to find the mark on that frame alone.
module adaptive_store_proof #(parameter HELD = 2, ROOM = 2) (
  input clk,
  input any_reset, any_beat, any_end, any_mark, any_verdict, any_failure, any_departure, mode_ready, out_ready
);
  reg       started = 0;
  // Frames are counted as they come and are judged; the failed ones as they are listed, sent, given a mode and gone.
  reg [1:0] came = 0, verdicts = 0, failures = 0, sent = 0, named = 0, gone = 0, marked = 0, marked_failure = 0;
  reg       in_index = 0, out_index = 0, is_marking = 0, has_marked = 0, is_held = 0, is_listed = 0, its_end = 0;
  reg [2:0] idle = 0;
  wire      rst = !started || any_reset;

  wire [1:0] unjudged = came - verdicts, on_their_way = failures - gone;
  wire       in_ends  = in_index || any_end, in_valid = any_beat && (unjudged < HELD - 1 || !in_ends);
  wire       in_mode  = in_index ? is_marking : any_mark && !has_marked;
  wire [1:0] in_llrs  = {in_mode, in_index}, out_llrs;
  wire       judged   = any_verdict && unjudged != 0, listed = judged && any_failure && on_their_way < ROOM;
  wire       awaits, mode, mode_valid, out_last, out_valid;

  pcm_adaptive_store #(.WIDTH(2), .INDEX_BITS(1), .MODE_BITS(1), .HELD(HELD), .ROOM(ROOM)) u_dut (.*);

  always @(posedge clk) begin
    started <= 1;
    if (in_valid) {in_index, is_marking, has_marked} <= {!in_ends, in_mode, has_marked || in_mode};
    if (in_valid && in_ends) came <= came + 1;
    if (in_valid && in_ends && in_mode) {is_held, marked, its_end} <= {1'b1, came, in_index};
    if (judged) verdicts <= verdicts + 1;
    if (judged && is_held && verdicts == marked) {is_held, is_listed, marked_failure} <= {1'b0, listed, failures};
    if (listed) failures <= failures + 1;
    if (mode_valid && mode_ready) named <= named + 1;
    if (out_valid && out_ready) {out_index, sent} <= {!out_last, sent + {1'b0, out_last}};
    if (any_departure && gone != sent && gone != named) begin
      gone <= gone + 1;
      if (gone == marked_failure && is_listed) is_listed <= 0;
    end
    idle <= sent != failures && !out_valid ? idle + 1 : 0;
    if (rst) {came, verdicts, failures, sent, named, gone, idle} <= 0;
    if (rst) {in_index, out_index, has_marked, is_held, is_listed} <= 0;
  end

  always @* if (started) begin
    assert (awaits == (unjudged != 0) && idle < 4);
    if (mode_valid) assert (named != failures && mode == (is_listed && named == marked_failure));
    if (out_valid) assert (sent != failures && out_llrs == {is_listed && sent == marked_failure, out_index});
    if (out_valid && out_llrs[1]) assert (out_last == (out_index == its_end));
  end
endmodule
