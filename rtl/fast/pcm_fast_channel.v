// Keeps the channel LLRs of the frames that are being decoded, and of the next. Latency of a read:
// none.
//
// An LLR (log-likelihood ratio) is a sign, set if the bit is more likely 1, and a magnitude. LLRs
// travel as bit planes: word[p*WORD + i] is bit p of LLR i, and the last plane holds the signs.
//
// A read gives READ LLRs of every block. They are runs of RUN LLRs that were sent in a row, evenly
// spread over the block. They fill the top READ of a block's COUNT output lanes, in the order of
// their positions, and are widened to BITS bits. The other lanes are 0.
`timescale 1ns / 1ps
`default_nettype none
module pcm_fast_channel #(
  parameter integer FRAMES       = 2,     // places for a frame, as in pcm_frame_ring
  parameter integer N            = 64,    // LLRs in a block
  parameter integer BLOCKS       = 2,     // blocks in a frame
  parameter integer WORD         = 8,     // LLRs that are written at once
  parameter integer LLR_BITS     = 5,     // bits of a stored LLR, with its sign
  parameter integer READ         = 16,    // LLRs of each block that are read at once
  parameter integer RUN          = 16,    // how many of those were sent in a row
  parameter [0:0]   REVERSED     = 1'b1,  // a block is sent in bit-reversed order
  parameter integer ADDRESS_BITS = 2,     // bits for the N / READ reads of a frame, and at least 1
  parameter integer COUNT        = 16,    // output lanes of each block
  parameter integer BITS         = 6      // bits of an output LLR, with its sign
) (
  input  wire                         clk,
  input  wire                         rst,          // synchronous, active high
  input  wire [LLR_BITS*WORD-1:0]     word,         // the next WORD LLRs, in bit planes
  input  wire                         write,        // the word is taken
  input  wire                         word_last,    // the word ends its frame
  input  wire [$clog2(FRAMES)-1:0]    write_frame,  // the place that takes it
  input  wire [$clog2(FRAMES)-1:0]    read_frame,   // the place to read
  input  wire [ADDRESS_BITS-1:0]      address,      // the part of that frame to read
  output wire [BLOCKS*BITS*COUNT-1:0] llrs          // the bit planes of each block, block 0 lowest
);
  // No module has these names, so every tool stops at a broken rule and prints it.
  generate
    if (N != 1 << $clog2(N)) begin : gen_check_n
      N_must_be_a_power_of_two u_error ();
    end else if (BLOCKS != 1 && BLOCKS != 2) begin : gen_check_blocks
      BLOCKS_must_be_1_or_2 u_error ();
    end else if (READ < 1 || N % READ != 0) begin : gen_check_read
      READ_must_divide_N u_error ();
    end else if (RUN < 1 || READ % RUN != 0) begin : gen_check_run
      RUN_must_divide_READ u_error ();
    end else if (WORD < 1 || RUN % WORD != 0) begin : gen_check_word
      WORD_must_divide_RUN u_error ();
    end else if (COUNT < READ) begin : gen_check_count
      COUNT_must_be_at_least_READ u_error ();
    end else if (ADDRESS_BITS != (N > READ ? $clog2(N / READ) : 1)) begin : gen_check_address_bits
      ADDRESS_BITS_must_match_N_over_READ u_error ();
    end else if (LLR_BITS < 2 || LLR_BITS > BITS) begin : gen_check_llr_bits
      LLR_BITS_must_be_from_2_to_BITS u_error ();
    end
  endgenerate

  localparam integer WIDTH      = LLR_BITS * WORD;
  localparam integer BANKS      = BLOCKS * READ / WORD;
  localparam integer RUN_WORDS  = RUN / WORD;
  localparam integer READS      = N / READ;
  localparam integer LAST_READ  = READS - 1;
  localparam integer INDEX_BITS = $clog2(N / WORD) + 1;
  localparam integer READ_MASK  = LAST_READ * RUN_WORDS;  // the bits of a word's index that are its address

  // The value of the lowest 1 in a number, which is the only bit that it shares with its negative.
  function automatic integer lowest_one(input integer number);
    lowest_one = number & -number;
  endfunction

  // Puts the LLRs of the banks in their lanes. This is wiring only. If REVERSED, `sent` is i with
  // its bits reversed: counting up to i flips every bit up to its lowest 1, so `sent` flips as many
  // from the top.
  function automatic [BLOCKS*BITS*COUNT-1:0] as_lanes(input [BANKS*WIDTH-1:0] banks);
    integer b, i, p, sent, place;
    begin
      as_lanes = 0;
      for (b = 0; b < BLOCKS; b = b + 1) begin
        sent = 0;
        for (i = 0; i < READ; i = i + 1) begin
          if (i > 0) sent = REVERSED ? sent ^ (READ - READ / 2 / lowest_one(i)) : i;
          place = (b*READ + sent) / WORD * WIDTH + sent % WORD;
          for (p = 0; p < LLR_BITS; p = p + 1) begin
            as_lanes[(b*BITS + (p < LLR_BITS - 1 ? p : BITS - 1) + 1)*COUNT - READ + i] = banks[place + p*WORD];
          end
        end
      end
    end
  endfunction

  reg  [INDEX_BITS-1:0]   index;  // of the next word in its frame
  wire [BANKS*WIDTH-1:0]  stored;
  wire [ADDRESS_BITS-1:0] write_address = index[$clog2(RUN_WORDS) +: ADDRESS_BITS] & LAST_READ[ADDRESS_BITS-1:0];

  assign llrs = as_lanes(stored);

  genvar k;
  generate
    for (k = 0; k < BANKS; k = k + 1) begin : gen_bank
      localparam integer FIRST_INDEX = k / RUN_WORDS * RUN_WORDS * READS + k % RUN_WORDS;

      wire chosen = (index & ~READ_MASK[INDEX_BITS-1:0]) == FIRST_INDEX[INDEX_BITS-1:0];

      pcm_ram #(
        .WIDTH(WIDTH),
        .DEPTH(FRAMES << ADDRESS_BITS)
      ) u_words (
        .clk          (clk),
        .write        (write && chosen),
        .write_address({write_frame, write_address}),
        .write_data   (word),
        .read         (1'b1),
        .read_address ({read_frame, address}),
        .read_data    (stored[k*WIDTH +: WIDTH])
      );
    end
  endgenerate

  always @(posedge clk) begin
    if (write) index <= word_last ? {INDEX_BITS{1'b0}} : index + 1'b1;
    if (rst) index <= {INDEX_BITS{1'b0}};
  end
endmodule
`default_nettype wire
`resetall
