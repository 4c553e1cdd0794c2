<#- One block's way down the tree, from the channel to the leaf. #>      // The top of the tree takes 2*PES LLRs a step from the channel<% if !layout.memory_levels().is_empty() %> or from its memory<% endif %>. The PEs go
      // down one level, and the lookahead prepares both children on the next.
      wire [BITS*2*PES-1:0]   operands;
      wire [BITS*PES-1:0]     halved;
      wire [3*PES-1:0]        <% if !tiers[0].keeps_signs %>unused_<% endif %>operand_signs;
      wire [3*BITS*PES/2-1:0] candidates;
<%- for pick in picks %>
      wire [<$ pick.lanes - 1 $>:0] word_of_<$ pick.size $>;
<%- endfor %>
<% for pick in picks %>
      pcm_fast_pick #(
        .LANES(<$ pick.lanes $>),
        .WORDS(<$ pick.size / pick.lanes $>),
        .GROUP(<$ layout.group() $>)
      ) u_pick_<$ pick.size $> (
        .sums (<$ pick.sums $>),
        .index(word_index[<$ (pick.size / pick.lanes).ilog2() - 1 $>:0]),
        .word (word_of_<$ pick.size $>)
      );
<% endfor %>
<%- if layout.memory_levels().is_empty() %>
      assign operands = channel[b*BITS*2*PES +: BITS*2*PES];
<%- else %>
      wire [3*BITS*2*PES-1:0] recalled;

      pcm_fast_store #(
        .PLANES      (3 * BITS),
        .LANES       (PES / 2),
        .BANKS       (4),
        .GROUP       (<$ layout.group() $>),
        .DEPTH       (<$ layout.memory_depth() $>),
        .ADDRESS_BITS(<$ layout.memory_address_bits() $>)
      ) u_memory (
        .clk          (clk),
        .write        (write_memory),
        .write_address(<% if layout.memory_depth() > 1 %>write_address<% else %>1'b0<% endif %>),
        .in           (candidates),
        .read_address (<% if layout.memory_depth() > 1 %>read_address<% else %>1'b0<% endif %>),
        .out          (recalled)
      );

      pcm_fast_select #(
        .COUNT(2 * PES),
        .BITS (BITS)
      ) u_select_operands (
        .candidates(recalled),
        .is_g      (g_operands),
        .sums      (<$ operand_sums $>),
        .bypass    (from_channel),
        .other_llrs(channel[b*BITS*2*PES +: BITS*2*PES]),
        .llrs      (operands)
      );
<%- endif %>

      pcm_fast_pe #(
        .COUNT(PES),
        .BITS (BITS)
      ) u_pes (
        .llrs  (operands),
        .is_g  (g_halved),
        .sums  (<$ halved_sums $>),
        .result(halved),
        .signs (<% if !tiers[0].keeps_signs %>unused_<% endif %>operand_signs)
      );

      pcm_fast_lookahead #(
        .COUNT(PES / 2),
        .BITS (BITS)
      ) u_lookahead (
        .llrs      (halved),
        .candidates(candidates)
      );
<%- for tier in tiers %>
<%- let size = tier.size %>
<%- let half = 2 * tier.size %>

<%- if !loop.first %>

      // From a node of <$ 2 * half $> to a child of <$ half $>. The lookahead prepares both children of that one.
      wire [BITS*<$ half $>-1:0] llrs_<$ half $>;
      wire [3*<$ half $>-1:0] <% if !tier.keeps_signs %>unused_<% endif %>signs_now_<$ half $>;
      wire [3*BITS*<$ size $>-1:0] candidates_<$ size $>;

      pcm_fast_pe #(
        .COUNT(<$ half $>),
        .BITS (BITS)
      ) u_pes_<$ half $> (
        .llrs  (llrs_<$ 2 * half $>),
        .is_g  (g_<$ half $>),
        .sums  (<$ self::sums_name(half.clone()) $>),
        .result(llrs_<$ half $>),
        .signs (<% if !tier.keeps_signs %>unused_<% endif %>signs_now_<$ half $>)
      );

      pcm_fast_lookahead #(
        .COUNT(<$ size $>),
        .BITS (BITS)
      ) u_lookahead_<$ size $> (
        .llrs      (llrs_<$ half $>),
        .candidates(candidates_<$ size $>)
      );
<%- endif %>
<%- if tier.keeps_signs %>

      // These decide a free right child of <$ half $> on the way up.
      reg [3*<$ half $>-1:0] signs_<$ half $>;
      always @(posedge clk) if (write_<$ size $>) signs_<$ half $> <= <% if loop.first %>operand_signs<% else %>signs_now_<$ half $><% endif %>;
<%- endif %>

      // The lookahead is kept until both children of <$ size $> have been read from it.
      wire [3*BITS*<$ size $>-1:0] stored_<$ size $>;
      wire [BITS*<$ size $>-1:0] llrs_<$ size $>;
<%- if tier.size == 4 || self.is_cut(size.clone()) %>
      wire [3*<$ size $>-1:0] signs_<$ size $> = stored_<$ size $>[3*BITS*<$ size $>-1 -: 3*<$ size $>];
<%- endif %>

      pcm_fast_store #(
        .PLANES      (3 * BITS),
        .LANES       (<$ size / tier.banks $>),
        .BANKS       (<$ tier.banks $>),
        .GROUP       (<% if tier.banks > 1 %><$ layout.group() $><% else %><$ size $><% endif %>),
        .DEPTH       (1),
        .ADDRESS_BITS(1)
      ) u_store_<$ size $> (
        .clk          (clk),
        .write        (write_<$ size $>),
        .write_address(1'b0),
        .in           (candidates<% if !loop.first %>_<$ size $><% endif %>),
        .read_address (1'b0),
        .out          (stored_<$ size $>)
      );

      pcm_fast_select #(
        .COUNT(<$ size $>),
        .BITS (BITS)
      ) u_select_<$ size $> (
        .candidates(stored_<$ size $>),
        .is_g      (g_<$ size $>),
        .sums      (<$ self::sums_name(size.clone()) $>),
        .bypass    (1'b0),
        .other_llrs({BITS*<$ size $>{1'b0}}),
        .llrs      (llrs_<$ size $>)
      );
<%- endfor %>
