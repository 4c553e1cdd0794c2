// A place of the circular buffer is read in the word and lane of its bit of the codeword (TS 38.212, 5.4.1.1), in
// bit-reversed order. It has the last LLR that was written to it in that bank, or its prior after a clearing.
//
// The other bank's code may have any length. As in the core, no word is cleared once LLRs have come.
module nr_channel_proof #(parameter STAGES = 10, COLUMNS = 4, LOG_N = 6, PLACE = 21) (
  input                 clk,
  input                 any_clear, any_turn, is_shortened,
  input [STAGES-5:0]    clear_address, read_address,
  input [COLUMNS-1:0]   any_columns,
  input [STAGES-1:0]    any_place,
  input [STAGES:5]      any_size,
  input [2*COLUMNS-1:0] llrs
);
  localparam N = 1 << LOG_N, COLUMN = PLACE % COLUMNS;
  localparam [255:0] P = {
    8'd0,  8'd1,  8'd2,  8'd4,  8'd3,  8'd5,  8'd6,  8'd7,  8'd8,  8'd16, 8'd9,  8'd17, 8'd10, 8'd18, 8'd11, 8'd19,
    8'd12, 8'd20, 8'd13, 8'd21, 8'd14, 8'd22, 8'd15, 8'd23, 8'd24, 8'd25, 8'd26, 8'd28, 8'd27, 8'd29, 8'd30, 8'd31
  };

  function automatic integer reversed(input integer position);
    integer i;
    begin
      reversed = 0;
      for (i = 0; i < LOG_N; i = i + 1) reversed = 2 * reversed + (position >> i) % 2;
    end
  endfunction

  localparam integer BIT = reversed(P[8 * (31 - 32 * PLACE / N) +: 8] * (N / 32) + PLACE % (N / 32));

  (* anyconst *) wire bank;  // of the code that is followed

  reg         started = 0, write_bank = 0, is_filling = 0, was_step = 0, writes = 0;
  reg         is_due = 0, is_known = 0, was_read = 0;
  reg  [1:0]  due = 0, stored = 0, expected = 0;
  wire [31:0] word;

  wire               is_ours    = write_bank == bank;
  wire               read_bank  = !write_bank;
  wire [STAGES:5]    write_size = is_ours ? N >> 5 : any_size, read_size = is_ours ? any_size : N >> 5;
  wire [COLUMNS-1:0] columns    = started ? any_columns : 0;
  wire [STAGES-1:0]  place      = is_ours ? any_place & N - 1 : any_place;
  wire               clear      = started && any_clear && !is_filling && columns == 0;
  wire               clears     = is_ours && clear && clear_address == BIT / 16;
  wire               turns      = started && any_turn && !clear && columns == 0 && !was_step;

  pcm_nr_channel #(.STAGES(STAGES), .COLUMNS(COLUMNS), .BITS(2)) u_dut (.*);

  always @(posedge clk) begin
    started  <= 1;
    was_step <= columns != 0;
    writes   <= is_ours && columns[COLUMN] && place / COLUMNS == PLACE / COLUMNS;
    if (columns != 0) is_filling <= 1;
    if (turns) {write_bank, is_filling} <= {!write_bank, 1'b0};

    is_due <= clears || writes;
    due    <= clears ? is_shortened : llrs[2*COLUMN +: 2];
    if (is_due) {is_known, stored} <= {1'b1, due};
    // Clearing another word may give this one its prior too, so only one prior may be used in a clearing.
    if (is_ours && clear && !clears && (is_due ? due : stored) != is_shortened) is_known <= 0;

    was_read <= is_known && !is_due && !is_ours && read_address == BIT / 16;
    expected <= stored;
  end

  always @* if (was_read) assert (word[BIT%16*2 +: 2] == expected);
endmodule
