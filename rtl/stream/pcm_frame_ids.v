// Carries the ID of each frame's first beat past a core, and shows it on every beat of that frame's result.
// Latency: 2 cycles at least.
//
// Frames leave a core in order, so the IDs wait in a queue. It only watches the streams and cannot hold
// them up, so it must have more places than the core has for frames.
`timescale 1ns / 1ps
`default_nettype none
module pcm_frame_ids #(
  parameter integer WIDTH  = 8,   // bits of an ID
  parameter integer BEATS  = 32,  // beats in a whole frame, or 0 if a configuration word comes before each frame
  parameter integer PLACES = 16   // IDs in the queue
) (
  input  wire             clk,
  input  wire             rst,         // synchronous, active high
  input  wire             word_taken,  // a configuration word comes into force
  input  wire             in_taken,    // the core takes a beat
  input  wire             in_last,     // the tlast of that beat
  input  wire [WIDTH-1:0] in_id,       // and its tid
  input  wire             out_ends,    // the last beat of a result is taken
  output wire [WIDTH-1:0] out_id       // of the oldest frame in the core
);
  // No module has these names, so every tool stops at a broken rule and prints it.
  generate
    if (WIDTH < 1) begin : gen_check_width
      WIDTH_must_be_at_least_1 u_error ();
    end else if (PLACES < 2 || PLACES != 1 << $clog2(PLACES)) begin : gen_check_places
      PLACES_must_be_a_power_of_two_and_at_least_2 u_error ();
    end
  endgenerate

  localparam integer ADDRESS_BITS = $clog2(PLACES);

  reg                     is_first;  // the next beat starts a frame
  reg  [ADDRESS_BITS-1:0] newest, oldest;
  wire [ADDRESS_BITS-1:0] shown = out_ends ? oldest + 1'b1 : oldest;

  generate
    if (BEATS == 0) begin : gen_words
      wire unused_last = in_last;

      always @(posedge clk) is_first <= word_taken || (is_first && !in_taken && !rst);
    end else begin : gen_beats
      localparam integer BEAT_BITS = BEATS > 1 ? $clog2(BEATS) : 1;
      localparam integer LAST_BEAT = BEATS - 1;

      reg  [BEAT_BITS-1:0] beat;
      wire                 ends_frame  = in_last || beat == LAST_BEAT[BEAT_BITS-1:0];
      wire                 unused_word = word_taken;

      always @(posedge clk) begin
        if (in_taken) begin
          beat     <= ends_frame ? {BEAT_BITS{1'b0}} : beat + 1'b1;
          is_first <= ends_frame;
        end
        if (rst) begin
          beat     <= {BEAT_BITS{1'b0}};
          is_first <= 1'b1;
        end
      end
    end
  endgenerate

  // The free place takes every ID on offer, which keeps tready away from the RAM.
  pcm_ram #(
    .WIDTH  (WIDTH),
    .DEPTH  (PLACES),
    .LATENCY(1)
  ) u_ids (
    .clk          (clk),
    .write        (is_first),
    .write_address(newest),
    .write_data   (in_id),
    .read         (1'b1),
    .read_address (shown),
    .read_data    (out_id)
  );

  always @(posedge clk) begin
    if (is_first && in_taken) newest <= newest + 1'b1;
    oldest <= shown;
    if (rst) begin
      newest <= {ADDRESS_BITS{1'b0}};
      oldest <= {ADDRESS_BITS{1'b0}};
    end
  end
endmodule
`default_nettype wire
`resetall
