// Keeps bit planes that arrive LANES at a time, and reads BANKS times as many at once, without latency.
//
// The banks take turns along the lanes that are read, GROUP lanes at a time.
`timescale 1ns / 1ps
`default_nettype none
module pcm_fast_store #(
  parameter integer PLANES       = 18,
  parameter integer LANES        = 4,
  parameter integer BANKS        = 4,
  parameter integer GROUP        = 1,
  parameter integer DEPTH        = 5,
  parameter integer ADDRESS_BITS = 3
) (
  input  wire                          clk,
  input  wire [BANKS-1:0]              write,
  input  wire [ADDRESS_BITS-1:0]       write_address,
  input  wire [PLANES*LANES-1:0]       in,
  input  wire [ADDRESS_BITS-1:0]       read_address,
  output wire [PLANES*BANKS*LANES-1:0] out
);
  localparam integer WIDTH = PLANES * LANES;

  function automatic [BANKS*WIDTH-1:0] in_turns(input [BANKS*WIDTH-1:0] banks);
    integer p, b, i;
    for (p = 0; p < PLANES; p = p + 1) begin
      for (b = 0; b < BANKS; b = b + 1) begin
        for (i = 0; i < LANES; i = i + GROUP) begin
          in_turns[(p*LANES + i)*BANKS + b*GROUP +: GROUP] = banks[b*WIDTH + p*LANES + i +: GROUP];
        end
      end
    end
  endfunction

  wire [BANKS*WIDTH-1:0] stored;

  assign out = in_turns(stored);

  genvar k;
  generate
    for (k = 0; k < BANKS; k = k + 1) begin : gen_bank
      if (DEPTH > 1) begin : gen_memory
        (* ram_style = "distributed" *) reg [WIDTH-1:0] words [0:DEPTH-1];
        always @(posedge clk) if (write[k]) words[write_address] <= in;
        assign stored[k*WIDTH +: WIDTH] = words[read_address];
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
