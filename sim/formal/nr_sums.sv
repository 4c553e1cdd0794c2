// Each LLR of a place gives the exact sum of that place's LLRs in this block so far, clamped once.
//
// The sum may go as far as 32 LLRs can take it, which nr_sizes.sv shows to be enough. As in the core, the uplink
// clears before it adds, two steps at one place are three cycles apart or more, and a step of the downlink that
// leaves a place out is the last to come by it.
module nr_sums_proof #(parameter COLUMNS = 4, LLR_BITS = 3, BITS = 3, PLACE = 21) (
  input                        clk,
  input                        any_clear, any_start, any_link, any_wrapped, clear_address,
  input [COLUMNS-1:0]          any_columns,
  input [4:0]                  any_place,
  input [COLUMNS*LLR_BITS-1:0] any_llrs
);
  localparam LLR_MAX = (1 << LLR_BITS - 1) - 1, MAX = (1 << BITS - 1) - 1, SUM = LLR_BITS + 5;
  localparam COLUMN = PLACE % COLUMNS, STEP = COLUMNS + 5;

  reg                        started = 0, is_uci = 0, is_clean = 0, was_seen = 0, is_in_range = 1;
  reg         [3:0]          added = 0;   // an LLR of PLACE, 1 to 4 cycles ago
  reg         [1:0]          recent = 0;  // a step that came by it
  reg         [3*STEP-1:0]   steps = 0;
  reg  signed [LLR_BITS-1:0] llr = 0;
  reg  signed [SUM-1:0]      total = 0;

  wire                        is_busy;
  wire [COLUMNS-1:0]          summed_columns;
  wire [4:0]                  summed_place;
  wire [COLUMNS*BITS-1:0]     sums;
  wire [COLUMNS*LLR_BITS-1:0] llrs = is_uci ? {COLUMNS{any_llrs[LLR_BITS-1:0]}} : any_llrs;

  wire        [4:0]         place       = is_uci ? any_place : any_place & ~(COLUMNS - 1);
  wire                      comes_by    = place == (is_uci ? PLACE : PLACE - COLUMN);
  wire                      is_step     = started && any_columns != 0 && (!comes_by || is_clean && recent == 0);
  wire        [COLUMNS-1:0] columns     = !is_step ? 0 : is_uci ? 1 << (place & COLUMNS - 1) : any_columns;
  wire                      adds        = comes_by && columns[COLUMN];
  wire                      has_wrapped = comes_by && !is_uci ? was_seen : any_wrapped;
  wire                      clear       = started && any_clear && !(is_uci && is_busy);
  wire                      starts      = started && any_start && !is_busy;
  wire signed [SUM:0]       reached     = total + llr;
  wire        [SUM:0]       magnitude   = total < 0 ? -total : total;
  wire        [STEP-1:0]    step        = steps >> 2 * STEP;

  pcm_nr_sums #(.STAGES(5), .COLUMNS(COLUMNS), .LLR_BITS(LLR_BITS), .BITS(BITS)) u_dut (.*, .rst(!started));

  always @(posedge clk) begin
    started <= 1;
    llr     <= llrs[COLUMN*LLR_BITS +: LLR_BITS];
    added   <= {added, adds};
    recent  <= {recent, is_step && comes_by};
    steps   <= {steps, columns, place};
    if (adds) was_seen <= 1;
    else if (is_step && comes_by) is_clean <= 0;
    if (added[2]) total <= reached;
    if (added[2] && (reached > 32 * LLR_MAX || reached < -32 * LLR_MAX)) is_in_range <= 0;
    if (is_uci && clear && clear_address == PLACE / 16) {is_clean, total} <= {1'b1, SUM'(0)};
    if (starts) {is_uci, is_clean, was_seen, total} <= {any_link, !any_link, 1'b0, SUM'(0)};
  end

  always @* if (started) begin
    hands_its_steps_on: assert (summed_columns == step >> 5 && (summed_columns == 0 || summed_place == step[4:0]));
    if (added[3] && is_in_range) is_right:
      assert (sums[COLUMN*BITS +: BITS] == {total < 0, (BITS-1)'(magnitude > MAX ? MAX : magnitude)});
  end
endmodule
