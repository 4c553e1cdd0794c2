<#- One block's leaf, and its way up the tree to the partial sums and the decided bits. #>
<%- let to_climb = stages.start_to(stages.climb.clone()) %>
<%- let climb_to_last = to_climb.on_to(stages.last.clone()) %>      wire [7:0] quick_8;

      pcm_fast_leaf #(
        .BITS      (BITS),
        .SLOTS     (SLOTS),
        .PAIR_STAGE(<$ stages.pair $>),
        .BIT_STAGE (<$ stages.bit $>)
      ) u_leaf (
        .clk       (clk),
        .llrs      (llrs_4),
        .signs_4   (stored_signs_4),
        .left_4    (left_4),
        .codeword_8(quick_8),
        .is_g      (leaf_g),
        .free      (leaf_free),
        .closes    (leaf_closes),
        .bit_llr   (bit_llrs[b*BITS +: BITS]),
        .decision  (decisions[b])
      );
<$- to_climb.carry("quick_8", 8) $>

      // The way up: a node's codeword is {right, left ^ right}, from those of its children.
      // quick_* equals codeword_* in the steps that pass no free node, and has a shorter path.
      wire [7:0] codeword_8 = <$ to_climb.of("quick_8") $>;
<%- for level in levels %>
<%- let size = level.size %>
<%- let parent = 2 * level.size %>
<%- let left = "left_{}"|format(size) %>

      pcm_fast_state #(
        .WIDTH      (<$ size $>),
        .SLOTS      (SLOTS),
        .READ_STAGE (0),
        .WRITE_STAGE(<$ stages.climb $>)
      ) u_<$ left $> (
        .clk  (clk),
        .write(closes_<$ size $>),
        .in   (closes_<$ parent $> ? <$ size $>'d0 : codeword_<$ size $>),
        .value(<$ left $>)
      );
<%- if level.is_forwarded() %>
<% if !loop.first %>
      wire [<$ size - 1 $>:0] quick_<$ size $> = {quick_<$ size / 2 $>, quick_<$ size / 2 $> ^ left_<$ size / 2 $>};
<%- endif %>
      assign sums_<$ size $> = <$ stages.early_closes(parent.clone()) $> ? <$ size $>'d0 : <$ stages.early_closes(size.clone()) $> ? quick_<$ size $> : <$ left $>;
<%- endif %>
<%- if level.is_cut || !loop.last %>
<$- to_climb.carry(left, size) $>
<%- endif %>
<%- if level.is_cut %>
<%- let stored_signs = "stored_signs_{}"|format(size) %>
<%- let is_stored = !self::is_pass(size.clone()) %>
<%- if is_stored %>
<$- to_climb.carry(stored_signs, 3 * size) $>
<%- endif %>

      wire [<$ parent - 1 $>:0] codeword_<$ parent $>;
      wire [<$ size - 1 $>:0] free_child_<$ size $> = codeword_<$ parent $>[<$ size $> +: <$ size $>];
<%- if loop.last %>
      wire [<$ size - 1 $>:0] unused_half = codeword_<$ parent $>[<$ size - 1 $>:0];
<%- endif %>

      pcm_fast_merge #(
        .SIZE(<$ size $>)
      ) u_merge_<$ size $> (
        .child   (codeword_<$ size $>),
        .left    (<$ to_climb.of(left) $>),
        .free    (free_<$ size $>),
        .signs   (<% if is_stored %><$ to_climb.of(stored_signs) $><% else %>signs_<$ size $><% endif %>),
        .codeword(codeword_<$ parent $>)
      );
<$- climb_to_last.carry("free_child_{}"|format(size), size) $>
<%- else if !loop.last %>

      wire [<$ parent - 1 $>:0] codeword_<$ parent $> = {codeword_<$ size $>, codeword_<$ size $> ^ <$ to_climb.of(left) $>};
<%- endif %>
<%- endfor %>
<$- climb_to_last.carry("codeword_8", 8) $>

      pcm_fast_bits u_bits (
        .clk         (clk),
        .step        (step),
<%- if stages.is_interleaved() %>
        .write_result(write_result),
        .read_result (read_result),
<%- endif %>
        .leaf_8      (<$ climb_to_last.of("codeword_8") $>),
<%- for level in levels %><% if level.is_cut %>
        .free_<$ "{:<7}"|format(level.size) $>(<$ climb_to_last.of("free_child_{}"|format(level.size)) $>),
<%- endif %><% endfor %>
        .bits        (decided[b*KEPT +: KEPT])
      );

      pcm_fast_crc u_crc (
<%- if stages.is_interleaved() %>
        .clk   (clk),
<%- endif %>
<%- if core.has_modes() %>
        .mode  (checked_mode),
<%- endif %>
        .bits  (decided[b*KEPT +: KEPT]),
        .passes(passed[b])
      );
