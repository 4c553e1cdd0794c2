// Gathers a payload that comes a bit a cycle into beats. Each beat takes one cycle more, or as long as it stalls.
`timescale 1ns / 1ps
`default_nettype none
module pcm_bit_beats #(
  parameter integer BYTES = 4  // bytes in a beat
) (
  input  wire               clk,
  input  wire               rst,            // synchronous, active high
  input  wire               valid,          // a bit is on offer; it is taken unless m_axis_tvalid is high
  input  wire               value,          // that bit
  input  wire               is_last,        // it is its frame's last
  output reg  [8*BYTES-1:0] m_axis_tdata,   // the payload, first bit lowest
  output reg  [BYTES-1:0]   m_axis_tkeep,   // the bytes that hold payload
  output reg                m_axis_tvalid,  // a beat is on offer
  input  wire               m_axis_tready,  // the beat is taken
  output reg                m_axis_tlast    // the frame's last beat
);
  localparam integer SLOT_BITS = $clog2(8 * BYTES);
  localparam integer LAST_SLOT = 8 * BYTES - 1;

  generate
    if (BYTES < 1) begin : gen_check
      BYTES_must_be_at_least_1 u_error ();
    end
  endgenerate

  reg [SLOT_BITS-1:0] slot;
  wire                fills = valid && !m_axis_tvalid;
  integer             i;

  always @(posedge clk) begin
    for (i = 0; i < 8 * BYTES; i = i + 1) begin
      if (fills && slot == i[SLOT_BITS-1:0]) m_axis_tdata[i] <= value;
      if (fills && slot == i[SLOT_BITS-1:0] && i % 8 == 0) m_axis_tkeep[i/8] <= 1'b1;
    end
    if (fills) begin
      slot          <= slot + 1'b1;
      m_axis_tvalid <= slot == LAST_SLOT[SLOT_BITS-1:0] || is_last;
      m_axis_tlast  <= is_last;
    end
    if ((m_axis_tvalid && m_axis_tready) || rst) begin
      m_axis_tdata  <= {BYTES{8'd0}};
      m_axis_tkeep  <= {BYTES{1'b0}};
      m_axis_tvalid <= 1'b0;
      slot          <= {SLOT_BITS{1'b0}};
    end
  end
endmodule
`default_nettype wire
`resetall
