// A frame of any E takes ceil(E / LANES) beats, one at least, or fewer if tlast comes early. Its bytes
// are handed out in order, each once and clamped, and zeros follow them.
//
// The harness starts a frame only when the last has all its beats, and wants no LLR once it has begun
// to drain. nr_streams.sv shows that the core does the same.
module nr_input_proof #(parameter LANES = 4, BITS = 6) (
  input               clk,
  input               any_reset, any_start, any_want, any_drain, any_valid, any_last,
  input [8*LANES-1:0] any_data,
  input [15:0]        coded
);
  localparam MAX = (1 << BITS - 1) - 1, SHIFT = $clog2(LANES);

  reg             started = 0, was_reset = 0, stalled = 0;
  reg             has_frame = 0, open = 0, cut = 0, drained = 0;
  reg [8*LANES:0] offer = 0;
  reg [16:0]      due = 0, beats = 0, handed = 0;  // the frame's beats, those taken, and its LLRs so far
  reg [1:0]       is_handed = 0;
  reg [BITS-1:0]  expected_next = 0, expected = 0;

  wire               rst           = !started || any_reset;
  wire               start         = any_start && !open;
  wire               drains        = any_drain && has_frame && !start;
  wire               wants         = any_want && has_frame && !start && !drains && !drained;
  wire               s_axis_tvalid = stalled || any_valid;
  wire               s_axis_tlast  = stalled ? offer[8*LANES] : any_last;
  wire [8*LANES-1:0] s_axis_tdata  = stalled ? offer : any_data;
  wire               s_axis_tready, takes, is_open, is_cut;
  wire [BITS-1:0]    llr;

  pcm_nr_input #(.LANES(LANES), .BITS(BITS)) u_dut (.*);

  wire              taken = s_axis_tvalid && s_axis_tready;
  wire signed [7:0] value = open ? s_axis_tdata >> 8 * (handed & LANES - 1) : 0;

  always @(posedge clk) begin
    started   <= 1;
    was_reset <= rst;
    stalled   <= !rst && s_axis_tvalid && !s_axis_tready;
    offer     <= {s_axis_tlast, s_axis_tdata};

    is_handed     <= {is_handed, takes};
    expected_next <= value > MAX ? MAX : value < -MAX ? -MAX : value;
    expected      <= expected_next;

    if (takes) handed <= handed + 1;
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

  (* probe = "u_dut" *) wire [15:0]                     later_beats;
  (* probe = "u_dut" *) wire [(SHIFT ? SHIFT : 1)-1:0] lane;

  always @* if (started) begin
    if (was_reset) takes_nothing_in_reset: assert (!s_axis_tready);
    takes_its_own_beats: assert (is_open == open && (open || !s_axis_tready));
    if (has_frame) reports_early_tlast: assert (is_cut == cut);
    if (open && !drained) keeps_a_beat_until_it_is_read: assert (beats == handed >> SHIFT);
    hands_out_what_is_there: assert (takes == (wants && (s_axis_tvalid || !open)));
    if (open && drains) drains_at_once: assert (s_axis_tready);
    if (is_handed[1]) is_right: assert (llr == expected);

    // Lemmas, which make the claims inductive.
    if (open) assert (has_frame && beats < due && due <= 1 << 16 - SHIFT && later_beats == due - 1 - beats);
    if (open) assert (lane == (handed & LANES - 1));
  end
endmodule
