<#- One block's way down the tree: the top, which all large nodes share, and then a tier for every two levels. #>      // The top of the tree takes 2*PES LLRs a step from the channel<% if selection.is_some() %> or from its memory<% endif %>. The PEs go
      // down one level, and the lookahead prepares both children on the next.
      wire [BITS*2*PES-1:0]   received = channel[b*BITS*2*PES +: BITS*2*PES];
      wire [BITS*2*PES-1:0]   operands;
      wire [BITS*PES-1:0]     halved;
      wire [3*PES-1:0]        <$ pass.signs $>;
      wire [3*BITS*PES/2-1:0] candidates;
<%- for pick in picks %>
      wire [<$ pick.lanes - 1 $>:0] word_of_<$ pick.size $>;
<%- endfor %>
      wire [PES-1:0] halved_sums = <$ halved_sums $>;
<$- received.registers() $>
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
<%- if let Some(selection) = selection %>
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
        .write_address(<$ self.memory_address("write_address") $>),
        .in           (candidates),
        .read_address (<$ self.memory_address("read_address") $>),
        .out          (recalled)
      );
<$- selection $>
<%- else %>
      assign operands = <$ received $>;
<%- endif %>
<$- pass $>
<%- for tier in tiers %>
<$- tier $>
<%- endfor %>
