// The claims of decoder_streams.sv for a fast core with frames in flight. It can hold so many frames
// that no solver finds out by itself where each one is. The lemmas here say so, which makes the claims
// inductive. They are proved along with the claims, and nothing is assumed.
module interleaved_streams_proof #(
  parameter N = 16, BLOCKS = 2, PAYLOAD = 8, LANES = 16, BYTES = 1,
  parameter SLOTS = 2, STEPS = 7, LAST_READ = 4, FRAMES = 4, RESULTS = 4  // as in the core, whose HEAD is 1
) (input clk);
  localparam CAPACITY = FRAMES + RESULTS + 2;  // with the input's and the output's register
  localparam NUMBER = $clog2(RESULTS), PLACE = $clog2(FRAMES), BITS = $clog2(STEPS), ENTRY = 1 + 2 * NUMBER + BITS;
  localparam TO_START = 2, PATIENCE = TO_START + SLOTS * STEPS + 4, IDLE_BITS = $clog2(PATIENCE + 2);

  decoder_streams_proof #(
    .N(N), .BLOCKS(BLOCKS), .PAYLOAD(PAYLOAD), .LANES(LANES), .BYTES(BYTES), .CAPACITY(CAPACITY), .PATIENCE(PATIENCE)
  ) u (.clk(clk));

  (* probe = "u" *)                     wire                   chosen_cut;
  (* probe = "u.u_partner" *)           wire [CAPACITY:0]      held, marks;
  (* probe = "u.u_partner" *)           wire [IDLE_BITS-1:0]   idle;
  (* probe = "u.u_partner" *)           wire [1:0]             in_beat, out_beat;
  (* probe = "u.u_partner" *)           wire                   sending_chosen;
  (* probe = "u.u_dut" *)               wire                   word_valid, word_last, word_cut, m_axis_tvalid;
  (* probe = "u.u_dut" *)               wire [15:0]            m_axis_tuser;
  (* probe = "u.u_dut.u_input" *)       wire                   filling, step;
  (* probe = "u.u_dut.u_output" *)      wire                   beat;
  (* probe = "u.u_dut.u_ring" *)        wire [FRAMES-1:0]      whole, cut;
  (* probe = "u.u_dut.u_ring" *)        wire [PLACE-1:0]       newest, oldest;
  (* probe = "u.u_dut.u_interleaver" *) wire [SLOTS*ENTRY-1:0] entries;
  (* probe = "u.u_dut.u_interleaver" *) wire [SLOTS-2:0]       ending;
  (* probe = "u.u_dut.u_interleaver" *) wire [NUMBER:0]        filled, started, finished, delivered;
  (* probe = "u.u_dut.u_interleaver" *) wire [NUMBER-1:0]      dropped;
  (* probe = "u.u_dut.u_interleaver" *) wire [RESULTS-1:0]     cuts;
  (* probe = "u.u_dut.u_interleaver" *) wire [1:0]             settled;
  (* probe = "u.u_dut.u_interleaver" *) wire                   is_idle, is_open, was_dropped, dropped_cut, result_cut, done;

  reg powered = 0;  // the first reset has had its edge
  always @(posedge clk) powered <= 1;

  // The frames in flight: all of them, and those that will read the channel memory again.
  reg [3:0] running, reading;
  integer i, place;
  always @* begin
    {running, reading} = {3'd0, done, 4'd0};
    for (i = 0; i < SLOTS - 1; i = i + 1) running = running + ending[i];
    for (i = 0; i < SLOTS; i = i + 1) begin
      if (powered) assert (entries[i*ENTRY +: BITS] < STEPS);
      if (entries[i*ENTRY +: BITS] != 0) begin
        running = running + 1'b1;
        reading = reading + (entries[i*ENTRY +: BITS] <= LAST_READ);
      end
    end
  end

  wire [NUMBER:0] waiting = filled - started, begun = started - delivered, decoded = finished - delivered;
  wire            in_word = word_valid && word_last;
  wire [4:0]      stored  = waiting + reading;              // in the channel memory
  wire [4:0]      noted   = begun - reading - was_dropped;  // their framing errors are in `cuts`
  wire [4:0]      present = begun + waiting;                // between the input's and the output's register
  wire [4:0]      total   = m_axis_tvalid + present + in_word + filling;

  always @* if (powered) begin
    assert (begun <= RESULTS && stored <= FRAMES && begun == {1'b0, decoded} + running && reading + was_dropped <= running);
    assert (dropped == NUMBER'(delivered + noted) && oldest == PLACE'(dropped + was_dropped) && newest == PLACE'(filled));
    assert (is_idle == (entries[BITS-1:0] == 0) && is_open == (is_idle || entries[BITS-1:0] == STEPS - 1));
    if (settled != 0) assert (settled[0] && decoded != 0 && result_cut == cuts[NUMBER'(delivered)]);
    for (place = 0; place < FRAMES; place = place + 1) assert (whole[place] == (PLACE'(place - oldest) < stored));
  end

  // A frame comes in two beats, of a word each, and leaves in two.
  always @* if (powered) begin
    assert (in_beat + filling == {2'd0, step} && out_beat == (m_axis_tvalid && beat));
    if (word_valid) assert (word_last == !step);
    if (sending_chosen && in_beat != 0) assert (!chosen_cut);
  end

  // The cycles since the oldest frame started. The ports have been still for little longer than that.
  reg [5:0] lead;
  integer slot;
  always @* begin
    lead = 0;
    for (slot = 0; slot < SLOTS; slot = slot + 1) begin
      if (entries[slot*ENTRY +: BITS] * SLOTS > lead + slot) lead = entries[slot*ENTRY +: BITS] * SLOTS - slot;
    end
    for (slot = 0; slot < SLOTS - 1; slot = slot + 1) if (ending[slot]) lead = SLOTS * (STEPS - 1) + 1 + slot;
    if (done) lead = SLOTS * STEPS;
    if (decoded != 0) lead = SLOTS * STEPS + 1 + settled[0] + settled[1];
    if (powered && !m_axis_tvalid) assert (idle <= (present != 0 ? TO_START + lead : in_word));
  end

  // Each frame that the partner is owed, oldest first, and where its framing error is kept.
  genvar k;
  for (k = 0; k <= CAPACITY; k = k + 1) begin : gen_frame
    wire [4:0]        age    = k - m_axis_tvalid;
    wire [NUMBER-1:0] number = delivered + age;
    wire              is_cut = k < m_axis_tvalid           ? m_axis_tuser[2]
                             : age < noted                 ? cuts[number]
                             : age == noted && was_dropped ? dropped_cut
                             : age < present               ? cut[number[PLACE-1:0]]
                             : !in_word || word_cut;

    always @* if (powered) begin
      assert (held[k] == (k < total));
      if (marks[k]) assert (k < total && is_cut == chosen_cut);
    end
  end
endmodule
