<#- One block's leaf, and its way up the tree to the partial sums and the decided bits. #>      wire [7:0] codeword_8;

      pcm_fast_leaf #(
        .BITS(BITS)
      ) u_leaf (
        .clk       (clk),
        .llrs      (llrs_4),
        .signs_4   (signs_4),
        .is_g      (leaf_g),
        .free      (leaf_free),
        .closes    (leaf_closes),
        .bit_llr   (bit_llrs[b*BITS +: BITS]),
        .decision  (decisions[b]),
        .left_4    (left_4),
        .codeword_8(codeword_8)
      );

      // The way up: a node's codeword is {right, left ^ right}, from those of its children.
      // quick_* equals codeword_* in the steps that pass no free node, and has a shorter path.
<%- for level in levels %>
<%- let size = level.size %>
<%- let parent = 2 * level.size %>
<%- let next = "closes_{}"|format(parent) %>
<%- if !loop.first %>
<% endif %>
      always @(posedge clk) if (closes_<$ size $>) left_<$ size $> <= <$ next $> ? <$ size $>'d0 : codeword_<$ size $>;
<%- if level.is_forwarded() %>
      wire [<$ size - 1 $>:0] quick_<$ size $> = <% if loop.first %>codeword_8<% else %>{quick_<$ size / 2 $>, quick_<$ size / 2 $> ^ left_<$ size / 2 $>}<% endif %>;
      assign sums_<$ size $> = <$ next $> ? <$ size $>'d0 : closes_<$ size $> ? quick_<$ size $> : left_<$ size $>;
<%- endif %>
<%- if level.is_cut %>
      wire [<$ parent - 1 $>:0] codeword_<$ parent $>;
<%- if loop.last %>
      wire [<$ size - 1 $>:0] unused_half = codeword_<$ parent $>[<$ size - 1 $>:0];
<%- endif %>

      pcm_fast_merge #(
        .SIZE(<$ size $>)
      ) u_merge_<$ size $> (
        .child   (codeword_<$ size $>),
        .left    (left_<$ size $>),
        .free    (free_<$ size $>),
        .signs   (signs_<$ size $>),
        .codeword(codeword_<$ parent $>)
      );
<%- else if !loop.last %>
      wire [<$ parent - 1 $>:0] codeword_<$ parent $> = {codeword_<$ size $>, codeword_<$ size $> ^ left_<$ size $>};
<%- endif %>
<%- endfor %>

      pcm_fast_bits u_bits (
        .clk      (clk),
        .step     (step),
        .leaf_8   (codeword_8),
<%- for level in levels %><% if level.is_cut %>
        .free_<$ "{:<4}"|format(level.size) $>(codeword_<$ 2 * level.size $>[<$ level.size $> +: <$ level.size $>]),
<%- endif %><% endfor %>
        .bits     (decided[b*KEPT +: KEPT])
      );

      pcm_fast_crc u_crc (
        .bits  (decided[b*KEPT +: KEPT]),
        .passes(passed[b])
      );
