// Keeps the channel LLRs of two frames: the one that is being decoded, and the next. Latency of a
// read: 1 cycle.
//
// An LLR (log-likelihood ratio) is a sign, set if the bit is more likely 1, and a magnitude. LLRs
// travel as bit planes: llrs[p*N + i] is bit p of LLR i, and the last plane holds the signs.
//
// Each word of a block has a bank of its own, so that a whole block can be read at once. The banks
// have a single port, which is the densest form of distributed RAM. So a read holds up the writes
// for a cycle.
`timescale 1ns / 1ps
`default_nettype none
module pcm_llr_memory #(
  parameter integer N          = 256,  // LLRs in a block
  parameter integer WORD       = 16,   // LLRs that are written at once
  parameter integer BITS       = 5,    // bits of an LLR, with its sign
  parameter integer BLOCK_BITS = 1     // bits of a block's number
) (
  input  wire                  clk,
  input  wire                  rst,          // synchronous, active high
  input  wire [BITS*WORD-1:0]  word,         // the next WORD LLRs, in bit planes
  input  wire                  word_valid,   // a word is on offer
  output wire                  word_ready,   // the word is taken
  input  wire                  word_last,    // the word ends its frame
  input  wire                  word_cut,     // with word_last: tlast came early
  output wire                  frame_ready,  // the older frame is whole
  output wire                  frame_cut,    // its word_cut
  input  wire                  frame_done,   // drops the older frame
  input  wire                  read,         // reads a block of the older frame
  input  wire [BLOCK_BITS-1:0] read_block,   // the number of that block
  output wire [BITS*N-1:0]     llrs          // that block, in the next cycle only; in the order sent
);
  // No module has these names, so every tool stops at a broken rule and prints it.
  generate
    if (WORD < 1 || N < WORD || N % WORD != 0) begin : gen_check_word
      WORD_must_divide_N u_error ();
    end else if (BITS < 1) begin : gen_check_bits
      BITS_must_be_at_least_1 u_error ();
    end else if (BLOCK_BITS < 1) begin : gen_check_block_bits
      BLOCK_BITS_must_be_at_least_1 u_error ();
    end
  endgenerate

  localparam integer BANKS     = N / WORD;
  localparam integer BANK_BITS = BANKS > 1 ? $clog2(BANKS) : 1;
  localparam integer LAST_BANK = BANKS - 1;

  reg [1:0]            whole, cut;  // of each of the two frames
  reg                  write_frame, read_frame;
  reg [BLOCK_BITS-1:0] write_block;
  reg [BANK_BITS-1:0]  write_bank;
  reg                  reading;
  reg [BLOCK_BITS:0]   address;  // a register of its own, as it fans out to every bank

  // No logic relies on this value. It stops Yosys from moving the register into the read port
  // alone, which would take dual-port RAM.
  initial address = {(BLOCK_BITS+1){1'b0}};

  wire                  write      = word_valid && word_ready;
  wire                  ends_block = write_bank == LAST_BANK[BANK_BITS-1:0];
  wire                  ends_frame = write && word_last;
  wire                  next_frame = !rst && (write_frame ^ ends_frame);
  wire [BLOCK_BITS-1:0] next_block = rst || ends_frame   ? {BLOCK_BITS{1'b0}}
                                   : write && ends_block ? write_block + 1'b1 : write_block;

  assign word_ready  = !reading && !whole[write_frame];
  assign frame_ready = whole[read_frame];
  assign frame_cut   = cut[read_frame];

  genvar k, b;
  generate
    for (k = 0; k < BANKS; k = k + 1) begin : gen_bank
      wire [BITS*WORD-1:0] stored;

      pcm_ram #(
        .WIDTH      (BITS * WORD),
        .DEPTH      (2 << BLOCK_BITS),
        .ONE_ADDRESS(1'b1)
      ) u_words (
        .clk          (clk),
        .write        (write && write_bank == k),
        .write_address(address),
        .write_data   (word),
        .read         (1'b1),
        .read_address (address),
        .read_data    (stored)
      );

      for (b = 0; b < BITS; b = b + 1) begin : gen_plane
        assign llrs[b*N + k*WORD +: WORD] = stored[b*WORD +: WORD];
      end
    end
  endgenerate

  always @(posedge clk) begin
    reading     <= read;
    address     <= read ? {read_frame, read_block} : {next_frame, next_block};
    write_frame <= next_frame;
    write_block <= next_block;
    if (write) write_bank <= ends_block ? {BANK_BITS{1'b0}} : write_bank + 1'b1;
    if (ends_frame) begin
      whole[write_frame] <= 1'b1;
      cut[write_frame]   <= word_cut;
    end
    if (frame_done) begin
      read_frame        <= !read_frame;
      whole[read_frame] <= 1'b0;
    end
    if (rst) begin
      whole      <= 2'b00;
      reading    <= 1'b0;
      read_frame <= 1'b0;
      write_bank <= {BANK_BITS{1'b0}};
    end
  end
endmodule
`default_nettype wire
`resetall
