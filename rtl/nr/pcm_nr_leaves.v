// Cuts a code into the leaves that pcm_list_engine decides whole. Latency: 4 cycles to the first.
//
// It goes through the groups of 8 positions, from the first with a chosen position to the last. So
// the frozen runs at both ends cost nothing. A node is a leaf if it has no parity-check bit and is
// frozen, a repetition, free or a parity node. A single position always is.
//
// A group's last leaf takes two cycles or more, so the two registers in front may refill a cycle late.
`timescale 1ns / 1ps
`default_nettype none
module pcm_nr_leaves #(
  parameter integer LIST   = 8,  // paths in the list
  parameter integer STAGES = 10  // N is 2^STAGES at most
) (
  input  wire              clk,
  input  wire              rst,          // synchronous, active high
  input  wire              start,        // begins a block
  input  wire [STAGES-4:0] first_group,  // with `start`: the first group with a chosen position
  input  wire [STAGES-4:0] last_group,   // from the cycle after it: the last such group
  input  wire [STAGES-1:0] top,          // from then too: one-hot, the stage of the root's children
  input  wire              has_turn,     // the block may look a group up
  output reg  [STAGES-4:0] group,        // the group of 8 positions to look up
  input  wire [7:0]        chosen_bits,  // the positions of that group that are not frozen
  input  wire [7:0]        check_bits,   // those of them that hold parity-check bits
  output reg               valid,        // a leaf is on offer, and the rest describe it
  input  wire              taken,        // it is taken
  output reg  [STAGES-1:0] position,     // its first position
  output reg  [1:0]        stage,        // it has 2^stage positions
  output reg  [3:0]        branch,       // the first stage to be made on the way to it
  output reg  [2:0]        kind,         // frozen, repetition, free or parity, as in pcm_list_engine
  output reg  [1:0]        sorts,        // how often it splits the paths or sorts them
  output reg  [7:0]        carries,      // bit d: the position d before its last has a data or CRC bit
  output reg               is_check,     // it is a parity-check bit
  output reg               is_first,     // it is the block's first leaf
  output reg               is_last       // it is the last
);
  localparam [2:0] FROZEN = 3'd4, REPETITION = 3'd5, FREE = 3'd6, PARITY = 3'd7;
  localparam integer SPLITS = $clog2(LIST);

  generate
    if (LIST > 8) begin : gen_check
      LIST_must_be_at_most_8 u_error ();
    end
  endgenerate

  function automatic [3:0] lowest_one(input [STAGES-1:0] bits);
    integer b;
    begin
      lowest_one = 4'd0;
      for (b = STAGES - 1; b >= 0; b = b - 1) if (bits[b]) lowest_one = b[3:0];
    end
  endfunction

  function automatic is_leaf_of_4(input [3:0] bits);
    is_leaf_of_4 = bits[2:0] == 3'b000 || bits[3:1] == 3'b111;
  endfunction

  function automatic [1:0] at_most(input [1:0] splits);
    at_most = splits < SPLITS[1:0] ? splits : SPLITS[1:0];
  endfunction

  reg              is_reading, reads_first;
  reg              read_valid, read_is_first, read_is_last;
  reg [STAGES-4:0] read_group, cut_group;
  reg [7:0]        read_chosen, read_checks;
  reg              cut_valid, cut_is_first, cut_is_last;
  reg [7:0]        data, checks;  // of the group that is being cut
  reg              whole_8;       // which of its nodes are leaves
  reg [1:0]        whole_4;
  reg [3:0]        whole_2;
  reg [3:0]        cut_branch;
  reg [2:0]        offset;

  // The bits of the leaf's position that run through it.
  wire [2:0] span = whole_8                                    ? 3'b111
                  : offset[1:0] == 2'd0 && whole_4[offset[2]]  ? 3'b011
                  : !offset[0] && whole_2[offset[2:1]]         ? 3'b001
                  :                                              3'b000;
  wire [7:0] all          = {{4{span[2]}}, {2{span[1]}}, span[0], 1'b1};
  wire       ends_group   = (offset | span) == 3'b111;
  wire       is_frozen    = !data[offset | span];
  wire       is_free      = span[0] && data[offset];
  wire       is_parity    = span[1] && data[offset | 3'b001];  // unless it is free
  wire       cuts         = cut_valid && (!valid || taken);
  // Sorting takes the best metric from all, which keeps a long frozen run from saturating them.
  wire       sorts_anyway = checks[offset] || (ends_group && (cut_is_last || cut_group[1:0] == 2'b11));

  integer i;

  always @(posedge clk) begin
    if (!read_valid && is_reading && has_turn) begin
      read_valid    <= 1'b1;
      read_group    <= group;
      read_chosen   <= chosen_bits;
      read_checks   <= check_bits;
      read_is_first <= reads_first;
      read_is_last  <= group == last_group;
      is_reading    <= group != last_group;
      reads_first   <= 1'b0;
      group         <= group + 1'b1;
    end
    if (start) {is_reading, reads_first, group} <= {2'b11, first_group};

    if (!cut_valid && read_valid) begin
      {read_valid, cut_valid}                <= 2'b01;
      {cut_group, cut_is_first, cut_is_last} <= {read_group, read_is_first, read_is_last};
      cut_branch <= lowest_one(read_is_first ? top : {read_group, 3'b000});
      offset     <= 3'd0;
      data       <= read_chosen & ~read_checks;
      checks     <= read_checks;
      whole_8    <= read_checks == 8'd0 && (read_chosen[6:0] == 7'h00 || read_chosen[7:1] == 7'h7f);
      for (i = 0; i < 2; i = i + 1) begin
        whole_4[i] <= read_checks[4*i +: 4] == 4'd0 && is_leaf_of_4(read_chosen[4*i +: 4]);
      end
      for (i = 0; i < 4; i = i + 1) begin
        whole_2[i] <= read_checks[2*i +: 2] == 2'd0 && read_chosen[2*i +: 2] != 2'b01;
      end
    end

    if (taken) valid <= 1'b0;
    if (cuts) begin
      valid     <= 1'b1;
      cut_valid <= !ends_group;
      offset    <= (offset | span) + 3'd1;
      position  <= {cut_group, offset};
      stage     <= {span[1], ^span};
      branch    <= offset == 3'd0 ? cut_branch : {2'b00, offset[1:0] == 2'd0, offset[1:0] == 2'd2};
      is_check  <= checks[offset];
      is_first  <= cut_is_first && offset == 3'd0;
      is_last   <= cut_is_last && ends_group;
      if (is_frozen)      {kind, sorts, carries} <= {FROZEN, 1'b0, sorts_anyway, 8'd0};
      else if (is_free)   {kind, sorts, carries} <= {FREE, at_most({1'b1, span[1]}), all};
      else if (is_parity) {kind, sorts, carries} <= {PARITY, at_most(2'd3), all >> 1};
      else                {kind, sorts, carries} <= {REPETITION, 2'd1, 8'd1};
    end

    if (rst) {is_reading, read_valid, cut_valid, valid} <= 4'd0;
  end
endmodule
`default_nettype wire
`resetall
