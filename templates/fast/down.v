<#- One block's way down the tree, from the channel to the leaf. #>
<%- let to_select = stages.start_to(stages.select.clone()) %>
<%- let to_pe = stages.start_to(stages.pe.clone()) %>
<%- let select_to_pe = to_select.on_to(stages.pe.clone()) %>
<%- let pe_to_last = to_pe.on_to(stages.last.clone()) %>      // The top of the tree takes 2*PES LLRs a step from the channel<% if !layout.memory_levels().is_empty() %> or from its memory<% endif %>. The PEs go
      // down one level, and the lookahead prepares both children on the next.
      wire [BITS*2*PES-1:0]   received = channel[b*BITS*2*PES +: BITS*2*PES];
      wire [BITS*2*PES-1:0]   operands;
      wire [BITS*PES-1:0]     halved;
      wire [3*PES-1:0]        <% if !tiers[0].keeps_signs %>unused_<% endif %>operand_signs;
      wire [3*BITS*PES/2-1:0] candidates;
<%- for pick in picks %>
      wire [<$ pick.lanes - 1 $>:0] word_of_<$ pick.size $>;
<%- endfor %>
      wire [PES-1:0] halved_sums = <$ halved_sums $>;
<$- to_select.carry("received", "BITS*2*PES") $>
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
      assign operands = <$ to_select.of("received") $>;
<%- else %>
      wire [3*BITS*2*PES-1:0] recalled;
      wire [2*PES-1:0]        operand_sums = <$ operand_sums $>;

      pcm_fast_store #(
        .PLANES      (3 * BITS),
        .LANES       (PES / 2),
        .BANKS       (4),
        .GROUP       (<$ layout.group() $>),
        .DEPTH       (<$ layout.memory_depth() $>),
        .ADDRESS_BITS(<$ layout.memory_address_bits() $>),
        .SLOTS       (SLOTS)
      ) u_memory (
        .clk          (clk),
        .next_slots   (next_slots),
        .write        (write_memory),
        .write_address(<% if layout.memory_depth() > 1 %>write_address<% else %>1'b0<% endif %>),
        .in           (candidates),
        .read_address (<% if layout.memory_depth() > 1 %>read_address<% else %>1'b0<% endif %>),
        .out          (recalled)
      );
<$- to_select.carry("recalled", "3*BITS*2*PES") $>
<$- to_select.carry("operand_sums", "2*PES") $>

      pcm_fast_select #(
        .COUNT(2 * PES),
        .BITS (BITS)
      ) u_select_operands (
        .candidates(<$ to_select.of("recalled") $>),
        .is_g      (g_operands),
        .sums      (<$ to_select.of("operand_sums") $>),
        .bypass    (from_channel),
        .other_llrs(<$ to_select.of("received") $>),
        .llrs      (operands)
      );
<%- endif %>
<$- select_to_pe.carry("operands", "BITS*2*PES") $>
<$- to_pe.carry("halved_sums", "PES") $>

      pcm_fast_pe #(
        .COUNT(PES),
        .BITS (BITS)
      ) u_pes (
        .llrs  (<$ select_to_pe.of("operands") $>),
        .is_g  (g_halved),
        .sums  (<$ to_pe.of("halved_sums") $>),
        .result(halved),
        .signs (<% if !tiers[0].keeps_signs %>unused_<% endif %>operand_signs)
      );
<$- pe_to_last.carry("halved", "BITS*PES") $>

      pcm_fast_lookahead #(
        .COUNT(PES / 2),
        .BITS (BITS)
      ) u_lookahead (
        .llrs      (<$ pe_to_last.of("halved") $>),
        .candidates(candidates)
      );
<%- for tier in tiers %>
<%- let size = tier.size %>
<%- let half = 2 * tier.size %>
<%- let candidates = self::candidates_name(size.clone(), *loop.first) %>

<%- if !loop.first %>
<%- let operands = "llrs_{}"|format(2 * half) %>
<%- let results = "llrs_{}"|format(half) %>
<%- let sums = self::sums_name(half.clone()) %>

      // From a node of <$ 2 * half $> to a child of <$ half $>. The lookahead prepares both children of that one.
      wire [BITS*<$ half $>-1:0] <$ results $>;
      wire [3*<$ half $>-1:0] <% if !tier.keeps_signs %>unused_<% endif %>signs_now_<$ half $>;
      wire [3*BITS*<$ size $>-1:0] <$ candidates $>;
