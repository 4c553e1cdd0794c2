// Lets SLOTS code blocks take turns at one pcm_list_engine. They fill the slots in order, though they may end in
// any. A block takes the first turn that no other has.
`timescale 1ns / 1ps
`default_nettype none
module pcm_nr_turns #(
  parameter integer SLOTS = 2  // blocks in flight
) (
  input  wire             clk,
  input  wire             rst,         // synchronous, active high
  input  wire             is_ready,    // a block is ready in pcm_nr_front, and has a page
  input  wire             ends_frame,  // it is its frame's last
  input  wire             is_second,   // the block before it was its frame's first
  output wire             is_taken,    // it is taken
  // A bit for each pcm_nr_slot.
  input  wire [SLOTS-1:0] is_free,     // it can take a block
  input  wire [SLOTS-1:0] claims,      // the next cycle is its turn
  output wire [SLOTS-1:0] takes,       // it takes the block
  input  wire [SLOTS-1:0] ends,        // its block has its last step
  output wire             busy,        // some block is being decoded; with more than one slot, some frame
  output wire             done         // the oldest of those frames has had its last step
);
  localparam [SLOTS-1:0] FIRST = 1;

  generate
    if (SLOTS < 1) begin : gen_check
      SLOTS_must_be_at_least_1 u_error ();
    end
  endgenerate

  function automatic [SLOTS-1:0] after(input [SLOTS-1:0] slot);
    after = SLOTS > 1 ? slot << 1 | slot >> (SLOTS - 1) : FIRST;
  endfunction

  reg  [SLOTS-1:0] filled, finished;  // one-hot: the slot that is next to take a block, and to be counted as ended
  reg  [SLOTS-1:0] is_running;        // its block has not been counted
  reg  [SLOTS-1:0] overtook;          // it has ended before an older one
  reg  [SLOTS-1:0] is_last;           // its block ends a frame
  wire [SLOTS-1:0] finishes = finished & (ends | overtook);

  assign takes    = filled & is_free & {SLOTS{is_ready && claims == {SLOTS{1'b0}}}};
  assign is_taken = |takes;
  assign busy     = |is_running || (SLOTS > 1 && is_second);
  assign done     = |(finishes & is_last);

  always @(posedge clk) begin
    if (is_taken) filled <= after(filled);
    if (|finishes) finished <= after(finished);
    is_running <= takes | (is_running & ~finishes);
    overtook   <= (ends | overtook) & ~finished;
    is_last    <= ends_frame ? is_last | takes : is_last & ~takes;
    if (rst) {filled, finished, is_running, overtook} <= {FIRST, FIRST, {2*SLOTS{1'b0}}};
  end
endmodule
`default_nettype wire
`resetall
