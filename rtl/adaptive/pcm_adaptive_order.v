// Judges each result of the first stage, and sends the frames out in order. Latency: 3 cycles from a beat of the first
// stage, and 2 from one of the list.
//
// Every beat of the first stage goes through one queue. Where its frame went to the list, the beat waits at the head
// for the list's beat, and takes its data. A frame has one of ROOM tickets from its verdict until it has left, so
// the list's own results always find room and it never stalls.
`timescale 1ns / 1ps
`default_nettype none
module pcm_adaptive_order #(
  parameter integer WIDTH  = 8,     // bits of payload in a beat
  parameter integer EXTRA  = 1,     // bits that go with a beat, whichever stage decodes it
  parameter integer BLOCKS = 2,     // polar codewords in a frame, each with its own CRC
  parameter integer BEATS  = 2,     // in the longest result
  parameter integer ROOM   = 2,     // frames that can be on their way through the list
  parameter integer PLACES = 7,     // beats of the first stage that can wait
  parameter [0:0]   SKIPS  = 1'b0   // a failed frame without a ticket goes on as it is; else it waits for one
) (
  input  wire              clk,
  input  wire              rst,           // synchronous, active high
  input  wire [WIDTH-1:0]  first_data,    // a beat of the first stage
  input  wire [EXTRA-1:0]  first_extra,   // its tkeep and ID
  input  wire [15:0]       first_user,    // its status
  input  wire              first_last,    // it ends its frame; the next frame comes 2 cycles later at the earliest
  input  wire              first_valid,   // it is on offer
  output wire              first_ready,   // it is taken
  output reg               judged,        // a frame's first beat was taken in the cycle before
  output reg               listed,        // and that frame goes to the list
  output wire              has_listed,    // a frame that went to the list has yet to leave
  input  wire [WIDTH-1:0]  second_data,   // a beat of the list
  input  wire [15:0]       second_user,   // its status
  input  wire              second_valid,  // it is there, for this cycle only
  output wire [WIDTH-1:0]  out_data,      // the payload
  output wire [EXTRA-1:0]  out_extra,     // `first_extra`
  output reg  [15:0]       out_user,      // the status
  output wire              out_last,      // the frame's last beat
  output wire              out_valid,     // a beat is on offer
  input  wire              out_ready      // it is taken
);
  // No module has this name, so every tool stops here if the rule is broken, and prints it.
  generate
    if (BLOCKS < 1 || BLOCKS > 8) begin : gen_check_blocks
      BLOCKS_must_be_from_1_to_8 u_error ();
    end
  endgenerate

  localparam integer GOOD = 0, LISTED = 1, CUT = 2, UNKNOWN = 4, SKIPPED = 5, PASSED = 8;  // bits of a status
  localparam integer ENTRY       = WIDTH + EXTRA + BLOCKS + 5;
  localparam integer TICKET_BITS = $clog2(ROOM);
  localparam integer ALL_FREE    = (1 << TICKET_BITS) + ROOM - 1;

  reg  [TICKET_BITS:0] tickets;     // the free ones, offset so that the top bit says whether there is one
  reg                  is_first;    // the beat on offer starts its frame
  reg                  had_ticket;  // at the verdict of the frame that is coming in
  reg                  has_left;    // a frame of the list left in the cycle before
  wire                 room, unused_room, entry_valid, entry_ready, head_valid, redone_valid;
  wire                 has_ticket = is_first ? tickets[TICKET_BITS] : had_ticket;
  wire                 fails      = !(&first_user[PASSED +: BLOCKS]) && !first_user[UNKNOWN];
  wire                 enters     = first_valid && first_ready;

  wire [ENTRY-1:0]  entry;
  wire [WIDTH-1:0]  head_data, redone_data;
  wire [BLOCKS-1:0] head_passed, redone_passed;
  wire              is_listed, is_skipped, is_cut, is_unknown;
  wire              leaves      = out_valid && out_ready;
  wire              unused_user = |{first_user, second_user};

  assign first_ready = room && (SKIPS || has_ticket || !fails);
  assign has_listed  = tickets != ALL_FREE[TICKET_BITS:0];
  assign out_valid   = head_valid && (!is_listed || redone_valid);
  assign out_data    = is_listed ? redone_data : head_data;

  always @* begin
    out_user                   = 16'd0;
    out_user[PASSED +: BLOCKS] = is_listed ? redone_passed : head_passed;
    out_user[GOOD]             = &out_user[PASSED +: BLOCKS] && !is_cut;
    out_user[LISTED]           = is_listed;
    out_user[CUT]              = is_cut;
    out_user[UNKNOWN]          = is_unknown;
    out_user[SKIPPED]          = SKIPS && is_skipped;
  end

  pcm_frame_queue #(
    .WIDTH (ENTRY),
    .PLACES(PLACES)
  ) u_results (
    .clk       (clk),
    .rst       (rst),
    .room      (room),
    .reserve   (enters),
    .write     (enters),
    .result    ({first_data, first_extra, first_user[PASSED +: BLOCKS], first_user[UNKNOWN], first_user[CUT], first_last,
                 fails && has_ticket, SKIPS && fails && !has_ticket}),
    .head_valid(entry_valid),
    .head_ready(entry_ready),
    .head      (entry)
  );

  // A block RAM's output is too late to decide whether it reads on.
  pcm_stream_register #(
    .WIDTH(ENTRY)
  ) u_head (
    .clk      (clk),
    .rst      (rst),
    .in_data  (entry),
    .in_valid (entry_valid),
    .in_ready (entry_ready),
    .out_data ({head_data, out_extra, head_passed, is_unknown, is_cut, out_last, is_listed, is_skipped}),
    .out_valid(head_valid),
    .out_ready(leaves)
  );

  pcm_frame_queue #(
    .WIDTH (WIDTH + BLOCKS),
    .PLACES(ROOM * BEATS - 1)
  ) u_redone (
    .clk       (clk),
    .rst       (rst),
    .room      (unused_room),
    .reserve   (1'b0),
    .write     (second_valid),
    .result    ({second_data, second_user[PASSED +: BLOCKS]}),
    .head_valid(redone_valid),
    .head_ready(leaves && is_listed),
    .head      ({redone_data, redone_passed})
  );

  always @(posedge clk) begin
    judged   <= enters && is_first;
    listed   <= enters && is_first && fails && has_ticket;
    has_left <= leaves && is_listed && out_last;
    if (enters) {is_first, had_ticket} <= {first_last, has_ticket};
    if (listed != has_left) tickets <= listed ? tickets - 1'b1 : tickets + 1'b1;
    if (rst) begin
      {judged, listed, has_left} <= 3'b000;
      is_first                   <= 1'b1;
      tickets                    <= ALL_FREE[TICKET_BITS:0];
    end
  end
endmodule
`default_nettype wire
`resetall
