// The low-latency interleaved (LLI) decoder of Zhou et al., "Polar Codes with Memory": Block Even
// follows Block Odd through one SC tree, a cycle behind. If just one fails, a second round resumes
// at the first mutual bit on which they differed.
// Decoding a frame takes <$ timing.decode $> cycles, or up to <$ timing.worst_decode $> with a second round.
//
<% include "stream/decoder_header.v" %>

<% include "tree/front.v" %>

  localparam integer FEEDBACK_BITS = N / 2 + STAGES - 2;  // bits in the state of pcm_feedback

  wire              start, may_start, differed;
  wire [STAGES-2:0] first_position;
  wire [1:0]        crc_passes, retried;
  wire [2*BITS-1:0] f, g;

  // Block Even's schedule is Block Odd's, a cycle later.
  wire [STAGES:1]   odd_active;
  wire [STAGES-2:0] odd_position;
  wire [STAGES-1:1] odd_consumed;
  wire              odd_ending, odd_restore;
  reg  [STAGES:1]   even_active;
  reg  [STAGES-2:0] even_position;
  reg  [STAGES-1:1] even_consumed;
  reg               even_restore;

  always @(posedge clk) begin
    even_active   <= odd_active;
    even_position <= odd_position;
    even_consumed <= odd_consumed;
    even_restore  <= odd_restore;
  end

  wire [STAGES-1:1] load = odd_active[STAGES-1:1] | even_active[STAGES-1:1];

  assign read           = may_start || odd_active[1];
  assign read_block     = odd_active[1];
  assign second_round   = |retried;
  assign sharing_broken = |((decided[0 +: N] ^ decided[N +: N]) & MUTUAL);

  pcm_schedule #(
    .STAGES (STAGES),
    .RESUMES(1'b1)
  ) u_schedule (
    .clk           (clk),
    .rst           (rst),
    .start         (start),
    .may_start     (may_start),
    .first_position(first_position),
    .active        (odd_active),
    .position      (odd_position),
    .ending        (odd_ending),
    .restore       (odd_restore),
    .consumed      (odd_consumed)
  );
