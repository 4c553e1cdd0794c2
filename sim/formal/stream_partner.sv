// Stands on both sides of a module that turns frames into frames, and does all that AXI4-Stream
// allows: any data, gap, stall, early or absent tlast, and a reset in any cycle. It offers beats during
// a reset too, as a source on another reset would.
//
// Any frame may be the `chosen` one, whose contents are arbitrary but fixed. The harness says what
// that frame must become, so a dropped, repeated or swapped beat shows as wrong data.
module stream_partner #(
  parameter IN_BITS   = 8,
  parameter IN_BEATS  = 1,
  parameter OUT_BITS  = 8,
  parameter OUT_BEATS = 1,
  parameter CAPACITY  = 2,  // whole frames that the module may hold
  parameter PATIENCE  = 2,  // cycles for which it may sit on work
  parameter EAGER     = 0,  // all beats but the last may leave before the frame is whole
  parameter AT_PORT   = 1,  // in_ready is a core's s_axis_tready, which a reset must hold low
  parameter CALM      = 0   // the chosen frame over and over, whole, with no gap, stall or further reset
) (
  input                                clk,
  output                               rst,
  output reg [IN_BITS-1:0]             in_data,
  output reg                           in_valid,
  input                                in_ready,
  output reg                           in_last,
  input      [OUT_BITS-1:0]            out_data,
  input                                out_valid,
  output                               out_ready,
  input                                out_last,
  output reg [IN_BEATS*IN_BITS-1:0]    chosen,      // zeros follow an early tlast
  output                               chosen_cut,
  input      [OUT_BEATS*OUT_BITS-1:0]  expected,
  input      [OUT_BITS-1:0]            checked      // the bits of a beat that `expected` gives
);
  localparam IN_COUNT = $clog2(IN_BEATS + 1), OUT_COUNT = $clog2(OUT_BEATS + 1);

  (* anyconst *) wire [IN_BEATS*IN_BITS-1:0] contents;
  (* anyconst *) wire [IN_COUNT-1:0]         any_beat;
  (* anyseq *)   wire [IN_BITS-1:0]          any_data;
  (* anyseq *)   wire                        any_valid, any_last, any_ready, any_reset, any_choice;

  reg                 started    = 0, was_reset = 0;
  wire [IN_COUNT-1:0] tlast_beat = CALM ? IN_BEATS - 1 : any_beat;

  assign rst        = !started || any_reset && !CALM;
  assign out_ready  = any_ready || CALM;
  assign chosen_cut = tlast_beat < IN_BEATS - 1;

  integer b;
  always @* begin
    for (b = 0; b < IN_BEATS; b = b + 1) begin
      chosen[b*IN_BITS +: IN_BITS] = b <= tlast_beat ? contents[b*IN_BITS +: IN_BITS] : 0;
    end
  end

  reg [IN_COUNT-1:0]  in_beat = 0;
  reg [OUT_COUNT-1:0] out_beat = 0;
  reg                 sending_chosen = 0, in_stalled = 0, out_stalled = 0;
  reg [IN_BITS:0]     in_before = 0;
  reg [OUT_BITS:0]    out_before = 0;
  // The whole frames inside, the oldest lowest: a 1 for each, and a 1 for each that is the chosen one.
  reg [CAPACITY:0]    held = 0, marks = 0;
  reg [$clog2(PATIENCE+2)-1:0] idle = 0;

  always @* begin
    in_valid           = in_stalled || any_valid || CALM;
    {in_last, in_data} = in_stalled ? in_before : {any_last, any_data};
    if (in_valid && sending_chosen) {in_last, in_data} = {in_beat == tlast_beat, contents[in_beat*IN_BITS +: IN_BITS]};
  end

  wire taken     = in_valid && in_ready;
  wire entered   = taken && (in_last || in_beat == IN_BEATS - 1);
  wire delivered = out_valid && out_ready && out_last;
  wire [CAPACITY:0] newest = entered ? ~held & {held, 1'b1} : 0;

  always @(posedge clk) begin
    started     <= 1;
    was_reset   <= rst;
    in_stalled  <= !rst && in_valid && !in_ready;
    out_stalled <= !rst && out_valid && !out_ready;
    in_before   <= {in_last, in_data};
    out_before  <= {out_last, out_data};
    if (taken) in_beat <= entered ? 0 : in_beat + 1;
    if (out_valid && out_ready) out_beat <= out_last ? 0 : out_beat + 1;
    if (entered || rst) sending_chosen <= any_choice || CALM;
    held  <= (held | newest) >> delivered;
    marks <= (marks | (sending_chosen ? newest : 0)) >> delivered;
    idle  <= taken || was_reset && AT_PORT || out_valid || !(in_valid || held[0]) ? 0 : idle + 1;
    if (rst) {in_beat, out_beat, held, marks, idle} <= 0;
  end

  wire receiving_chosen = held[0] ? marks[0] : sending_chosen;

  // A reset is synchronous: it shows from the cycle after its first to the cycle after its last.
  always @* if (was_reset) begin
    offers_nothing_in_reset: assert (!out_valid);
    if (AT_PORT) takes_nothing_in_reset: assert (!in_ready);
  end

  // These hold in the first cycle of a reset too, unless that is the one at power-up.
  always @* if (started) begin
    if (out_stalled) holds_a_stalled_beat: assert (out_valid && {out_last, out_data} == out_before);
    if (out_valid) begin
      invents_no_frame: assert (held[0] || EAGER && !out_last);
      ends_on_time: assert (out_last == (out_beat == OUT_BEATS - 1));
      if (receiving_chosen) is_right: assert (((out_data ^ expected[out_beat*OUT_BITS +: OUT_BITS]) & checked) == 0);
    end
    swallows_no_frame: assert (!held[CAPACITY]);
    never_hangs: assert (idle <= PATIENCE);
  end
endmodule
