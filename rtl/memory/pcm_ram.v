// A RAM with one port that writes and one that reads. Every memory of a core is one of these, so this is the
// one file to change if a tool or a part needs another attribute or a primitive.
//
// Latency: 1 cycle for a write, and LATENCY for a read. A read in the cycle of a write to the same word
// gives the old value. No word has a value before it is written.
`timescale 1ns / 1ps
`default_nettype none
module pcm_ram #(
  parameter integer WIDTH        = 8,     // bits in a word
  parameter integer DEPTH        = 16,    // words
  parameter integer LATENCY      = 0,     // 0 needs RAM in look-up tables; with 1 the tool may take block RAM
  parameter [0:0]   ONE_ADDRESS  = 1'b0,  // `write_address` serves the read too, so a single-port RAM will do
  parameter [0:0]   NO_COLLISION = 1'b0,  // no word is read in the cycle in which it is written
  parameter integer ADDRESS_BITS = DEPTH > 1 ? $clog2(DEPTH) : 1
) (
  input  wire                    clk,
  input  wire                    write,          // stores `write_data`
  input  wire [ADDRESS_BITS-1:0] write_address,  // below DEPTH
  input  wire [WIDTH-1:0]        write_data,
  input  wire                    read,           // with a LATENCY of 1: while it is low, `read_data` holds still
  input  wire [ADDRESS_BITS-1:0] read_address,   // below DEPTH
  output wire [WIDTH-1:0]        read_data
);
  wire [ADDRESS_BITS-1:0] address = ONE_ADDRESS ? write_address : read_address;

  generate
    // No module has these names, so every tool stops at a broken rule and prints it.
    if (WIDTH < 1 || DEPTH < 1) begin : gen_check_size
      WIDTH_and_DEPTH_must_be_at_least_1 u_error ();
    end else if (LATENCY != 0 && LATENCY != 1) begin : gen_check_latency
      LATENCY_must_be_0_or_1 u_error ();
    end

    if (LATENCY == 0) begin : gen_unclocked
      (* ram_style = "distributed" *) reg [WIDTH-1:0] words [0:DEPTH-1];
      wire unused_read = read;

      always @(posedge clk) if (write) words[write_address] <= write_data;
      assign read_data = words[address];
    end else if (NO_COLLISION) begin : gen_no_collision
      // Without this attribute, Yosys may put logic around a block RAM to get the old value.
      (* no_rw_check *) reg [WIDTH-1:0] words [0:DEPTH-1];
      reg [WIDTH-1:0] word;

      always @(posedge clk) begin
        if (write) words[write_address] <= write_data;
        if (read) word <= words[address];
      end
      assign read_data = word;
    end else begin : gen_clocked
      reg [WIDTH-1:0] words [0:DEPTH-1];
      reg [WIDTH-1:0] word;

      always @(posedge clk) begin
        if (write) words[write_address] <= write_data;
        if (read) word <= words[address];
      end
      assign read_data = word;
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
