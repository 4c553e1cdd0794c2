// Turns leaves into the steps and waits of pcm_list_engine, one in each turn, for 8 PEs.
//
// On the way to a leaf it makes each stage from `branch` down. Only the first of those can be a g that takes
// partial sums. The frozen bits before the first leaf are skipped, so its position may have further ones.
`timescale 1ns / 1ps
`default_nettype none
module pcm_nr_steps #(
  parameter integer STAGES = 10,  // N is 2^STAGES at most
  parameter integer SLOTS  = 1    // blocks in flight
) (
  input  wire              clk,
  input  wire              rst,            // synchronous, active high
  input  wire              has_turn,       // the next step is made
  input  wire [STAGES-1:0] top,            // one-hot: the stage of the root's children
  // The next leaf, from pcm_nr_leaves.
  input  wire              next_valid,     // it is on offer
  output wire              next_taken,     // it is taken
  input  wire [STAGES-1:0] next_position,  // its first position
  input  wire [1:0]        next_stage,     // it has 2^next_stage positions
  input  wire [3:0]        next_branch,    // the first stage to be made on the way to it
  input  wire [2:0]        next_kind,      // frozen, repetition, free or parity, as in pcm_list_engine
  input  wire [1:0]        next_sorts,     // how often it splits the paths or sorts them
  input  wire [7:0]        next_carries,   // bit d: the position d before its last has a data or CRC bit
  input  wire              next_is_check,  // it is a parity-check bit
  input  wire              next_is_first,  // it is the block's first leaf
  input  wire              next_is_last,   // it is the last
  // The step.
  output reg               starts,         // it is the block's first
  output reg  [1:0]        operation,      // as in pcm_list_engine
  output reg               reads_channel,  // it makes a child of the root
  output wire              skips_left,     // that node's left child is not visited
  output reg  [3:0]        stage,          // of the node that the step makes
  output reg  [STAGES-5:0] chunk,          // the 8 LLRs of that node that it makes
  output wire [2:0]        leaf,           // the kind of that node, or 0 if it is no leaf
  output reg               takes_sorted,   // the last leaf's codeword comes from the sorter
  output reg  [3:0]        climb,          // how many stages that leaf lies below a g
  output wire              makes_check,    // the step makes a parity-check bit
  output reg  [7:0]        leaf_end,       // the lowest bits of that leaf's last position
  // The last leaf that sorted, which a later step settles.
  output reg  [7:0]        ended_carries,  // its next_carries
  output reg  [7:0]        ended_end       // its leaf_end
);
  localparam [1:0] WAIT = 2'd0, DOWN = 2'd1, G = 2'd2, END = 2'd3;
  localparam integer CHARGE = SLOTS > 1 ? 1 : 3;  // the turns between a leaf and its first split
  localparam integer ROUND  = SLOTS > 1 ? 1 : 2;  // from one split to the next

  generate
    if (STAGES < 8) begin : gen_check
      STAGES_must_be_at_least_8 u_error ();
    end
  endgenerate

  function automatic [STAGES-5:0] first_chunk(input [3:0] of_stage);
    integer i;
    for (i = 0; i < STAGES - 4; i = i + 1) first_chunk[i] = of_stage > i[3:0] + 4'd3;
  endfunction

  reg [STAGES-1:0] position;
  reg [1:0]        leaf_stage;
  reg [2:0]        kind;
  reg [7:0]        carries;
  reg              is_check, is_sorted, is_last;
  reg              descends;       // more steps lead to the leaf
  reg              makes_leaf;
  reg [6:0]        waits, splits;  // a bit for each turn after the leaf is made, the next one lowest

  wire [3:0] lower       = stage - 4'd1;
  wire       is_finished = !descends && !waits[0];
  wire       is_reached  = next_branch == {2'b00, next_stage};

  assign next_taken  = has_turn && is_finished && !is_last && next_valid;
  assign skips_left  = descends && position[lower];
  assign leaf        = makes_leaf ? kind : 3'd0;
  assign makes_check = makes_leaf && is_check;

  always @(posedge clk) begin
    if (has_turn) begin
      {makes_leaf, starts} <= 2'b00;
      if (descends && chunk != {STAGES-4{1'b0}}) begin
        chunk <= chunk - 1'b1;
      end else if (descends) begin
        operation     <= DOWN;
        reads_channel <= 1'b0;
        stage         <= lower;
        chunk         <= first_chunk(lower);
        takes_sorted  <= 1'b0;
        climb         <= 4'd0;
        descends      <= lower != {2'b00, leaf_stage};
        makes_leaf    <= lower == {2'b00, leaf_stage};
      end else begin
        operation       <= WAIT;
        takes_sorted    <= splits[0];
        climb           <= 4'd0;
        {waits, splits} <= {waits >> 1, splits >> 1};
      end

      if (is_finished && is_sorted) {ended_carries, ended_end} <= {carries, leaf_end};
      if (is_finished && is_last) begin
        {operation, takes_sorted, is_last} <= {END, 2'b10};
      end
    end
    if (next_taken) begin
      starts        <= next_is_first;
      operation     <= next_position[next_branch] ? G : DOWN;
      reads_channel <= top[next_branch];
      stage         <= next_branch;
      chunk         <= first_chunk(next_branch);
      takes_sorted  <= is_sorted && !next_is_first;
      climb         <= next_is_first ? 4'd0 : next_branch - {2'b00, leaf_stage};
      descends      <= !is_reached;
      makes_leaf    <= is_reached;

      {position, leaf_stage, kind, carries} <= {next_position, next_stage, next_kind, next_carries};
      {is_check, is_sorted, is_last}        <= {next_is_check, next_sorts != 2'd0, next_is_last};
      leaf_end <= next_position[7:0] | ~(8'hff << next_stage);
      // Without a sort, only a leaf that a g makes has to wait a cycle: the next g reads that one's sums.
      case (next_sorts)
        2'd0:    {waits, splits} <= {6'd0, SLOTS == 1 && next_position[{2'b00, next_stage}], 7'd0};
        2'd1:    {waits, splits} <= {~(7'h7f << CHARGE), 7'd0};
        2'd2:    {waits, splits} <= {~(7'h7f << CHARGE << ROUND), 7'd1 << CHARGE};
        default: {waits, splits} <= {~(7'h7f << CHARGE << ROUND << ROUND), (7'd1 | 7'd1 << ROUND) << CHARGE};
      endcase
    end

    if (rst) begin
      {operation, takes_sorted, makes_leaf, descends, is_last} <= 6'd0;
      {waits, splits}                                          <= 14'd0;
      chunk                                                    <= {STAGES-4{1'b0}};
    end
  end
endmodule
`default_nettype wire
`resetall
