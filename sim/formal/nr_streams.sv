// The whole 5G core, between partners that do all that AXI4-Stream allows on its three streams. Each
// word gives one frame, in order, with that word's status and length, and the parts never deadlock.
//
// The proof frees the datapath, the tables and the counters, so every loop may end in any cycle. In
// place of pcm_nr_sizes it has any verdict on a word, which holds from 7 cycles after the word. In place of the
// search it has a queue of any speed, which nr_search.sv proves the search to be.
module nr_streams_proof #(parameter LANES = 2, BYTES = 1, LIST = 2, PATIENCE = 20, QUEUE = 5) (
  input               clk,
  input               any_reset, any_choice, any_take, any_result,
  input [12:0]        any_verdict, any_sizes,
  input [1:0]         any_kind,
  input [63:0]        s_axis_config_tdata,
  input [8*LANES-1:0] s_axis_tdata,
  input               s_axis_config_tvalid, s_axis_tvalid, s_axis_tlast, m_axis_tready
);
  reg                started = 0, was_reset = 0;
  wire               rst = !started || any_reset;
  wire               s_axis_config_tready, s_axis_tready, m_axis_tvalid, m_axis_tlast, busy, done;
  wire [8*BYTES-1:0] m_axis_tdata;
  wire [BYTES-1:0]   m_axis_tkeep;
  wire [15:0]        m_axis_tuser;

  pcm_decoder u_dut (.*, .aclk(clk), .aresetn(!rst));

  (* probe = "u_dut.u_front" *)           wire [15:0] payload, coded, rnti;
  (* probe = "u_dut.u_front" *)           wire [1:0]  link;
  (* probe = "u_dut.u_front" *)           wire        is_reserved, is_clearing, is_ranking, is_adding;
  (* probe = "u_dut.u_front.u_input" *)   wire        start, wants, takes, drains, is_last_beat;
  (* probe = "u_dut.u_back" *)            wire        sends, is_priming;
  (* probe = "u_dut.u_back.u_output" *)   wire        is_reading;

  wire takes_word = s_axis_config_tvalid && s_axis_config_tready;
  wire takes_beat = s_axis_tvalid && s_axis_tready;
  wire ends_input = takes_beat && (s_axis_tlast || is_last_beat);  // nr_input.sv checks the count
  wire ends_frame = m_axis_tvalid && m_axis_tready && m_axis_tlast;

  // The newest word, and the verdict on it: {allowed, split, A}.
  reg [50:0] word = 0;
  reg [12:0] verdict = 0;
  reg [1:0]  kind = 0;  // {UCI, every bit is sent}
  reg [6:0]  settling = 0;
  reg        has_word = 0, open = 0, drained = 0;
  wire       is_settled = has_word && settling == 0;

  (* replaces = "u_dut.u_front.u_sizes.is_allowed" *)  wire        allows;
  (* replaces = "u_dut.u_front.u_sizes.is_split" *)    wire        splits;
  (* replaces = "u_dut.u_front.u_sizes.delivered" *)   wire [10:0] length;
  (* replaces = "u_dut.u_front.u_sizes.is_uci" *)      wire        is_uplink;
  (* replaces = "u_dut.u_front.u_sizes.is_repeated" *) wire        sends_all;

  assign {is_uplink, sends_all} = is_settled ? kind : any_kind;
  assign allows                 = is_settled ? verdict[12] : any_sizes[12];
  assign {splits, length}       = is_settled && verdict[12] ? verdict[11:0] : any_sizes[11:0];

  // The blocks in the search, the oldest lowest. Each has {allowed, split, A, second, cut}.
  (* probe = "u_dut" *) wire        is_full, is_handed, is_second, is_cut;
  reg  [15*QUEUE-1:0] queue = 0;
  reg  [2:0]          queued = 0;
  wire [14:0]         front_block = {allows, splits, length, is_second, is_cut};

  (* replaces = "u_dut.is_taken" *)        wire        is_taken;
  (* replaces = "u_dut.is_decoded" *)      wire        is_decoded;
  (* replaces = "u_dut.held_is_allowed" *) wire        held_is_allowed;
  (* replaces = "u_dut.held_is_split" *)   wire        held_is_split;
  (* replaces = "u_dut.held_delivered" *)  wire [10:0] held_delivered;
  (* replaces = "u_dut.held_is_second" *)  wire        held_is_second;
  (* replaces = "u_dut.held_is_cut" *)     wire        held_is_cut;

  assign is_taken   = is_full && queued < QUEUE && any_take;
  assign is_decoded = queued != 0 && any_result;
  assign {held_is_allowed, held_is_split, held_delivered, held_is_second, held_is_cut} = queue[14:0];

  integer place;
  always @(posedge clk) begin
    if (is_handed) queue <= queue >> 15;
    for (place = 0; place < QUEUE; place = place + 1) begin
      if (is_taken && queued == place + is_handed) queue[15*place +: 15] <= front_block;
    end
    queued <= rst ? 0 : queued + is_taken - is_handed;
  end

  // A 1 for each frame inside, the oldest lowest. Any one of them may be marked, and is then followed.
  reg [7:0]  held = 0, marks = 0;
  reg [12:0] marked_verdict = 0;
  reg        marked_is_open = 0, marked_cut = 0;
  wire [7:0] newest   = takes_word ? ~held & {held, 1'b1} : 0;
  wire       is_noted = takes_word && any_choice && marks == 0;

  // What pcm_nr_output is given.
  (* probe = "u_dut.u_back" *) wire                      is_allowed, is_split;
  (* probe = "u_dut.u_back" *) wire [10:0]               delivered;
  (* probe = "u_dut.u_back" *) wire [9:0]                k;
  (* probe = "u_dut.u_back" *) wire [2*$clog2(LIST)-1:0] winners;
  wire [12:0] given = {is_allowed, is_split, delivered};

  reg                        stalled = 0, sending = 0;
  reg [9*BYTES+16:0]         offer = 0;
  reg [22+2*$clog2(LIST):0]  last_given = 0;
  reg [PATIENCE:0]           idle = 0;  // a 1 for each cycle in a row

  (* probe = "u_dut" *) wire [1:0] u_back__state;
  wire in_back  = u_back__state != 0;
  wire is_empty = s_axis_config_tready && queued == 0 && !in_back;

  // Some loop is running, a source has nothing to give, or the search takes its time.
  wire is_working = is_clearing || takes || is_ranking || is_taken || is_handed || !is_priming || is_reading;
  wire is_paused  = open && !s_axis_tvalid || is_empty && !s_axis_config_tvalid || !any_take || !any_result;

  always @(posedge clk) begin
    started   <= 1;
    was_reset <= rst;
    settling  <= {settling, takes_word};
    if (drains) drained <= 1;
    if (ends_input) {open, marked_is_open} <= 0;
    if (ends_input && marked_is_open) marked_cut <= !is_last_beat;
    if (takes_word) begin
      {has_word, open, drained} <= 3'b110;
      word    <= {|s_axis_config_tdata[63:50], s_axis_config_tdata[49:0]};
      verdict <= any_verdict;
      kind    <= any_kind;
    end
    if (is_noted) {marked_is_open, marked_verdict} <= {1'b1, any_verdict};
    held  <= (held | newest) >> ends_frame;
    marks <= (marks | (is_noted ? newest : 0)) >> ends_frame;

    sending    <= sends || sending && !ends_frame;
    last_given <= {given, k, winners};
    stalled    <= m_axis_tvalid && !m_axis_tready;
    offer      <= {m_axis_tuser, m_axis_tlast, m_axis_tkeep, m_axis_tdata};
    idle       <= is_working || is_paused || takes_word || takes_beat || m_axis_tvalid ? 0 : {idle, 1'b1};
    if (rst) {settling, has_word, open, held, marks, marked_is_open, sending, stalled, idle} <= 0;
  end

  always @* if (was_reset) begin
    is_still_in_reset: assert (!s_axis_config_tready && !s_axis_tready && !m_axis_tvalid);
  end

  always @* if (started) begin
    if (has_word) keeps_its_word: assert ({is_reserved, link, rnti, coded, payload} == word);
    takes_turns: assert (open ? !s_axis_config_tready : !s_axis_tready);
    swallows_no_frame: assert (!held[QUEUE+2]);
    if (is_empty) forgets_no_frame: assert (!held[0]);
    never_deadlocks: assert (!idle[PATIENCE]);
    if (stalled) begin
      holds_a_stalled_beat: assert (m_axis_tvalid && {m_axis_tuser, m_axis_tlast, m_axis_tkeep, m_axis_tdata} == offer);
    end
    if (m_axis_tvalid) begin
      invents_no_frame: assert (held[0] && sending);
      is_good_only_if_whole: assert (!m_axis_tuser[0] || !m_axis_tuser[2] && !m_axis_tuser[4]);
      if (marks[0]) has_its_status:
        assert (!marked_is_open && m_axis_tuser[2] == marked_cut && m_axis_tuser[4] == !marked_verdict[12]);
      if (marks[0] && marked_verdict[12]) has_its_length: assert (given == marked_verdict);
    end

    // What nr_input.sv, nr_sums.sv, nr_channel.sv and nr_output.sv expect of the core.
    assert (start == settling[0]);
    if (wants || drains) assert (has_word && !start);
    if (wants) assert (!drains && !drained);
    if (is_taken) assert (!is_adding && !is_clearing);
    if (is_clearing && (is_uplink || !sends_all)) assert (!is_adding);
    if (sending) assert (!sends && {given, k, winners} == last_given);
  end

  // Lemmas, without which the solver takes minutes. They are proved along with the claims. In each part,
  // the end of its code block is in exactly one place, and the rest of that block is ahead of it.
  (* probe = "u_dut.u_front" *)  wire [7:0] age;
  (* probe = "u_dut.u_front" *)  wire       is_filling, is_walking, is_open, is_last;
  (* probe = "u_dut.u_front" *)  wire [4:0] u_ranking__is_valid;
  (* probe = "u_dut.u_back" *)   wire       u_history__is_reading, u_history__entry_valid, u_history__entry_is_first;
  (* probe = "u_dut.u_back" *)   wire       u_history__is_first, u_history__ends_block, bits_done;
  (* probe = "u_dut.u_back" *)   wire       u_crc__is_summed, u_crc__is_compared, is_checked;
  (* probe = "u_dut.u_back" *)   wire       u_output__read_valid, u_output__read_is_last;
  (* probe = "u_dut.u_back" *)   wire       u_output__value_valid, u_output__value_is_last;
  (* probe = "u_dut" *)          wire       u_back__is_second;
  (* probe = "u_dut" *)          wire [2:0] u_front__state;

  function automatic has_ones(input [15:0] bits, input one);
    has_ones = (bits & bits - 16'd1) == 0 && (bits != 0) == one;
  endfunction

  wire       in_front    = age != 0 || is_clearing || is_filling || is_full;
  wire [3:0] in_trace    = {1'b0, u_history__is_reading, u_history__entry_valid, !is_priming};
  wire [3:0] in_output   = {is_reading, u_output__read_valid, u_output__value_valid, m_axis_tvalid};
  wire [3:0] ends_trace  = in_trace & {2'b11, u_history__entry_is_first, u_history__is_first};
  wire [3:0] ends_output = in_output & {1'b1, u_output__read_is_last, u_output__value_is_last, m_axis_tlast};
  wire [4:0] ends_check  = {u_history__ends_block, bits_done, u_crc__is_summed, u_crc__is_compared, is_checked};

  wire [14:0] back_block = {given, u_back__is_second, m_axis_tuser[2]};

  function automatic ends_its_frame(input [14:0] block);
    ends_its_frame = !block[14] || !block[13] || block[1];
  endfunction

  function automatic is_marked_word(input [12:0] sizes);
    is_marked_word = marked_verdict[12] ? sizes == marked_verdict : !sizes[12];
  endfunction

  always @* if (started) begin
    assert (has_ones({was_reset, s_axis_config_tready, age, is_clearing, is_filling, is_full}, 1));
    assert (age[6:0] == settling && (has_word || !in_front) && is_open == (open && !start));
    assert ((u_front__state == 0) == was_reset && (u_front__state == 2) == (age != 0) && u_front__state < 6);
    if (!is_filling) assert (!is_ranking);
    if (!is_filling && !(is_clearing && kind == 1)) assert (!is_walking && !is_adding);
    if (!u_ranking__is_valid[0]) assert (u_ranking__is_valid == 0);
    if (is_second) assert (in_front && age == 0 && allows && splits);
    if (is_clearing) assert (allows);
    if (open) assert (in_front && !(is_full && is_last));
    if (drained && in_front) assert (age == 0 && !is_clearing && !is_walking && is_last);

    assert (has_ones({ends_trace, ends_check, sends, ends_output}, in_back));
    assert ((u_back__state == 3) == sending);
    assert (in_trace == 0 || ends_trace > (in_trace ^ ends_trace));
    assert (sending ? ends_output > (in_output ^ ends_output) : in_output == 0);
    if (sends || sending) assert (ends_its_frame(back_block));
    if (in_back && !is_allowed) assert ((sends || sending) && !m_axis_tuser[8]);
  end

  // The blocks from the back to the front, with the number of each one's frame.
  wire [15*QUEUE+14:0] blocks = {queue, back_block};
  reg  [14:0]          block;
  reg  [2:0]           frame;
  reg                  lacks_second;
  integer              i;

  always @* begin
    {block, frame, lacks_second} = 0;
    for (i = 0; i <= QUEUE; i = i + 1) begin
      if (started && (i == 0 ? in_back : i <= queued)) begin
        block = blocks[15*i +: 15];
        if (lacks_second) assert (block[1]);
        if (i > 0 && block[1]) assert (block[14]);
        if (marks[frame]) assert (is_marked_word(block[14:2]) && (!ends_its_frame(block) || block[0] == marked_cut));
        lacks_second = !ends_its_frame(block);
        frame        = frame + !lacks_second;
      end
    end

    if (started) begin
      assert (queued <= QUEUE && held == ~(8'hff << frame + in_front) && (marks & ~held) == 0 && (marks & marks - 8'd1) == 0);
      if (lacks_second) assert (is_second);
      assert (marked_is_open == (open && marks[frame]));
      if (in_front && marks[frame]) assert (verdict == marked_verdict && (open || is_cut == marked_cut));
    end
  end
endmodule
