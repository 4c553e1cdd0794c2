// Counts through the programs of up to SLOTS frames at once, as pcm_fast_interleaver does, but each frame has the
// program of its mode. Latency: SLOTS times that mode's STEPS, and 3 cycles, to `result_valid`.
//
// A short frame may overtake a long one. So a frame only marks its place when it has been read or decoded, and the
// places are given up in order. A step is known by {mode, index}, and step 0 of every mode does nothing.
`timescale 1ns / 1ps
`default_nettype none
module pcm_mode_interleaver #(
  parameter integer        SLOTS      = 3,               // frames in flight, and stages of a step
  parameter integer        MODES      = 2,               // codes that the core has
  parameter [32*MODES-1:0] STEPS      = {32'd9, 32'd7},  // in the program of each, mode 0 lowest
  parameter [32*MODES-1:0] LAST_READS = {32'd3, 32'd2},  // no later step of it reads the channel memory
  parameter integer        INDEX_BITS = 4,               // enough to count the steps
  parameter integer        FRAMES     = 4,               // places in the channel memory
  parameter integer        RESULTS    = 8,               // places for decoded frames
  parameter integer        MODE_BITS  = $clog2(MODES)
) (
  input  wire                            clk,
  input  wire                            rst,           // synchronous, active high
  input  wire [MODE_BITS-1:0]            mode,          // of the next frame to start
  output wire                            starts,        // that frame starts
  // The rest are those of pcm_fast_interleaver.
  input  wire                            frame_filled,
  output wire                            drop_frame,
  input  wire                            dropped_cut,
  output wire [MODE_BITS+INDEX_BITS-1:0] next_step,
  output wire [2*$clog2(SLOTS)-1:0]      next_slots,
  output reg  [$clog2(FRAMES)-1:0]       read_frame,
  output wire [MODE_BITS+INDEX_BITS-1:0] step,
  output wire [$clog2(RESULTS)-1:0]      write_result,
  output wire [$clog2(RESULTS)-1:0]      read_result,
  output reg                             result_cut,
  output wire                            result_valid,
  input  wire                            result_ready,
  output wire                            busy,
  output wire                            done
);
  // No module has these names, so every tool stops at a broken rule and prints it.
  generate
    if (SLOTS < 2 || SLOTS > 4) begin : gen_check_slots
      SLOTS_must_be_from_2_to_4 u_error ();
    end else if (FRAMES < 2 || RESULTS % FRAMES != 0 || RESULTS != 1 << $clog2(RESULTS)) begin : gen_check_results
      RESULTS_must_be_a_power_of_two_and_a_multiple_of_FRAMES u_error ();
    end
  endgenerate

  localparam integer SLOT_BITS = $clog2(SLOTS);
  localparam integer NUMBER    = $clog2(RESULTS);
  localparam integer PLACE     = $clog2(FRAMES);
  localparam integer LAST_SLOT = SLOTS - 1;
  localparam integer ENTRY     = NUMBER + MODE_BITS + INDEX_BITS;

  // What each slot is doing, in the order in which their turns come.
  reg  [SLOTS*ENTRY-1:0] entries;
  wire [NUMBER-1:0]      frame;
  wire [MODE_BITS-1:0]   own_mode, coming_mode;
  wire [INDEX_BITS-1:0]  index, coming;
  reg                    is_idle, reads_last, ends;  // the slot has no frame; its step is the last to read; the very last
  wire [32*MODES-1:0]    last_steps = STEPS - {MODES{32'd1}};

  // The frames that have reached each point. One more bit tells a full memory from an empty one.
  reg  [NUMBER:0]      filled, started, finished, delivered;
  reg  [NUMBER-1:0]    dropped, last_dropped, retired;
  reg  [FRAMES-1:0]    is_read;
  reg  [RESULTS-1:0]   is_decoded, cuts;
  reg                  was_dropped;
  reg  [1:0]           settled;  // the oldest result has been read for 1 and 2 cycles
  reg  [LAST_SLOT-1:0] ending;   // a frame's last step has yet to leave the stages
  wire [LAST_SLOT:0]   endings = {ending, is_decoded[retired]};
  wire                 taken   = result_valid && result_ready;

  reg  [SLOT_BITS-1:0] slot;  // of next_step
  wire [SLOT_BITS-1:0] next_slot = slot == LAST_SLOT[SLOT_BITS-1:0] ? {SLOT_BITS{1'b0}} : slot + 1'b1;

  wire [ENTRY-1:0] entry = is_idle ? {started[NUMBER-1:0], mode, {INDEX_BITS-1{1'b0}}, starts}
                                   : {frame, own_mode, ends ? {INDEX_BITS{1'b0}} : index + 1'b1};

  assign {frame, own_mode, index} = entries[0 +: ENTRY];
  assign {coming_mode, coming}    = entries[ENTRY +: MODE_BITS+INDEX_BITS];

  assign starts       = is_idle && started != filled && started != (delivered ^ RESULTS[NUMBER:0]);
  assign drop_frame   = is_read[dropped[PLACE-1:0]];
  assign next_step    = {own_mode, index};
  assign next_slots   = {next_slot, slot};
  assign read_result  = delivered[NUMBER-1:0];
  assign result_valid = settled[1];
  assign busy         = started != finished;
  assign done         = endings[LAST_SLOT];

  pcm_delay_registers #(
    .WIDTH (ENTRY),
    .CYCLES(SLOTS)
  ) u_last_stage (
    .clk(clk),
    .d  ({frame, next_step}),
    .q  ({write_result, step})
  );

  always @(posedge clk) begin
    entries      <= {entry, entries[SLOTS*ENTRY-1:ENTRY]};
    is_idle      <= coming == 0;
    reads_last   <= coming == LAST_READS[32*coming_mode +: INDEX_BITS];
    ends         <= coming == last_steps[32*coming_mode +: INDEX_BITS];
    slot         <= next_slot;
    read_frame   <= frame[PLACE-1:0];
    ending       <= endings[LAST_SLOT-1:0];
    was_dropped  <= drop_frame;
    last_dropped <= dropped;
    result_cut   <= cuts[read_result];
    settled      <= taken ? 2'b00 : {settled[0], finished != delivered};
    // The oldest place's mark is either clear already or acted on now.
    is_read      <= (is_read & ~(1 << dropped[PLACE-1:0])) | ({{FRAMES-1{1'b0}}, reads_last} << frame[PLACE-1:0]);
    is_decoded   <= (is_decoded & ~(1 << retired)) | ({{RESULTS-1{1'b0}}, ends} << frame);
    if (frame_filled) filled <= filled + 1'b1;
    if (starts) started <= started + 1'b1;
    if (drop_frame) dropped <= dropped + 1'b1;
    if (was_dropped) cuts[last_dropped] <= dropped_cut;
    if (endings[0]) retired <= retired + 1'b1;
    if (done) finished <= finished + 1'b1;
    if (taken) delivered <= delivered + 1'b1;
    if (rst) begin
      entries                                                  <= 0;
      {is_idle, reads_last, ends}                              <= 3'b100;
      {slot, ending, settled, is_read, is_decoded}             <= 0;
      {filled, started, dropped, retired, finished, delivered} <= 0;
    end
  end
endmodule
`default_nettype wire
`resetall
