<#- Two levels of the tree: a pass, the store that it fills, and the selection from that store. #>
<%- let child = 2 * size %>
<%- if let Some(pass) = pass %>

      // From a node of <$ 2 * child $> to a child of <$ child $>. The lookahead prepares both children of that one.
      wire [BITS*<$ child $>-1:0] <$ pass.results.name $>;
      wire [3*<$ child $>-1:0] <$ pass.signs $>;
      wire [3*BITS*<$ size $>-1:0] <$ candidates $>;
<$- pass $>
<%- endif %>
<%- if let Some(signs) = signs %>

      // These decide a free right child of <$ child $> on the way up.
      wire [3*<$ child $>-1:0] signs_<$ child $>;
<$- signs.registers() $>

      pcm_fast_state #(
        .WIDTH      (3 * <$ child $>),
        .SLOTS      (SLOTS),
        .READ_STAGE (<$ climb $>),
        .WRITE_STAGE(SLOTS - 1)
      ) u_signs_<$ child $> (
        .clk  (clk),
        .write(write_<$ size $>),
        .in   (<$ signs $>),
        .value(signs_<$ child $>)
      );
<%- endif %>

      // The lookahead is kept until both children of <$ size $> have been read from it.
      wire [3*BITS*<$ size $>-1:0] stored_<$ size $>;
      wire [BITS*<$ size $>-1:0] llrs_<$ size $>;
<%- if shows_signs %>
      wire [3*<$ size $>-1:0] stored_signs_<$ size $> = stored_<$ size $>[3*BITS*<$ size $>-1 -: 3*<$ size $>];
<%- endif %>
<% if size == 4 %>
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
        .LANES       (<$ size / banks $>),
        .BANKS       (<$ banks $>),
        .GROUP       (<$ group $>),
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
        .out          (stored_<$ size $>)
      );
<%- endif %>
<$- selection $>
