// For a code block of any E, pcm_nr_places asks for exactly E LLRs, and waits two cycles at most between steps.
// In the downlink, LLR i goes to place first_sent + i modulo N, which has been seen before if i is N or more.
module nr_places_proof #(parameter COLUMNS = 4) (
  input clk,
  input any_reset, any_start, any_take, prepare
);
  (* anyconst *) wire [12:0] last_llr;
  (* anyconst *) wire [4:0]  any_size;
  (* anyconst *) wire        is_uci, any_puncturing;

  reg               started = 0, walks = 0;
  reg [12:0]        taken = 0;
  reg [1:0]         idle = 0;
  reg [COLUMNS-1:0] due_columns = 0;
  reg [9:0]         due_place = 0;
  reg               due_wrapped = 0;

  wire               is_walking, wants, has_wrapped;
  wire [COLUMNS-1:0] columns;
  wire [9:0]         place;
  wire [9:0]         last_position = {any_size[4], |any_size[4:3], |any_size[4:2], |any_size[4:1], |any_size, 5'h1f};
  wire [13:0]        sent          = last_llr + 14'd1;
  wire [9:0]         first_sent    = any_puncturing && last_llr < last_position ? last_position - last_llr : 0;
  wire               rst           = !started || any_reset;
  wire               start         = any_start && !walks && due_columns == 0;
  wire               takes         = any_take && wants && started;
  wire [13:0]        after_step    = taken + (is_uci ? 1 : COLUMNS);
  wire [13:0]        lowest        = first_sent + taken & ~(COLUMNS - 1);  // the step's place, before it wraps

  pcm_nr_places #(.COLUMNS(COLUMNS)) u_dut (.*, .is_prepared());

  (* probe = "u_dut" *) wire [13:0] later, above;
  (* probe = "u_dut" *) wire [9:0]  last_place;
  (* probe = "u_dut" *) wire [7:0]  stride;
  (* probe = "u_dut" *) wire [1:0]  pause;
  (* probe = "u_dut" *) wire        is_first;

  integer i;

  always @(posedge clk) begin
    started <= 1;
    idle    <= walks && !wants ? idle + 1 : 0;
    for (i = 0; i < COLUMNS; i = i + 1) begin
      due_columns[i] <= takes && (is_uci || lowest + i >= first_sent && lowest + i <= first_sent + last_llr);
    end
    {due_place, due_wrapped} <= {lowest[9:0] & last_position, taken > last_position};
    if (takes) {walks, taken} <= {after_step <= last_llr, after_step[12:0]};
    if (start) {walks, taken} <= {1'b1, 13'd0};
    if (rst) {walks, idle, due_columns} <= 0;
  end

  always @* if (started) begin
    asks_for_all: assert (is_walking == walks && (walks || !wants));
    never_hangs: assert (idle <= 2);
    if (!is_uci && walks) never_waits: assert (wants);
    fills_its_columns: assert (columns == (is_uci && due_columns != 0 ? 1 << (place & COLUMNS - 1) : due_columns));
    if (!is_uci && due_columns != 0) is_in_place: assert (place == due_place && has_wrapped == due_wrapped);
    // The last step reaches the last place, though pcm_nr_input holds some LLRs back for a step.
    if (!is_uci && walks && after_step > last_llr) leaves_none: assert (lowest + COLUMNS > first_sent + last_llr);

    // Lemmas, which make the claims inductive.
    if (walks) assert (taken <= last_llr && later == last_llr - taken && pause != 2 && idle + pause[1] + pause[0] <= 2);
    if (walks && !is_uci) begin
      assert (above == later && stride == COLUMNS && last_place == 10'(first_sent + last_llr) && pause == 0);
      assert (is_first == (taken == 0) && (taken & COLUMNS - 1) == 0);
      assert ((has_wrapped || columns != 0 && (place | COLUMNS - 1) == last_position) == (taken > last_position));
    end
  end
endmodule
