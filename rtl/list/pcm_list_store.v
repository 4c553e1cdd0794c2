// Some lanes of one path's nodes, for each frame in flight, at the addresses of pcm_list_address.
// Latency: 1 cycle for a read, which sees a write in the cycle of its address.
//
// With BLOCK_RAM, that does not hold for the nodes of 16 words or more. No step reads those so soon.
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_store #(
  parameter integer WIDTH     = 8,    // bits in a word
  parameter integer HEAP_BITS = 4,    // the nodes of half a word or more have 2^HEAP_BITS addresses
  parameter integer SMALL     = 3,    // how many smaller nodes it holds
  parameter integer SLOTS     = 1,    // frames in flight, from 1 to 4
  parameter [0:0]   BLOCK_RAM = 1'b0  // the long nodes may go into block RAM
) (
  input  wire               clk,
  input  wire [1:0]         slot,           // the frame to which both addresses belong
  input  wire               write,          // stores `write_data`, if this store holds that address
  input  wire [HEAP_BITS:0] write_address,  // where the word goes
  input  wire [WIDTH-1:0]   write_data,     // that word
  input  wire [HEAP_BITS:0] read_address,   // the word to read
  output wire [WIDTH-1:0]   read_data       // that word, a cycle later
);
  localparam integer SLOT_BITS = $clog2(SLOTS);
  localparam integer NEAR_BITS = BLOCK_RAM && HEAP_BITS > 4 ? 4 : HEAP_BITS;  // of the heap in distributed RAM
  localparam integer NEAR      = ((1 << NEAR_BITS) + SMALL) << SLOT_BITS;
  localparam integer FAR_BITS  = HEAP_BITS + SLOT_BITS;

  wire [1:0]           high_slot    = slot << (SLOT_BITS % 2);
  wire [NEAR_BITS+2:0] near_write   = {write_address[HEAP_BITS], write_address[NEAR_BITS-1:0], high_slot};
  wire [NEAR_BITS+2:0] near_read    = {read_address[HEAP_BITS], read_address[NEAR_BITS-1:0], high_slot};
  wire                 unused_bits  = |{near_write, near_read};
  wire                 writes_far;
  wire [WIDTH-1:0]     near_data;
  reg  [$clog2(NEAR)-1:0] near_place;

  always @(posedge clk) near_place <= near_read[2-SLOT_BITS +: $clog2(NEAR)];

  pcm_ram #(
    .WIDTH(WIDTH),
    .DEPTH(NEAR)
  ) u_near (
    .clk          (clk),
    .write        (write && !writes_far && (SMALL > 0 || !write_address[HEAP_BITS])),
    .write_address(near_write[2-SLOT_BITS +: $clog2(NEAR)]),
    .write_data   (write_data),
    .read         (1'b1),
    .read_address (near_place),
    .read_data    (near_data)
  );

  generate
    if (SLOTS < 1 || SLOTS > 4) begin : gen_check
      SLOTS_must_be_from_1_to_4 u_error ();
    end

    if (NEAR_BITS < HEAP_BITS) begin : gen_far
      wire [HEAP_BITS+1:0] far_write    = {write_address[HEAP_BITS-1:0], high_slot};
      wire [HEAP_BITS+1:0] far_read     = {read_address[HEAP_BITS-1:0], high_slot};
      wire                 unused_slots = |{far_write, far_read};
      wire [WIDTH-1:0]     far_data;
      reg                  reads_far;

      always @(posedge clk) reads_far <= |read_address[HEAP_BITS-1:NEAR_BITS];

      pcm_ram #(
        .WIDTH       (WIDTH),
        .DEPTH       (1 << FAR_BITS),
        .LATENCY     (1),
        .NO_COLLISION(1'b1)
      ) u_far (
        .clk          (clk),
        .write        (write && writes_far),
        .write_address(far_write[HEAP_BITS+1 -: FAR_BITS]),
        .write_data   (write_data),
        .read         (1'b1),
        .read_address (far_read[HEAP_BITS+1 -: FAR_BITS]),
        .read_data    (far_data)
      );

      assign writes_far = |write_address[HEAP_BITS-1:NEAR_BITS];
      assign read_data  = reads_far ? far_data : near_data;
    end else begin : gen_all_near
      assign writes_far = 1'b0;
      assign read_data  = near_data;
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