<%- for (block, side) in ["odd", "even"].iter().enumerate() %>

  // Block <$ side|capitalize $>: its own last stage, partial sums, CRC check, bit memory and breakpoint memory.
  wire [1:0]               <$ side $>_bits, <$ side $>_pair, <$ side $>_pair_is_info, <% if loop.first %>unused_<% endif %><$ side $>_pair_is_mutual;
  wire [N/2-1:0]           unused_<$ side $>_halves, <$ side $>_next_halves;
  wire                     <$ side $>_sums_valid;
  reg                      <$ side $>_pair_valid;
  wire [FEEDBACK_BITS-1:0] <$ side $>_feedback, <$ side $>_saved_feedback;
  wire [CRC_BITS-1:0]      <$ side $>_remainder, <$ side $>_saved_remainder;
  reg  [STAGES-2:0]        <$ side $>_pair_position;

  always @(posedge clk) begin
    <$ side $>_pair_valid    <= <$ side $>_active[STAGES];
    <$ side $>_pair_position <= <$ side $>_position;
  end

  pcm_decision #(
    .N     (N),
    .BITS  (BITS),
    .INFO  (INFO),
    .MUTUAL(MUTUAL)
  ) u_<$ side $>_decision (
    .clk           (clk),
    .active        (<$ side $>_active[STAGES]),
    .position      (<$ side $>_position),
    .f             (f),
    .g             (g),
    .second_round  (retried[<$ block $>]),
    .mutual_bits   (decided[<% if loop.first %>N<% else %>0<% endif %> +: N]),
    .bits          (<$ side $>_bits),
    .pair          (<$ side $>_pair),
    .pair_is_info  (<$ side $>_pair_is_info),
    .pair_is_mutual(<% if loop.first %>unused_<% endif %><$ side $>_pair_is_mutual)
  );

  pcm_feedback #(
    .N(N)
  ) u_<$ side $>_feedback (
    .clk        (clk),
    .decide     (<$ side $>_active[STAGES]),
    .position   (<$ side $>_position[STAGES-3:0]),
    .bits       (<$ side $>_bits),
    .halves     (unused_<$ side $>_halves),
    .next_halves(<$ side $>_next_halves),
    .sums_valid (<$ side $>_sums_valid),
    .state      (<$ side $>_feedback),
    .restore    (<$ side $>_restore),
    .saved_state(<$ side $>_saved_feedback)
  );

  pcm_crc_check #(
    .WIDTH     (CRC_BITS),
    .POLYNOMIAL(CRC_POLYNOMIAL),
    .INIT      (CRC_INIT)
  ) u_<$ side $>_crc (
    .clk            (clk),
    .start          (<$ side $>_active[1]),
    .pair           (<$ side $>_pair),
    .pair_is_info   (<$ side $>_pair_is_info),
    .remainder      (<$ side $>_remainder),
    .passes         (crc_passes[<$ block $>]),
    .restore        (<$ side $>_restore),
    .saved_remainder(<$ side $>_saved_remainder)
  );

  pcm_bit_memory #(
    .N   (N),
    .DATA(DATA)
  ) u_<$ side $>_bit_memory (
    .clk     (clk),
    .write   (<$ side $>_pair_valid),
    .position(<$ side $>_pair_position),
    .pair    (<$ side $>_pair),
    .bits    (decided[<% if loop.first %>0<% else %>N<% endif %> +: N])
  );

  pcm_breakpoint_memory #(
    .STAGES(STAGES),
    .WIDTH (CRC_BITS + FEEDBACK_BITS)
  ) u_<$ side $>_breakpoint (
    .clk        (clk),
    .stage      (<$ side $>_consumed),
    .save       (<$ side $>_sums_valid && !differed),
    .state      ({<$ side $>_remainder, <$ side $>_feedback}),
    .saved_state({<$ side $>_saved_remainder, <$ side $>_saved_feedback})
  );
<%- endfor %>

  // The shared tree reads the partial sums of one block at a time. In its last stage the blocks
  // take turns, and in the stages above they never need sums in the same cycle. The choice is made
  // a cycle ahead, which keeps it off the path through the PEs.
  reg [N/2-1:0] halves;
  reg [1:0]     last_sums;

  always @(posedge clk) begin
    halves    <= odd_restore || odd_active[STAGES] ? odd_next_halves : even_next_halves;
    last_sums <= odd_restore || (odd_active[STAGES] && !odd_position[0])
               ? odd_next_halves[N/2-1 -: 2] : even_next_halves[N/2-1 -: 2];
  end

  pcm_pe_tree #(
    .N          (N),
    .LLR_BITS   (LLR_BITS),
    .BITS       (BITS),
    .REVERSED   (REVERSED),
    .INTERLEAVED(1'b1)
  ) u_tree (
    .clk      (clk),
    .llrs     (llrs),
    .load     (load),
    .advance  (odd_consumed),
    .path     (odd_position[STAGES-2:1]),
    .halves   (halves),
    .last_sums(last_sums),
    .f        (f),
    .g        (g)
  );

  pcm_lli_control #(
    .STAGES(STAGES)
  ) u_control (
    .clk                (clk),
    .rst                (rst),
    .frame_ready        (frame_ready),
    .start              (start),
    .may_start          (may_start),
    .first_position     (first_position),
    .odd_ending         (odd_ending),
    .odd_pair           (odd_pair),
    .even_deciding      (even_active[STAGES]),
    .even_position      (even_position),
    .even_pair          (even_pair),
    .even_pair_is_mutual(even_pair_is_mutual),
    .crc_passes         (crc_passes),
    .differed           (differed),
    .passed             (passed),
    .retried            (retried),
    .result_valid       (result_valid),
    .result_ready       (result_ready),
    .busy               (busy),
    .done               (done)
  );

<% include "tree/back.v" %>
