// The in-serial (IS) decoder of Zhou et al., "Polar Codes with Memory": one SC tree decodes the
// blocks in turn, and decodes a failed block again with the mutual bits of those that passed.
// Decoding a frame takes <$ timing.decode $> cycles, or up to <$ timing.worst_decode $> with a second round.
//
<% include "stream/decoder_header.v" %>

<% include "tree/front.v" %>

  localparam [0:0] DIRECT = 1'b<$ u8::from(direct.clone()) $>;  // all blocks carry the same mutual bits; otherwise their xor is 0

  wire              start, ending, crc_passes;
  wire [STAGES:1]   active;
  wire [STAGES-2:0] position;
  wire [N/2-1:0]    halves;
  wire [2*BITS-1:0] f, g;
  wire [1:0]        bits, pair, pair_is_info;
  reg  [STAGES-2:0] pair_position;
  wire [BLOCKS-1:0] pair_block, donors;
  wire [N-1:0]      mutual_bits;

  // The modules are shared with the interleaved (LLI) decoder, which alone needs these outputs.
  wire                  unused_restore, unused_sums_valid;
  wire [STAGES-1:1]     unused_consumed;
  wire [1:0]            unused_pair_is_mutual;
  wire [N/2-1:0]        unused_next_halves;
  wire [N/2+STAGES-3:0] unused_feedback_state;
  wire [CRC_BITS-1:0]   unused_remainder;

  assign read = start;

  always @(posedge clk) pair_position <= position;

  pcm_is_control #(
    .BLOCKS    (BLOCKS),
    .BLOCK_BITS(BLOCK_BITS),
    .DIRECT    (DIRECT),
    .HAS_MUTUAL(|MUTUAL)
  ) u_control (
    .clk         (clk),
    .rst         (rst),
    .frame_ready (frame_ready),
    .start       (start),
    .block       (read_block),
    .pair_block  (pair_block),
    .deciding    (active[STAGES]),
    .ending      (ending),
    .crc_passes  (crc_passes),
    .passed      (passed),
    .second_round(second_round),
    .donors      (donors),
    .result_valid(result_valid),
    .result_ready(result_ready),
    .busy        (busy),
    .done        (done)
  );

  pcm_schedule #(
    .STAGES (STAGES),
    .RESUMES(1'b0)
  ) u_schedule (
    .clk           (clk),
    .rst           (rst),
    .start         (start),
    .may_start     (start),
    .first_position({(STAGES-1){1'b0}}),
    .active        (active),
    .position      (position),
    .ending        (ending),
    .restore       (unused_restore),
    .consumed      (unused_consumed)
  );

  pcm_pe_tree #(
    .N          (N),
    .LLR_BITS   (LLR_BITS),
    .BITS       (BITS),
    .REVERSED   (REVERSED),
    .INTERLEAVED(1'b0)
  ) u_tree (
    .clk      (clk),
    .llrs     (llrs),
    .load     (active[STAGES-1:1]),
    .advance  ({(STAGES-1){1'b0}}),
    .path     (position[STAGES-2:1]),
    .halves   (halves),
    .last_sums(halves[N/2-1 -: 2]),
    .f        (f),
    .g        (g)
  );

  pcm_decision #(
    .N     (N),
    .BITS  (BITS),
    .INFO  (INFO),
    .MUTUAL(MUTUAL)
  ) u_decision (
    .clk           (clk),
    .active        (active[STAGES]),
    .position      (position),
    .f             (f),
    .g             (g),
    .second_round  (second_round),
    .mutual_bits   (mutual_bits),
    .bits          (bits),
    .pair          (pair),
    .pair_is_info  (pair_is_info),
    .pair_is_mutual(unused_pair_is_mutual)
  );

  pcm_feedback #(
    .N(N)
  ) u_feedback (
    .clk        (clk),
    .decide     (active[STAGES]),
    .position   (position[STAGES-3:0]),
    .bits       (bits),
    .halves     (halves),
    .next_halves(unused_next_halves),
    .sums_valid (unused_sums_valid),
    .state      (unused_feedback_state),
    .restore    (1'b0),
    .saved_state({(N/2+STAGES-2){1'b0}})
  );

  pcm_crc_check #(
    .WIDTH     (CRC_BITS),
    .POLYNOMIAL(CRC_POLYNOMIAL),
    .INIT      (CRC_INIT)
  ) u_crc (
    .clk            (clk),
    .start          (active[1]),
    .pair           (pair),
    .pair_is_info   (pair_is_info),
    .remainder      (unused_remainder),
    .passes         (crc_passes),
    .restore        (1'b0),
    .saved_remainder({CRC_BITS{1'b0}})
  );

  genvar b;
  generate
    for (b = 0; b < BLOCKS; b = b + 1) begin : gen_block
      pcm_bit_memory #(
        .N   (N),
        .DATA(DATA)
      ) u_bit_memory (
        .clk     (clk),
        .write   (pair_block[b]),
        .position(pair_position),
        .pair    (pair),
        .bits    (decided[b*N +: N])
      );
    end
  endgenerate

  pcm_sharing #(
    .N     (N),
    .BLOCKS(BLOCKS),
    .DIRECT(DIRECT),
    .MUTUAL(MUTUAL)
  ) u_sharing (
    .bits   (decided),
    .donors (donors),
    .donated(mutual_bits),
    .broken (sharing_broken)
  );

<% include "tree/back.v" %>
