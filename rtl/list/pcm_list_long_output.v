// The output of a long code. It keeps the winner's codewords in block RAM, and sends the payload from there,
// a bit a cycle. Latency: 3 cycles, one for each bit and one for each beat, from `in_valid` to the last beat.
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_long_output #(
  parameter integer LEAF       = 16,  // bits of a codeword
  parameter integer INDEX_BITS = 5,   // a frame has 2^INDEX_BITS leaves at most
  parameter integer COUNT_BITS = 8,   // and 2^COUNT_BITS payload bits
  parameter integer BYTES      = 4,   // bytes in a beat
  parameter integer BLOCKS     = 2    // polar codewords in a frame, each with its own CRC
) (
  input  wire                     clk,
  input  wire                     rst,            // synchronous, active high
  input  wire                     traced_valid,   // the next two describe a leaf of the next frame
  input  wire [INDEX_BITS-1:0]    traced_index,   // its number
  input  wire [LEAF-1:0]          traced_word,    // the winner's codeword there
  input  wire                     in_valid,       // a frame has been traced, and the next three describe it
  output wire                     in_ready,       // its last beat leaves
  input  wire [BLOCKS-1:0]        passed,         // status bit 8 + b: block b passed its CRC
  input  wire                     framing_error,  // status bit 2: tlast came early at the input
  input  wire                     is_unknown,     // status bit 4: its mode is unknown, so one zero is sent
  output wire                     advances,       // enables pcm_list_payload_table
  output reg  [COUNT_BITS-1:0]    count,          // the payload bit to look up there
  input  wire [INDEX_BITS+LEAF:0] row,            // a cycle later: {it is the last, its leaf, the bits that sum to it}
  output wire [8*BYTES-1:0]       m_axis_tdata,   // the payload, first bit lowest
  output wire [BYTES-1:0]         m_axis_tkeep,   // the bytes that hold payload
  output wire                     m_axis_tvalid,  // a beat is on offer
  input  wire                     m_axis_tready,  // the beat is taken
  output wire                     m_axis_tlast,   // the frame's last beat
  output wire [15:0]              m_axis_tuser    // the status, on every beat; bit 0: the frame is good
);
  generate
    if (BLOCKS != 1 && BLOCKS != 2) begin : gen_check
      BLOCKS_must_be_1_or_2 u_error ();
    end
  endgenerate

  localparam [1:0] IDLE     = 2'd0,  // there is no frame
                   READING  = 2'd1,  // its bits are looked up
                   DRAINING = 2'd2;  // the last of them are on their way out

  reg  [1:0]      state;
  reg             row_valid, word_valid, word_is_last, value_valid, value_is_last, value;
  reg  [LEAF-1:0] mask;
  wire [LEAF-1:0] word;
  wire            row_is_last = row_valid && (row[INDEX_BITS+LEAF] || is_unknown);

  assign advances     = !m_axis_tvalid;
  assign in_ready     = m_axis_tvalid && m_axis_tready && m_axis_tlast;
  assign m_axis_tuser = {{8-BLOCKS{1'b0}}, passed & {BLOCKS{!is_unknown}}, 3'd0, is_unknown, 1'b0, framing_error, 1'b0,
                         &passed && !framing_error && !is_unknown};

  always @(posedge clk) begin
    if (advances) begin
      count     <= state == READING ? count + 1'b1 : {COUNT_BITS{1'b0}};
      row_valid <= state == READING && !row_is_last;

      {word_valid, word_is_last, mask}    <= {row_valid, row_is_last, row[LEAF-1:0]};
      {value_valid, value_is_last, value} <= {word_valid, word_is_last, ^(word & mask) && !is_unknown};
    end

    case (state)
      IDLE:    if (in_valid) state <= READING;
      READING: if (advances && row_is_last) state <= DRAINING;
      default: if (in_ready) state <= IDLE;
    endcase
    if (rst) {state, row_valid, word_valid, value_valid} <= {IDLE, 3'b000};
  end

  // A frame is traced only once the one before has left.
  pcm_ram #(
    .WIDTH       (LEAF),
    .DEPTH       (1 << INDEX_BITS),
    .LATENCY     (1),
    .NO_COLLISION(1'b1)
  ) u_words (
    .clk          (clk),
    .write        (traced_valid),
    .write_address(traced_index),
    .write_data   (traced_word),
    .read         (advances),
    .read_address (row[LEAF +: INDEX_BITS]),
    .read_data    (word)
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
endmodule
`default_nettype wire
`resetall
