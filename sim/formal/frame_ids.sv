// The ID of each frame's first beat is on show when its result ends, in a core that holds fewer than PLACES frames and
// takes two cycles at least. One frame of any number is followed.
module frame_ids_proof #(parameter BEATS = 3, PLACES = 4) (input clk);
  (* anyseq *) wire       any_reset, in_taken, in_last, any_end, any_choice;
  (* anyseq *) wire [1:0] in_id;
  wire [1:0]              out_id;

  reg       started = 0, follows = 0;
  reg [3:0] beat = 0, held = 0, ahead = 0;
  reg [1:0] id = 0, just_begun = 0;

  wire rst      = !started || any_reset;
  wire taken    = in_taken && (beat != 0 || held < PLACES - 1);
  wire begins   = taken && beat == 0;
  wire is_due   = held > just_begun[0] + just_begun[1];
  wire out_ends = any_end && is_due;

  always @(posedge clk) begin
    started    <= 1;
    just_begun <= {just_begun[0], begins};
    held     <= held + begins - out_ends;
    if (taken) beat <= in_last || beat == BEATS - 1 ? 0 : beat + 1;
    if (follows && out_ends) {follows, ahead} <= {ahead != 0, ahead - 4'd1};
    if (!follows && begins && any_choice) {follows, ahead, id} <= {1'b1, held - out_ends, in_id};
    if (rst) {follows, beat, held, just_begun} <= 0;
  end

  always @* if (follows && ahead == 0 && is_due) shows_its_id: assert (out_id == id);

  pcm_frame_ids #(.WIDTH(2), .BEATS(BEATS), .PLACES(PLACES)) u_dut (
    .clk, .rst, .word_taken(1'b0), .in_taken(taken), .in_last, .in_id, .out_ends, .out_id
  );
endmodule
