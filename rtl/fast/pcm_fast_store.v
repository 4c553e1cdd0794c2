// Keeps what pcm_fast_lookahead has prepared for a node. It is written LANES lanes at a time, and
// read BANKS times as wide. Latency: 1 cycle for a write, none for a read.
//
// The data are bit planes: in[p*LANES + i] is bit p of lane i. In each plane of `out` the banks
// take turns, GROUP lanes at a time. Each of the SLOTS frames in flight has DEPTH words of its own. A
// store of a single word is registers, and any other is RAM.
`timescale 1ns / 1ps
`default_nettype none
module pcm_fast_store #(
  parameter integer PLANES       = 18,  // bits in a lane
  parameter integer LANES        = 4,   // lanes that are written at once
  parameter integer BANKS        = 4,   // words that are read side by side
  parameter integer GROUP        = 1,   // lanes in a row of `out` that come from the same bank
  parameter integer DEPTH        = 5,   // words in a bank
  parameter integer ADDRESS_BITS = 3,   // bits of both addresses, which a DEPTH of 1 ignores
  parameter integer SLOTS        = 1,   // frames in flight
  parameter integer SLOT_BITS    = SLOTS > 1 ? $clog2(SLOTS) : 1
) (
  input  wire                          clk,
  input  wire [2*SLOT_BITS-1:0]        next_slots,     // {the slot that writes, the one that reads} in the next cycle
  input  wire [BANKS-1:0]              write,          // bit k: bank k takes `in`
  input  wire [ADDRESS_BITS-1:0]       write_address,  // the word of that bank
  input  wire [PLANES*LANES-1:0]       in,             // PLANES planes of LANES bits
  input  wire [ADDRESS_BITS-1:0]       read_address,   // the word of every bank
  output wire [PLANES*BANKS*LANES-1:0] out             // PLANES planes of BANKS * LANES bits
);
  // No module has these names, so every tool stops at a broken rule and prints it.
  generate
    if (PLANES < 1) begin : gen_check_planes
      PLANES_must_be_at_least_1 u_error ();
    end else if (BANKS < 1) begin : gen_check_banks
      BANKS_must_be_at_least_1 u_error ();
    end else if (GROUP < 1 || LANES < GROUP || LANES % GROUP != 0) begin : gen_check_group
      GROUP_must_divide_LANES u_error ();
    end else if (DEPTH < 1) begin : gen_check_depth
      DEPTH_must_be_at_least_1 u_error ();
    end else if (ADDRESS_BITS < 1 || ADDRESS_BITS < $clog2(DEPTH)) begin : gen_check_address_bits
      ADDRESS_BITS_must_be_enough_for_DEPTH u_error ();
    end
  endgenerate

  localparam integer WIDTH = PLANES * LANES;

  // Deals the lanes of the banks out in turns. This is wiring only.
  function automatic [BANKS*WIDTH-1:0] in_turns(input [BANKS*WIDTH-1:0] banks);
    integer p, b, i;
    for (p = 0; p < PLANES; p = p + 1) begin
      for (b = 0; b < BANKS; b = b + 1) begin
        for (i = 0; GROUP > 0 && i < LANES; i = i + GROUP) begin
          in_turns[(p*LANES + i)*BANKS + b*GROUP +: GROUP] = banks[b*WIDTH + p*LANES + i +: GROUP];
        end
      end
    end
  endfunction

  wire [BANKS*WIDTH-1:0] stored;
  wire                   unused_slots = |next_slots;  // with one slot

  assign out = in_turns(stored);

  genvar k, n;
  generate
    for (k = 0; k < BANKS; k = k + 1) begin : gen_bank
      if (SLOTS > 1) begin : gen_slots
        localparam integer PLACE_BITS = $clog2(DEPTH) + SLOT_BITS;

        wire [2*SLOT_BITS-1:0]            slots;  // a copy for this bank, since each bit has WIDTH loads
        wire [ADDRESS_BITS+SLOT_BITS-1:0] write_place = {write_address, slots[SLOT_BITS +: SLOT_BITS]};
        wire [ADDRESS_BITS+SLOT_BITS-1:0] read_place  = {read_address, slots[0 +: SLOT_BITS]};
        wire                              unused_bits = |{write_place, read_place};  // with a DEPTH of 1

        for (n = 0; n < 2 * SLOT_BITS; n = n + 1) begin : gen_copy
          pcm_copy_register u_slot (
            .clk(clk),
            .d  (next_slots[n]),
            .q  (slots[n])
          );
        end

        pcm_ram #(
          .WIDTH(WIDTH),
          .DEPTH(DEPTH << SLOT_BITS)
        ) u_words (
          .clk          (clk),
          .write        (write[k]),
          .write_address(write_place[PLACE_BITS-1:0]),
          .write_data   (in),
          .read         (1'b1),
          .read_address (read_place[PLACE_BITS-1:0]),
          .read_data    (stored[k*WIDTH +: WIDTH])
        );
      end else if (DEPTH > 1) begin : gen_memory
        pcm_ram #(
          .WIDTH       (WIDTH),
          .DEPTH       (DEPTH),
          .ADDRESS_BITS(ADDRESS_BITS)
        ) u_words (
          .clk          (clk),
          .write        (write[k]),
          .write_address(write_address),
          .write_data   (in),
          .read         (1'b1),
          .read_address (read_address),
          .read_data    (stored[k*WIDTH +: WIDTH])
        );
      end else begin : gen_register
        wire [2*ADDRESS_BITS-1:0] unused_addresses = {write_address, read_address};
        reg  [WIDTH-1:0]          word;
        always @(posedge clk) if (write[k]) word <= in;
        assign stored[k*WIDTH +: WIDTH] = word;
      end
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
