// The search is the queue that nr_streams.sv takes it for: blocks leave it in order with their notes, each after its
// last step, and it never deadlocks. No two blocks share a turn or a page, and `done` counts the frames.
//
// The proof frees the frozen sets and the counters, so every loop may end in any cycle.
//
// That is too much for more than two slots. With ONLY_TURNS it frees each slot's operations and the room in the pages,
// and leaves the claims about those to nr_pages.sv.
module nr_search_proof #(parameter SLOTS = 2, ONLY_TURNS = 0, PATIENCE = 24) (
  input       clk,
  input       any_reset, any_full, any_mark, any_hand, is_allowed, ends_frame,
  input [8:0] last_position
);
  localparam QUEUE = SLOTS + 1, PAGE_BITS = $clog2(SLOTS + 2);

  reg              started = 0;
  reg  [SLOTS-1:0] resting = 0;  // the front needs more than this many cycles for a block
  wire             rst = !started || any_reset;
  wire             is_taken, is_decoded, note, busy, done;
  wire             is_full = any_full && resting == 0, is_handed = is_decoded && any_hand;

  // A 1 for each block inside, the oldest lowest. Any one of them may be marked, and is then followed.
  reg  [QUEUE:0] held = 0, marks = 0;
  wire [QUEUE:0] newest  = is_taken ? ~held & {held, 1'b1} : 0;
  reg            is_traced = 0;  // the back has the marked block
  wire           is_noted = any_mark && marks == 0 && !is_traced;

  pcm_nr_search #(.STAGES(9), .SLOTS(SLOTS), .LEAVES(2)) u_dut (
    .clk, .rst, .is_full, .is_taken, .is_allowed, .ends_frame, .is_second(1'b0), .last_position, .next_note(is_noted),
    .is_decoded, .note, .is_handed, .busy, .done
  );

  (* probe = "u_dut" *) wire [SLOTS-1:0]     takes, ends, has_turn, has_step;
  (* probe = "u_dut" *) wire [PAGE_BITS-1:0] next_page;
  (* probe = "u_dut" *) wire [1:0]           operation;
  (* probe = "u_dut" *) wire                 has_room;

  reg [SLOTS-1:0]     marked_slot = 0;  // until the marked block has ended
  reg [PAGE_BITS-1:0] marked_page = 0;
  reg [2:0]           owed = 0;         // frames without their `done`
  reg [4:0]           idle = 0;
  wire                makes_progress = ONLY_TURNS ? has_step != 0 || !has_room : operation != 0 || is_decoded;

  always @(posedge clk) begin
    started     <= 1;
    resting     <= {resting, is_taken};
    held        <= (held | newest) >> is_handed;
    marks       <= (marks | (is_noted ? newest : 0)) >> is_handed;
    marked_slot <= marked_slot & ~ends;
    owed        <= owed + (is_taken && ends_frame) - done;
    idle        <= (ONLY_TURNS || held == 0) && !any_full || is_taken || makes_progress ? 0 : idle + 1;
    if (is_taken && is_noted) {marked_slot, marked_page} <= {is_allowed ? takes : {SLOTS{1'b0}}, next_page};
    if (is_handed) is_traced <= marks[0];
    if (rst) {resting, held, marks, marked_slot, is_traced, owed, idle} <= 0;
  end

  always @* if (started && !ONLY_TURNS) begin
    holds_no_more: assert (!held[QUEUE]);
    if (is_decoded) keeps_the_order: assert (held[0] && note == marks[0]);
    if (is_decoded && marks[0]) has_ended: assert (marked_slot == 0);
    if (is_taken && (marks != 0 || is_traced)) keeps_its_page: assert (next_page != marked_page);
  end

  always @* if (started) begin
    takes_turns: assert ((has_turn & has_turn - 1'b1) == 0 && (has_step & has_step - 1'b1) == 0);
    counts_the_frames: assert (owed <= SLOTS && (owed == 0 ? !done : busy));
    never_deadlocks: assert (idle < PATIENCE);
  end
endmodule
