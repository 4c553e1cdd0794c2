// For a code block of any E, pcm_nr_places asks for exactly E LLRs, and waits two cycles at most between them.
module nr_places_proof (
  input       clk,
  input       any_reset, any_start, any_take, prepare, is_uci,
  input [9:0] last_position, first_sent
);
  (* anyconst *) wire [12:0] last_llr;

  reg        started = 0, walks = 0;
  reg [12:0] taken = 0;
  reg [1:0]  idle = 0;

  wire        is_walking, wants;
  wire [13:0] sent  = last_llr + 14'd1;
  wire        rst   = !started || any_reset;
  wire        start = any_start && !walks;
  wire        takes = any_take && wants;

  pcm_nr_places u_dut (.*, .is_prepared(), .is_valid(), .place());

  (* probe = "u_dut" *) wire [13:0] later;
  (* probe = "u_dut" *) wire [1:0]  pause;

  always @(posedge clk) begin
    started <= 1;
    idle    <= walks && !wants ? idle + 1 : 0;
    if (takes) {walks, taken} <= {taken != last_llr, taken + 13'd1};
    if (start) {walks, taken} <= {1'b1, 13'd0};
    if (rst) {walks, idle} <= 0;
  end

  always @* if (started) begin
    asks_for_all: assert (is_walking == walks && (walks || !wants));
    never_hangs: assert (idle <= 2);

    // Lemmas, which make the claims inductive.
    if (walks) assert (taken <= last_llr && later == last_llr - taken && pause != 2 && idle + pause[1] + pause[0] <= 2);
  end
endmodule
