<#- The partial sums of one block, which the way down reads and the way up writes. #>      // The partial sums. left_* is the codeword of a finished left child, and 0 at any other time.
      // sums_* is the same a step sooner, for a g that follows at once.
      wire [3:0] left_4;
<%- for level in levels %>
      wire [<$ level.size - 1 $>:0] left_<$ level.size $>;
<%- if level.is_forwarded() %>
      wire [<$ level.size - 1 $>:0] sums_<$ level.size $>;
<%- endif %>
<%- endfor %>
