// Holds the bits of every path of a frame's code blocks, and sends the winners' payload, a bit a cycle.
// Each beat takes one cycle more. Latency: 3 cycles, and those of the first beat.
`timescale 1ns / 1ps
`default_nettype none
module pcm_nr_output #(
  parameter integer LIST  = 8,
  parameter integer BYTES = 4   // in a beat
) (
  input  wire                      clk,
  input  wire                      rst,
  input  wire                      stores,
  input  wire [10:0]               stored_place,  // the code block, and the bit's distance from its end
  input  wire [LIST-1:0]           bits,
  input  wire                      start,
  input  wire                      is_allowed,    // these five hold until `done`; else one zero is sent
  input  wire                      is_split,
  input  wire [10:0]               delivered,
  input  wire [9:0]                k,
  input  wire [2*$clog2(LIST)-1:0] winners,
  output reg  [8*BYTES-1:0]        m_axis_tdata,
  output reg  [BYTES-1:0]          m_axis_tkeep,
  output reg                       m_axis_tvalid,
  input  wire                      m_axis_tready,
  output reg                       m_axis_tlast,
  output wire                      done
);
  localparam integer PATH_BITS = $clog2(LIST);
  localparam integer SLOT_BITS = $clog2(8 * BYTES);
  localparam integer LAST_SLOT = 8 * BYTES - 1;
  localparam [9:0]   CRC_BITS  = 10'd11;  // where there are two blocks

  generate
    if (BYTES < 1) begin : gen_check
      BYTES_must_be_at_least_1 u_error ();
    end
  endgenerate

  reg [LIST-1:0]      paths [0:2047];
  reg [LIST-1:0]      read;
  reg                 is_reading, is_second, read_valid, read_is_second, read_is_last;
  reg [9:0]           power;
  reg [10:0]          left;
  reg                 value, value_valid, value_is_last;
  reg [SLOT_BITS-1:0] slot;

  wire is_taken   = m_axis_tvalid && m_axis_tready;
  wire fills      = value_valid && !m_axis_tvalid;
  wire fills_beat = slot == LAST_SLOT[SLOT_BITS-1:0] || value_is_last;

  assign done = is_taken && m_axis_tlast;

  integer i;

  always @(posedge clk) begin
    if (stores) paths[stored_place] <= bits;

    if (!m_axis_tvalid) begin
      read           <= paths[{is_second, power}];
      read_valid     <= is_reading;
      read_is_second <= is_second;
      read_is_last   <= left == 11'd1;
      is_reading     <= is_reading && left != 11'd1;
      left           <= left - 11'd1;
      power          <= power - 10'd1;
      if (is_split && power == CRC_BITS) {is_second, power} <= {1'b1, k - 10'd1};

      value         <= is_allowed && read[winners[read_is_second*PATH_BITS +: PATH_BITS]];
      value_valid   <= read_valid;
      value_is_last <= read_is_last;
    end
    // An odd payload in two blocks has a zero in front, which is left out.
    if (start) begin
      {is_reading, is_second} <= 2'b10;
      power                   <= k - (is_split && delivered[0] ? 10'd2 : 10'd1);
      left                    <= is_allowed ? delivered : 11'd1;
    end

    for (i = 0; i < 8 * BYTES; i = i + 1) begin
      if (fills && slot == i[SLOT_BITS-1:0]) m_axis_tdata[i] <= value;
      if (fills && slot == i[SLOT_BITS-1:0] && i % 8 == 0) m_axis_tkeep[i/8] <= 1'b1;
    end
    if (fills) begin
      slot          <= slot + 1'b1;
      m_axis_tvalid <= fills_beat;
      m_axis_tlast  <= value_is_last;
    end
    if (is_taken || rst) begin
      m_axis_tdata  <= {BYTES{8'd0}};
      m_axis_tkeep  <= {BYTES{1'b0}};
      m_axis_tvalid <= 1'b0;
      slot          <= {SLOT_BITS{1'b0}};
    end
    if (rst) {is_reading, read_valid, value_valid} <= 3'b000;
  end
endmodule
`default_nettype wire
`resetall
