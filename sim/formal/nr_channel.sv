// Any bit of the codeword is read as the exact sum of its LLRs, clamped once, or as its prior if it got none.
//
// The sum may go as far as 32 LLRs can take it, which nr_sizes.sv shows to be enough. As in the core,
// clearing and adding do not overlap, and two LLRs of one bit are three cycles apart or more.
module nr_channel_proof #(parameter LLR_BITS = 3, BITS = 3, PLACE = 21) (
  input                       clk,
  input                       any_valid, any_clear, any_turn, is_shortened, clear_address, read_address,
  input        [4:0]          place,
  input signed [LLR_BITS-1:0] llr
);
  localparam LLR_MAX = (1 << LLR_BITS - 1) - 1, MAX = (1 << BITS - 1) - 1, SUM = LLR_BITS + 5;

  reg                       started = 0, bank = 0, was_read = 0;
  reg        [1:0]          recent = 0, known = 0;  // an LLR of PLACE in the last two cycles; for each bank
  reg                       is_clean = 0, is_due = 0;
  reg signed [LLR_BITS-1:0] last_llr = 0;
  reg signed [SUM-1:0]      total = 0;
  reg        [BITS-1:0]     due = 0, expected = 0;
  reg        [2*BITS-1:0]   stored = 0;
  wire                      is_busy;
  wire       [16*BITS-1:0]  word;

  wire signed [SUM:0] reached   = total + llr;
  wire                is_legal  = recent == 0 && reached <= 32 * LLR_MAX && reached >= -32 * LLR_MAX;
  wire                valid     = started && any_valid && (place != PLACE || is_legal && is_clean);
  wire                clear     = started && any_clear && !valid && !is_busy;
  wire                clears    = clear && clear_address == PLACE / 16;
  wire                turns     = any_turn && !valid && !clear && !is_busy;
  wire        [SUM:0] magnitude = total < 0 ? -total : total;

  pcm_nr_channel #(.STAGES(5), .LLR_BITS(LLR_BITS), .BITS(BITS)) u_dut (.*, .rst(!started));

  always @(posedge clk) begin
    started  <= 1;
    recent   <= {recent, valid && place == PLACE};
    last_llr <= llr;
    if (recent[0]) total <= total + last_llr;
    if (clears) {is_clean, total} <= {1'b1, SUM'(0)};

    is_due <= clears || recent[1];
    due    <= clears ? (is_shortened ? MAX : 0) : {total < 0, (BITS-1)'(magnitude > MAX ? MAX : magnitude)};
    if (is_due && bank) {known[1], stored[BITS +: BITS]} <= {1'b1, due};
    if (is_due && !bank) {known[0], stored[0 +: BITS]} <= {1'b1, due};
    if (turns) {bank, is_clean} <= {!bank, 1'b0};

    was_read <= known[!bank] && read_address == PLACE / 16;
    expected <= bank ? stored[0 +: BITS] : stored[BITS +: BITS];
  end

  always @* if (was_read) assert (word[PLACE%16*BITS +: BITS] == expected);
endmodule
