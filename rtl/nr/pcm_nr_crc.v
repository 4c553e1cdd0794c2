// Checks the CRC of every path, from the bits that pcm_nr_history reads backwards, and picks the winner.
//
// A bit's `power` is its distance from the end of the CRC, and a 1 adds x^power to the remainder. The
// uplink's powers count up. The downlink's come from its interleaver, whose table is for 164 bits. It is
// read two entries at a time, and a cycle is spent on each pair that a shorter block lacks altogether.
//
// DCI's 24 leading ones add their own remainder, which grows by a factor of x with each bit.
`timescale 1ns / 1ps
`default_nettype none
module pcm_nr_crc #(
  parameter integer LIST = 8  // paths in the list
) (
  input  wire                    clk,
  input  wire                    rst,              // synchronous, active high
  input  wire                    start,            // begins a block; the next five hold from the cycle after
  input  wire                    is_dci,           // the link is DCI
  input  wire                    is_uci,           // the link is UCI
  input  wire                    is_short,         // UCI with the 6-bit CRC and three parity-check bits
  input  wire [7:0]              k,                // the data and CRC bits of the downlink
  input  wire [15:0]             rnti,             // what masks the CRC of DCI
  input  wire                    is_priming,       // the history is filling its registers
  input  wire                    offers,           // it has a bit on offer
  output reg                     accepts,          // the bit is taken
  input  wire [LIST-1:0]         bits,             // two cycles later: that bit of every path
  input  wire                    bits_done,        // there are no more
  output wire                    advances,         // enables pcm_nr_interleaver
  output wire [6:0]              table_index,      // the address in pcm_nr_interleaver
  input  wire [15:0]             table_powers,     // its value, a cycle later
  output wire [7:0]              remainder_power,  // the address in pcm_nr_remainders
  input  wire [23:0]             table_remainder,  // its value, a cycle later
  output reg                     stores,           // `bits` are there
  output reg  [9:0]              stored_power,     // their distance from the end of the CRC
  output reg                     done,             // 3 cycles after `bits_done`: the next two hold
  output reg                     passes,           // some path passes
  output reg  [$clog2(LIST)-1:0] winner            // the first path that passes, or else the first
);
  // The polynomials of TS 38.212, 5.1, without their highest term. The short ones are moved to the top.
  localparam [23:0] CRC24C = 24'hb2b117, CRC11 = 24'h621 << 13, CRC6 = 24'h21 << 18;

  generate
    if (LIST < 2) begin : gen_check
      LIST_must_be_at_least_2 u_error ();
    end
  endgenerate

  reg [9:0]         index, counted, power, taken_power;
  reg [7:0]         second_power;
  reg               has_second, was_started, has_taken, is_summed, is_compared;
  reg [23:0]        rising, term;
  reg [LIST*24-1:0] remainders;
  reg [LIST-1:0]    is_right;

  wire        moves      = is_priming || offers;
  wire [1:0]  is_present = {table_powers[15:8] < k, table_powers[7:0] < k};
  wire [23:0] polynomial = is_short ? CRC6 : is_uci ? CRC11 : CRC24C;
  wire [23:0] expected   = is_dci ? rising ^ {8'd0, rnti} : 24'd0;

  assign advances        = moves && !has_second;
  assign table_index     = index[6:0];
  assign remainder_power = power[7:0];

  integer path;

  always @(posedge clk) begin
    if (advances) begin
      index        <= index + 10'd1;
      counted      <= index;
      power        <= is_uci ? counted : {2'b00, is_present[0] ? table_powers[7:0] : table_powers[15:8]};
      accepts      <= is_uci || |is_present;
      second_power <= table_powers[15:8];
      has_second   <= !is_uci && &is_present;
    end else if (moves) begin
      {power, has_second} <= {2'b00, second_power, 1'b0};
    end
    if (start) index <= 10'd0;
    if (start || was_started) has_second <= 1'b0;

    was_started <= start;
    has_taken   <= offers && accepts;
    taken_power <= power;

    stores       <= has_taken;
    stored_power <= taken_power;
    term         <= is_uci ? rising : table_remainder;
    if (has_taken) rising <= rising << 1 ^ (polynomial & {24{rising[23]}});
    if (was_started) rising <= is_short ? 24'd1 << 18 : is_uci ? 24'd1 << 13 : 24'hffffff;

    winner <= {$clog2(LIST){1'b0}};
    for (path = LIST - 1; path >= 0; path = path - 1) begin
      if (stores && bits[path]) remainders[path*24 +: 24] <= remainders[path*24 +: 24] ^ term;
      if (was_started) remainders[path*24 +: 24] <= 24'd0;
      is_right[path] <= remainders[path*24 +: 24] == expected;
      if (is_right[path]) winner <= path[$clog2(LIST)-1:0];
    end
    passes <= |is_right;

    {done, is_compared, is_summed} <= rst ? 3'b000 : {is_compared, is_summed, bits_done};
  end
endmodule
`default_nettype wire
`resetall
