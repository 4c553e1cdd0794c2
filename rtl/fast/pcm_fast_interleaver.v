// Counts through the steps of up to SLOTS frames at once, each in a slot of its own. The slots take
// turns, so a frame makes a step every SLOTS cycles. Latency: SLOTS*STEPS + 3 cycles to `result_valid`.
//
// A frame takes the first free slot that comes round, and then never waits. So it starts only if its
// result is sure to find room. Frames are numbered as they start, and that number is their place in
// the channel memory and among the results. As in pcm_fast_sequencer, the last HEAD steps of a frame
// also run the first of the next frame in the same slot.
`timescale 1ns / 1ps
`default_nettype none
module pcm_fast_interleaver #(
  parameter integer SLOTS     = 3,   // frames in flight, and stages of a step
  parameter integer STEPS     = 12,  // steps of a frame
  parameter integer HEAD      = 2,   // steps that overlap the end of the frame before
  parameter integer LAST_READ = 5,   // no later step reads the channel memory
  parameter integer FRAMES    = 4,   // places in the channel memory
  parameter integer RESULTS   = 8    // places for decoded frames
) (
  input  wire                       clk,
  input  wire                       rst,              // synchronous, active high
  input  wire                       frame_filled,     // the channel memory takes the last word of a frame
  output wire                       drop_frame,       // the oldest frame there has had its last read
  input  wire                       dropped_cut,      // a cycle later: tlast came early in that frame
  // A cycle ahead of the stage that needs them.
  output wire [$clog2(STEPS)-1:0]   next_step,        // the step that enters stage 0
  output wire [2*$clog2(SLOTS)-1:0] next_slots,       // {the slot that enters the last stage, that of next_step}
  // Stage 0.
  output reg  [$clog2(FRAMES)-1:0]  read_frame,       // the place in the channel memory to read
  // The last stage.
  output wire [$clog2(STEPS)-1:0]   step,             // the step there
  output wire [$clog2(RESULTS)-1:0] write_result,     // the place for the bits that it decides
  // The results.
  output wire [$clog2(RESULTS)-1:0] read_result,      // the place of the oldest
  output reg                        result_cut,       // its dropped_cut
  output wire                       result_valid,     // it is on offer: its place has been read for 2 cycles
  input  wire                       result_ready,     // it is taken
  output wire                       busy,             // some frame is being decoded
  output reg                        done              // high in a frame's last cycle
);
  // No module has these names, so every tool stops at a broken rule and prints it.
  generate
    if (SLOTS < 2 || SLOTS > 4) begin : gen_check_slots
      SLOTS_must_be_from_2_to_4 u_error ();
    end else if (HEAD < 0 || HEAD > LAST_READ) begin : gen_check_head
      HEAD_must_be_from_0_to_LAST_READ u_error ();
    end else if (STEPS < 2 || LAST_READ >= STEPS - HEAD) begin : gen_check_last_read
      LAST_READ_must_be_below_STEPS_minus_HEAD u_error ();
    end else if (FRAMES < 2 || RESULTS % FRAMES != 0 || RESULTS != 1 << $clog2(RESULTS)) begin : gen_check_results
      RESULTS_must_be_a_power_of_two_and_a_multiple_of_FRAMES u_error ();
    end
  endgenerate

  localparam integer BITS      = $clog2(STEPS);
  localparam integer SLOT_BITS = $clog2(SLOTS);
  localparam integer NUMBER    = $clog2(RESULTS);
  localparam integer LAST      = STEPS - 1;
  localparam integer LAST_SLOT = SLOTS - 1;
  localparam integer TAIL      = STEPS - HEAD;  // the first step that also works on the next frame
  localparam integer ENTRY     = 1 + 2 * NUMBER + BITS;

  // What each slot is doing, in the order in which their turns come.
  reg  [SLOTS*ENTRY-1:0] entries;
  wire                   has_next;  // in the steps from TAIL on: the next frame has started
  wire [NUMBER-1:0]      old_frame, old_result;
  wire [BITS-1:0]        coming = entries[ENTRY +: BITS];
  reg                    is_idle, is_open;  // the slot has no frame; it can start one

  // The frames that have reached each point. One more bit tells a full memory from an empty one.
  reg [NUMBER:0]    filled, started, finished, delivered;
  reg [NUMBER-1:0]  dropped;
  reg [RESULTS-1:0] cuts;
  reg               was_dropped;
  reg [1:0]         settled;  // the oldest result has been read for 1 and 2 cycles

  wire              starts  = is_open && started != filled && started != (delivered ^ RESULTS[NUMBER:0]);
  wire              runs    = !is_idle || starts;
  wire              ends    = next_step == LAST[BITS-1:0];
  wire              goes_on = is_open ? starts : has_next;
  wire [NUMBER-1:0] frame   = is_open ? started[NUMBER-1:0] : old_frame;
  wire [NUMBER-1:0] result  = next_step == HEAD[BITS-1:0] ? frame : old_result;
  wire [BITS-1:0]   after   = !runs ? {BITS{1'b0}} : !ends ? next_step + 1'b1
                            : goes_on ? HEAD[BITS-1:0] : {BITS{1'b0}};
  wire              taken   = result_valid && result_ready;

  reg  [LAST_SLOT-1:0] ending;  // by stage: a frame's last step is there
  reg  [SLOT_BITS-1:0] slot;    // of next_step
  wire [SLOT_BITS-1:0] next_slot = slot == LAST_SLOT[SLOT_BITS-1:0] ? {SLOT_BITS{1'b0}} : slot + 1'b1;

  assign {has_next, old_frame, old_result, next_step} = entries[0 +: ENTRY];

  assign drop_frame   = next_step == LAST_READ[BITS-1:0] && runs;
  assign next_slots   = {next_slot, slot};
  assign read_result  = delivered[NUMBER-1:0];
  assign result_valid = settled[1];
  assign busy         = started != finished;

  pcm_delay_registers #(
    .WIDTH (NUMBER + BITS),
    .CYCLES(SLOTS)
  ) u_last_stage (
    .clk(clk),
    .d  ({result, next_step}),
    .q  ({write_result, step})
  );

  always @(posedge clk) begin
    entries        <= {goes_on, frame, result, after, entries[SLOTS*ENTRY-1:ENTRY]};
    is_idle        <= coming == {BITS{1'b0}};
    is_open        <= coming == {BITS{1'b0}} || (HEAD > 0 && coming == TAIL[BITS-1:0]);
    slot           <= next_slot;
    read_frame     <= frame[$clog2(FRAMES)-1:0];
    {done, ending} <= {ending, ends};
    was_dropped    <= drop_frame;
    result_cut     <= cuts[read_result];
    settled        <= taken ? 2'b00 : {settled[0], finished != delivered};
    if (frame_filled) filled <= filled + 1'b1;
    if (starts) started <= started + 1'b1;
    if (was_dropped) cuts[dropped] <= dropped_cut;
    if (was_dropped) dropped <= dropped + 1'b1;
    if (done) finished <= finished + 1'b1;
    if (taken) delivered <= delivered + 1'b1;
    if (rst) begin
      entries                                         <= 0;
      {is_idle, is_open}                              <= 2'b11;
      {slot, done, ending}                            <= 0;
      {was_dropped, settled}                          <= 0;
      {filled, started, dropped, finished, delivered} <= 0;
    end
  end
endmodule
`default_nettype wire
`resetall