<$- select_to_pe.carry(operands, "BITS*{}"|format(2 * half)) $>
<$- to_pe.carry(sums, half) $>

      pcm_fast_pe #(
        .COUNT(<$ half $>),
        .BITS (BITS)
      ) u_pes_<$ half $> (
        .llrs  (<$ select_to_pe.of(operands) $>),
        .is_g  (g_<$ half $>),
        .sums  (<$ to_pe.of(sums) $>),
        .result(<$ results $>),
        .signs (<% if !tier.keeps_signs %>unused_<% endif %>signs_now_<$ half $>)
      );
<$- pe_to_last.carry(results, "BITS*{}"|format(half)) $>

      pcm_fast_lookahead #(
        .COUNT(<$ size $>),
        .BITS (BITS)
      ) u_lookahead_<$ size $> (
        .llrs      (<$ pe_to_last.of(results) $>),
        .candidates(<$ candidates $>)
      );
<%- endif %>
<%- if tier.keeps_signs %>
<%- let signs = self::signs_name(half.clone(), *loop.first) %>

      // These decide a free right child of <$ half $> on the way up.
      wire [3*<$ half $>-1:0] signs_<$ half $>;
<$- pe_to_last.carry(signs, 3 * half) $>

      pcm_fast_state #(
        .WIDTH      (3 * <$ half $>),
        .SLOTS      (SLOTS),
        .READ_STAGE (<$ stages.climb $>),
        .WRITE_STAGE(SLOTS - 1)
      ) u_signs_<$ half $> (
        .clk  (clk),
        .write(write_<$ size $>),
        .in   (<$ pe_to_last.of(signs) $>),
        .value(signs_<$ half $>)
      );
<%- endif %>
<%- let stored = "stored_{}"|format(size) %>
<%- let sums = self::sums_name(size.clone()) %>
<%- let to_this_select = stages.start_to(stages.select_of(size.clone())) %>

      // The lookahead is kept until both children of <$ size $> have been read from it.
      wire [3*BITS*<$ size $>-1:0] <$ stored $>;
      wire [BITS*<$ size $>-1:0] llrs_<$ size $>;
<%- if tier.size == 4 || self.is_cut(size.clone()) %>
      wire [3*<$ size $>-1:0] stored_signs_<$ size $> = <$ stored $>[3*BITS*<$ size $>-1 -: 3*<$ size $>];
<%- endif %>
<% if tier.size == 4 %>
      pcm_fast_state #(
        .WIDTH      (3 * BITS * 4),
        .SLOTS      (SLOTS),
        .READ_STAGE (0),
        .WRITE_STAGE(SLOTS - 1)
      ) u_store_4 (
        .clk  (clk),
        .write(write_4),
        .in   (<$ candidates $>),
        .value(stored_4)
      );
<%- else %>
      pcm_fast_store #(
        .PLANES      (3 * BITS),
        .LANES       (<$ size / tier.banks $>),
        .BANKS       (<$ tier.banks $>),
        .GROUP       (<% if tier.banks > 1 %><$ layout.group() $><% else %><$ size $><% endif %>),
        .DEPTH       (1),
        .ADDRESS_BITS(1),
        .SLOTS       (SLOTS)
      ) u_store_<$ size $> (
        .clk          (clk),
        .next_slots   (next_slots),
        .write        (write_<$ size $>),
        .write_address(1'b0),
        .in           (<$ candidates $>),
        .read_address (1'b0),
        .out          (<$ stored $>)
      );
<%- endif %>
<$- to_this_select.carry(stored, "3*BITS*{}"|format(size)) $>
<$- to_this_select.carry(sums, size) $>

      pcm_fast_select #(
        .COUNT(<$ size $>),
        .BITS (BITS)
      ) u_select_<$ size $> (
        .candidates(<$ to_this_select.of(stored) $>),
        .is_g      (g_<$ size $>),
        .sums      (<$ to_this_select.of(sums) $>),
        .bypass    (1'b0),
        .other_llrs({BITS*<$ size $>{1'b0}}),
        .llrs      (llrs_<$ size $>)
      );
<%- endfor %>
