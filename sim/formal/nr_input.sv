// A frame of any E takes ceil(E / LANES) beats, one at least, or fewer if tlast comes early. Its bytes
// are handed out in order, each once, clamped and in its column, and zeros follow them.
//
// The harness starts a frame only when the last has all its beats, and wants no LLR beyond its last beat or once
// it has begun to drain. nr_streams.sv and nr_places.sv show that the core does the same.
module nr_input_proof #(parameter LANES = 4, BITS = 6) (
  input               clk,
  input               any_reset, any_start, any_want, any_drain, any_valid, any_last,
  input [8*LANES-1:0] any_data,
  input [15:0]        coded
);
  localparam MAX = (1 << BITS - 1) - 1, SHIFT = $clog2(LANES), COLUMNS = LANES < 4 ? LANES : 4, STEP = COLUMNS * BITS;

  (* anyconst *) wire       is_single;
  (* anyconst *) wire [1:0] offset;

  reg             started = 0, was_reset = 0, stalled = 0;
  reg             has_frame = 0, open = 0, cut = 0, drained = 0;
  reg [8*LANES:0] offer = 0;
  reg [16:0]      due = 0, beats = 0, handed = 0;  // the frame's beats, those taken, and its LLRs so far
  reg [2:0]       is_handed = 0;
  reg             has_previous = 0, had_previous = 0;
  reg [STEP-1:0]  step, step_1 = 0, step_2 = 0, previous = 0, expected = 0;  // the LLRs in the order of the stream

  wire               rst           = !started || any_reset;
  wire               start         = any_start && !open;
  wire               drains        = any_drain && has_frame && !start;
  wire               is_read       = open && handed >> SHIFT == due;
  wire               wants         = any_want && has_frame && !start && !drains && !drained && !is_read;
  wire               s_axis_tvalid = stalled || any_valid;
  wire               s_axis_tlast  = stalled ? offer[8*LANES] : any_last;
  wire [8*LANES-1:0] s_axis_tdata  = stalled ? offer : any_data;
  wire               s_axis_tready, takes, is_open, is_cut;
  wire [STEP-1:0]    llrs;

  pcm_nr_input #(.LANES(LANES), .COLUMNS(COLUMNS), .BITS(BITS)) u_dut (.*);

  wire       taken        = s_axis_tvalid && s_axis_tready;
  wire [1:0] first_column = offset & COLUMNS - 1;

  reg signed [7:0] value;
  integer          i;

  always @* for (i = 0; i < COLUMNS; i = i + 1) begin
    value                = open ? s_axis_tdata >> 8 * (handed + i & LANES - 1) : 0;
    step[i*BITS +: BITS] = value > MAX ? MAX : value < -MAX ? -MAX : value;
  end

  always @(posedge clk) begin
    started   <= 1;
    was_reset <= rst;
    stalled   <= !rst && s_axis_tvalid && !s_axis_tready;
    offer     <= {s_axis_tlast, s_axis_tdata};

    is_handed        <= {is_handed, takes};
    {step_2, step_1} <= {step_1, step};
    expected         <= is_single ? {COLUMNS{step_2[BITS-1:0]}} : {step_2, previous} >> BITS * (COLUMNS - first_column);
    had_previous     <= has_previous;
    if (is_handed[1]) {has_previous, previous} <= {1'b1, step_2};

    if (takes) handed <= handed + (is_single ? 1 : COLUMNS);
    if (drains) drained <= 1;
    if (taken) begin
      beats <= beats + 1;
      open  <= beats + 1 < due && !s_axis_tlast;
      cut   <= beats + 1 < due && s_axis_tlast;
    end
    if (start) begin
      due <= coded == 0 ? 1 : (coded + LANES - 1) >> SHIFT;
      {has_frame, open, cut, drained, beats, handed} <= {4'b1100, 34'd0};
    end
    if (rst) {has_frame, open} <= 0;
  end

  (* probe = "u_dut" *) wire [16:0]                        middle_beats;
  (* probe = "u_dut" *) wire [(SHIFT > 2 ? SHIFT : 2)-1:0] lane;
  (* probe = "u_dut" *) wire [STEP-1:0]                    clamped, earlier;
  (* probe = "u_dut" *) wire [1:0]                         was_taken, shift;

  wire [16:0] later_beats = due - 1 - beats;

  always @* if (started) begin
    if (was_reset) takes_nothing_in_reset: assert (!s_axis_tready);
    takes_its_own_beats: assert (is_open == open && (open || !s_axis_tready));
    if (has_frame) reports_early_tlast: assert (is_cut == cut);
    if (open && !drained) keeps_a_beat_until_it_is_read: assert (beats + is_read == handed >> SHIFT);
    if (open && later_beats == 0) keeps_the_last_beat: assert (s_axis_tready == drains);
    hands_out_what_is_there: assert (takes == (wants && (s_axis_tvalid || !open)));
    if (open && drains) drains_at_once: assert (s_axis_tready);
    // The columns below the first LLR that ever came have nothing to show.
    if (is_handed[2]) is_right:
      assert ((llrs ^ expected) >> (is_single || had_previous ? 0 : BITS * first_column) == 0);

    // Lemmas, which make the claims inductive.
    if (open) assert (has_frame && beats < due && due <= 1 << 16 - SHIFT);
    if (open) assert (later_beats == 0 ? middle_beats[16] : middle_beats == later_beats - 17'd1);
    if (open) assert (lane == (handed & LANES - 1) && (is_single || (handed & COLUMNS - 1) == 0));
    if (has_previous || is_handed != 0) assert ((was_taken & is_handed[1:0]) == is_handed[1:0]);
    if (has_previous) assert (was_taken == is_handed[1:0] && (is_single || earlier == previous));
    if (is_handed[1] && !is_single) assert (clamped == step_2);
    if (is_handed[1] && is_single) assert (BITS'(clamped >> BITS * (COLUMNS - 1 - shift)) == step_2[BITS-1:0]);
  end
endmodule
