// The interleaver of a codeword's 32 sub-blocks (TS 38.212, table 5.4.1.1-1). No register.
`timescale 1ns / 1ps
`default_nettype none
module pcm_nr_sub_blocks #(
  parameter [0:0] INVERSE = 1'b0  // from a bit of the codeword to its place in the buffer, not back
) (
  input  wire [9:0] last_position,  // N - 1
  input  wire [9:0] index,          // a place in the buffer, or with INVERSE a bit of the codeword
  output reg  [9:0] moved           // the bit that is there, or the place of that bit
);
  // The sub-block at each place of the buffer, the last place first.
  localparam [159:0] PATTERN = {
    5'd31, 5'd30, 5'd29, 5'd27, 5'd28, 5'd26, 5'd25, 5'd24, 5'd23, 5'd15, 5'd22, 5'd14, 5'd21, 5'd13, 5'd20, 5'd12,
    5'd19, 5'd11, 5'd18, 5'd10, 5'd17, 5'd9,  5'd16, 5'd8,  5'd7,  5'd6,  5'd5,  5'd3,  5'd4,  5'd2,  5'd1,  5'd0
  };

  wire [5:0] size        = last_position[9:4] ^ (last_position[9:4] >> 1);  // of a sub-block, one-hot
  wire       unused_ones = &last_position[3:0];
  reg  [4:0] block;
  wire [4:0] other;
  integer    i, j;

  always @* begin
    block = 5'd0;
    for (i = 0; i < 6; i = i + 1) block = block | (index[i +: 5] & {5{size[i]}});
  end

  always @* begin
    moved = index & (last_position >> 5);
    for (j = 0; j < 6; j = j + 1) moved = moved | ({5'd0, other & {5{size[j]}}} << j);
  end

  // other = PATTERN[block], or the inverse. A table for each bit maps to fewer levels of logic than 32 comparisons.
  genvar digit, entry;
  generate
    for (digit = 0; digit < 5; digit = digit + 1) begin : gen_digit
      wire [31:0] digits;

      for (entry = 0; entry < 32; entry = entry + 1) begin : gen_entry
        localparam [4:0] PLACE = entry, BLOCK = PATTERN[5*entry +: 5];
        localparam [4:0] FROM = INVERSE ? BLOCK : PLACE, TO = INVERSE ? PLACE : BLOCK;

        assign digits[FROM] = TO[digit];
      end
      assign other[digit] = digits[block];
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
