<#- What IS and LLI share ahead of the tree: the code's constants, the input and the LLR memory. #>  localparam integer N          = <$ "{:>4}"|format(core.code.n()) $>;  // positions in a block
  localparam integer STAGES     = <$ "{:>4}"|format(tree.stages) $>;  // stages of the tree
  localparam integer BLOCKS     = <$ "{:>4}"|format(core.code.blocks()) $>;  // blocks in a frame
  localparam integer BLOCK_BITS = <$ "{:>4}"|format(tree.block_bits) $>;  // bits of a block's number
  localparam integer WORD       = <$ "{:>4}"|format(tree.word) $>;  // LLRs that are written to the memory at once
  localparam integer LLR_BITS   = <$ "{:>4}"|format(core.format.llr_bits()) $>;  // bits of a channel LLR
  localparam integer BITS       = <$ "{:>4}"|format(tree.bits) $>;  // bits of the widest LLR in the tree
  localparam [0:0]   REVERSED   = 1'b<$ u8::from(tree.reversed.clone()) $>;  // a block is sent in bit-reversed order
<%- if core.code.crc().width() == 0 %>

  // No CRC: a polynomial of 0 lets every block pass.
<%- else %>
<% endif %>
  localparam integer        CRC_BITS       = <$ tree.crc_bits $>;
  localparam [CRC_BITS-1:0] CRC_POLYNOMIAL = <$ tree.crc_bits $>'h<$ "{:x}"|format(core.code.crc().polynomial()) $>;
  localparam [CRC_BITS-1:0] CRC_INIT       = <$ tree.crc_bits $>'h<$ "{:x}"|format(core.code.crc_init()) $>;

  // Bit i stands for position i. INFO marks those that are not frozen, and DATA leaves out the CRC.
  localparam [N-1:0] INFO   = <$ tree.info $>;
  localparam [N-1:0] DATA   = <$ tree.data $>;
  localparam [N-1:0] MUTUAL = <$ tree.mutual $>;

  wire [LLR_BITS*WORD-1:0] word;
  wire                     word_valid, word_ready, word_last, word_cut;
  wire                     frame_ready, frame_cut, read;
  wire [BLOCK_BITS-1:0]    read_block;
  wire [LLR_BITS*N-1:0]    llrs;
  wire [BLOCKS*N-1:0]      decided;  // the bit memories, block 0 lowest
  wire [BLOCKS-1:0]        passed;
  wire                     second_round, sharing_broken, result_valid, result_ready;

<% include "stream/word_input.v" %>

  pcm_llr_memory #(
    .N         (N),
    .WORD      (WORD),
    .BITS      (LLR_BITS),
    .BLOCK_BITS(BLOCK_BITS)
  ) u_llr_memory (
    .clk        (clk),
    .rst        (rst),
    .word       (word),
    .word_valid (word_valid),
    .word_ready (word_ready),
    .word_last  (word_last),
    .word_cut   (word_cut),
    .frame_ready(frame_ready),
    .frame_cut  (frame_cut),
    .frame_done (result_valid && result_ready),
    .read       (read),
    .read_block (read_block),
    .llrs       (llrs)
  );
