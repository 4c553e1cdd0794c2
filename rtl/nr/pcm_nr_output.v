// Holds the bits of every path of a frame's code blocks, and sends the winners' payload, a bit a cycle.
// Each beat takes one cycle more. Latency: 3 cycles, and those of the first beat.
`timescale 1ns / 1ps
`default_nettype none
module pcm_nr_output #(
  parameter integer LIST  = 8,  // paths in the list
  parameter integer BYTES = 4   // bytes in an output beat
) (
  input  wire                      clk,
  input  wire                      rst,            // synchronous, active high
  input  wire                      stores,         // stores a bit of every path
  input  wire [10:0]               stored_place,   // the code block, and the bit's distance from its end
  input  wire [LIST-1:0]           bits,           // that bit of every path
  input  wire                      start,          // sends a frame; the next five hold until `done`
  input  wire                      is_allowed,     // its word is allowed; else one zero is sent
  input  wire                      is_split,       // the frame has two code blocks
  input  wire [10:0]               delivered,      // A, the payload bits of the frame
  input  wire [9:0]                k,              // the data and CRC bits of a block
  input  wire [2*$clog2(LIST)-1:0] winners,        // the path to send of each block, the first lowest
  output wire [8*BYTES-1:0]        m_axis_tdata,   // the payload, first bit lowest
  output wire [BYTES-1:0]          m_axis_tkeep,   // the bytes that hold payload
  output wire                      m_axis_tvalid,  // a beat is on offer
  input  wire                      m_axis_tready,  // the beat is taken
  output wire                      m_axis_tlast,   // the frame's last beat
  output wire                      done            // the last beat leaves
);
  localparam integer PATH_BITS = $clog2(LIST);
  localparam [9:0]   CRC_BITS  = 10'd11;  // where there are two blocks

  generate
    if (LIST < 2) begin : gen_check
      LIST_must_be_at_least_2 u_error ();
    end
  endgenerate

  wire [LIST-1:0] read;
  reg             is_reading, is_second, read_valid, read_is_second, read_is_last;
  reg  [9:0]      power;
  reg  [10:0]     left;
  reg             value, value_valid, value_is_last;

  assign done = m_axis_tvalid && m_axis_tready && m_axis_tlast;

  pcm_ram #(
    .WIDTH  (LIST),
    .DEPTH  (2 * 1024),
    .LATENCY(1)
  ) u_paths (
    .clk          (clk),
    .write        (stores),
    .write_address(stored_place),
    .write_data   (bits),
    .read         (!m_axis_tvalid),
    .read_address ({is_second, power}),
    .read_data    (read)
  );

  pcm_bit_beats #(
    .BYTES(BYTES)
  ) u_beats (
    .clk          (clk),
    .rst          (rst),
    .valid        (value_valid),
    .value        (value),
    .is_last      (value_is_last),
    .m_axis_tdata (m_axis_tdata),
    .m_axis_tkeep (m_axis_tkeep),
    .m_axis_tvalid(m_axis_tvalid),
    .m_axis_tready(m_axis_tready),
    .m_axis_tlast (m_axis_tlast)
  );

  always @(posedge clk) begin
    if (!m_axis_tvalid) begin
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
    if (rst) {is_reading, read_valid, value_valid} <= 3'b000;
  end
endmodule
`default_nettype wire
`resetall
