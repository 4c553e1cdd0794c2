// A payload of any length leaves in order, from the winner of each code block, with the right tkeep and
// tlast and with zeros behind it. A word that is not allowed gives one zero byte.
//
// The harness starts a frame only when the last has left, and holds the five sizes until then.
// nr_streams.sv shows that the core does the same. One run keeps one set of sizes, which loses nothing,
// since a frame leaves the module as a reset does. The memory is replaced by one that knows a single
// word, at any address, and gives anything elsewhere.
module nr_output_proof #(parameter LIST = 2, BYTES = 1) (
  input            clk,
  input            any_reset, any_start, m_axis_tready,
  input [LIST-1:0] any_word
);
  localparam PATH_BITS = $clog2(LIST), WIDTH = 8 * BYTES, SLOT_BITS = $clog2(WIDTH);

  (* anyconst *) wire                   is_allowed, is_split;
  (* anyconst *) wire [10:0]            delivered;
  (* anyconst *) wire [9:0]             any_k;
  (* anyconst *) wire [2*PATH_BITS-1:0] winners;
  (* anyconst *) wire [10:0]            chosen;  // a bit of the payload
  (* anyconst *) wire [LIST-1:0]        word;    // what the paths have for it

  reg               started = 0, was_reset = 0, stalled = 0, sending = 0;
  reg [10:0]        first = 0;  // the payload bit that this beat begins with
  reg [9*BYTES:0]   offer = 0;
  reg [SLOT_BITS:0] idle = 0;

  // Two blocks are equally long, with a zero in front of an odd payload. nr_sizes.sv shows that every
  // allowed word has such sizes.
  wire [10:0] in_first  = delivered >> 1;
  wire [9:0]  k         = is_allowed && is_split ? in_first + delivered[0] + 11 : any_k;
  wire        has_sizes = !is_allowed || delivered > is_split && delivered <= 1706;
  wire [10:0] length    = is_allowed ? delivered : 1;
  wire [9:0]  top_0     = k - 1 - (is_split && delivered[0]), top_1 = k - 1 + in_first;

  // A payload bit's code block, and its distance from that block's end.
  wire        block    = is_split && chosen >= in_first;
  wire [9:0]  distance = (block ? top_1 : top_0) - chosen;
  wire        expected = word[winners[block*PATH_BITS +: PATH_BITS]];

  wire             rst   = !started || any_reset;
  wire             start = any_start && !sending && has_sizes;
  wire [WIDTH-1:0] m_axis_tdata;
  wire [BYTES-1:0] m_axis_tkeep;
  wire             m_axis_tvalid, m_axis_tlast, done;

  pcm_nr_output #(.LIST(LIST), .BYTES(BYTES)) u_dut (.*, .stores(1'b0), .stored_place(11'd0), .bits(any_word));

  (* probe = "u_dut" *) wire                 is_reading, is_second, read_valid, read_is_second, read_is_last;
  (* probe = "u_dut" *) wire                 value, value_valid, value_is_last;
  (* probe = "u_dut" *) wire [9:0]           power;
  (* probe = "u_dut" *) wire [10:0]          left;
  (* probe = "u_dut.u_beats" *) wire [SLOT_BITS-1:0] slot;

  (* replaces = "u_dut.read" *) reg [LIST-1:0] read;

  always @(posedge clk) begin
    started   <= 1;
    was_reset <= rst;
    stalled   <= !rst && m_axis_tvalid && !m_axis_tready;
    offer     <= {m_axis_tlast, m_axis_tkeep, m_axis_tdata};
    idle      <= sending && !m_axis_tvalid && !rst ? idle + 1 : 0;

    if (!m_axis_tvalid) read <= {is_second, power} == {block, distance} ? word : any_word;
    if (m_axis_tvalid && m_axis_tready) {sending, first} <= {!m_axis_tlast, 11'(first + WIDTH)};
    if (start) {sending, first} <= {1'b1, 11'd0};
    if (rst) sending <= 0;
  end

  wire [10:0]        remaining = length - first, offset = chosen - first;
  wire [SLOT_BITS:0] filled    = !m_axis_tvalid ? slot : remaining < WIDTH ? remaining : WIDTH;  // of this beat
  integer            i;

  always @* if (started) begin
    if (was_reset) offers_nothing_in_reset: assert (!m_axis_tvalid);
    if (stalled) holds_a_stalled_beat: assert (m_axis_tvalid && {m_axis_tlast, m_axis_tkeep, m_axis_tdata} == offer);
    if (m_axis_tvalid) ends_on_time: assert (sending && m_axis_tlast == (remaining <= WIDTH));
    reports_the_end: assert (done == (m_axis_tvalid && m_axis_tready && m_axis_tlast));
    never_hangs: assert (idle <= WIDTH + 2);

    // These hold of a beat that is still being filled too.
    for (i = 0; i < BYTES; i = i + 1) assert (m_axis_tkeep[i] == (8 * i < filled));
    pads_with_zeros: assert (m_axis_tdata >> (is_allowed ? filled : 0) == 0);
    if (is_allowed && offset < filled) is_right: assert (m_axis_tdata[offset[SLOT_BITS-1:0]] == expected);
  end

  // Lemmas, which make the claims inductive: the payload bit that each stage holds.
  reg [10:0] at_address = 0, at_read = 0, at_value = 0;

  always @(posedge clk) begin
    if (!m_axis_tvalid) {at_address, at_read, at_value} <= {at_address + is_reading, at_address, at_read};
    if (start) {at_address, at_read, at_value} <= 0;
  end

  always @* if (started && !sending) assert (!is_reading && !read_valid && !value_valid && slot == 0);
  always @* if (sending) begin
    assert (started && has_sizes && first < length && slot < WIDTH + m_axis_tvalid);
    assert (at_value == first + filled && at_read == at_value + value_valid && at_address == at_read + read_valid);
    assert (is_reading ? at_address < length && left == length - at_address : at_address == length);
    if (is_reading && is_allowed) begin
      assert (is_second == (is_split && at_address >= in_first)
              && power == 10'((is_second ? top_1 : top_0) - at_address));
    end
    if (read_valid) assert (read_is_last == !is_reading);
    if (read_valid && is_allowed && at_read == chosen) assert (read == word && read_is_second == block);
    if (value_valid) assert (value_is_last == !read_valid && (read_valid || !is_reading) && (is_allowed || !value));
    if (value_valid && is_allowed && at_value == chosen) assert (value == expected);
    if (!value_valid) assert (m_axis_tvalid ? m_axis_tlast : at_value == 0 && idle == read_valid);
    if (!m_axis_tvalid) assert (idle <= slot + 2);
  end
endmodule
