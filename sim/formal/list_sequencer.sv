// The frames in flight get their numbers in order, and no number that is still in the history. Any one frame has
// its steps in order, one every SLOTS cycles, with its own number and note. `done` comes in order, after a frame's
// last step. The frames are short and each has a length of its own, so they end in any order.
module list_sequencer_proof #(parameter SLOTS = 2, FRAME_BITS = 2) (
  input clk,
  input any_reset, any_length, any_result, frame_ready
);
  (* anyconst *) wire [FRAME_BITS-1:0] followed;  // a number

  reg                   is_on = 0, is_inside = 0, is_owed = 0;
  reg  [FRAME_BITS-1:0] next_start = 0, next_done = 0, next_result = 0;
  reg  [SLOTS-1:0]      turn = 0;  // bit i: it had a step i + 1 cycles ago, and more follow
  reg  [1:0]            next_step = 0;
  wire                  rst = !is_on || any_reset;
  wire                  starts, runs, busy, done;
  wire [FRAME_BITS-1:0] frame;
  wire [1:0]            step, note;  // a note is {the frame is long, it is followed}
  wire [1:0]            last_step = note[1] ? 3 : 1;
  wire                  has_turn = runs && note[0], goes_on = has_turn && step != last_step;

  (* probe = "u_dut" *) wire [FRAME_BITS:0] started, finished, delivered;
  wire result_taken = any_result && finished != delivered;

  pcm_list_sequencer #(.SLOTS(SLOTS), .STEPS(4), .FRAME_BITS(FRAME_BITS), .NOTE_BITS(2)) u_dut (
    .*, .next_note({any_length, next_start == followed})
  );

  always @(posedge clk) begin
    is_on <= 1;
    turn  <= {turn, goes_on};
    {next_start, next_done, next_result} <= {next_start + starts, next_done + done, next_result + result_taken};
    if (has_turn) next_step <= step + 1;
    if (has_turn && starts) {is_inside, is_owed} <= 2'b11;
    if (done && next_done == followed) is_owed <= 0;
    if (result_taken && next_result == followed) is_inside <= 0;
    if (rst) {next_start, next_done, next_result, turn, is_inside, is_owed} <= 0;
  end

  always @* if (is_on) begin
    if (starts) counts_the_frames: assert (frame_ready && frame == next_start && step == 0);
    if (has_turn) keeps_its_number: assert (frame == followed && is_inside != starts);
    keeps_its_turn: assert (turn[SLOTS-1] == (has_turn && !starts));
    if (turn[SLOTS-1]) steps_in_order: assert (step == next_step);
    if (next_done == followed) is_done_when_it_ends: assert (done == (is_owed && !goes_on && turn[SLOTS-2:0] == 0));
    if (is_owed) assert (busy);
  end

  // Lemmas, which make the claims inductive: each unfinished frame has one turn, or has overtaken an older one.
  localparam ENTRY = 5 + FRAME_BITS, NUMBERS = 1 << FRAME_BITS;

  (* probe = "u_dut" *) wire [SLOTS*ENTRY-1:0] turns;
  (* probe = "u_dut" *) wire [NUMBERS-1:0] overtook;
  wire [FRAME_BITS:0]   unfinished = started - finished, undelivered = started - delivered;
  wire [FRAME_BITS-1:0] after_result = followed - next_result;
  reg  [NUMBERS-1:0]    has_place;
  reg  [FRAME_BITS-1:0] its_frame, after_done;
  reg  [1:0]            its_step, its_note;
  reg                   its_runs;
  integer               i;

  always @* begin
    has_place = overtook;
    for (i = 0; i < SLOTS; i = i + 1) begin
      {its_runs, its_step, its_frame, its_note} = turns[i*ENTRY +: ENTRY];
      if (is_on) assert (its_runs == (its_step != 0) && turn[SLOTS-1-i] == (its_runs && its_note[0]));
      if (is_on && its_runs) begin
        assert (!has_place[its_frame] && its_note[0] == (its_frame == followed) && (its_note[1] || its_step == 1));
        assert (!its_note[0] || its_step == next_step);
      end
      if (its_runs) has_place[its_frame] = 1;
    end
    for (i = 0; i < NUMBERS; i = i + 1) begin
      after_done = i - next_done;
      if (is_on) assert (has_place[i] == (after_done < unfinished));
    end
    if (is_on) begin
      assert ({next_start, next_done} == {started[FRAME_BITS-1:0], finished[FRAME_BITS-1:0]});
      assert (next_result == delivered[FRAME_BITS-1:0] && unfinished <= undelivered && undelivered <= NUMBERS);
      assert (is_owed == has_place[followed] && is_inside == (after_result < undelivered));
    end
  end
endmodule
