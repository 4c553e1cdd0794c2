<#- The partial sums of one block, which the way down reads and the way up writes. #>      // left_*: the codeword of a finished left child, and 0 at any other time.
      // sums_*: the same, a cycle sooner, for the g that follows at once.
      wire [3:0] left_4;
<%- for level in levels %>
      reg  [<$ level.size - 1 $>:0] left_<$ level.size $>;
<%- if level.is_forwarded() %>
      wire [<$ level.size - 1 $>:0] sums_<$ level.size $>;
<%- endif %>
<%- endfor %>
