<#- The choice of f or g among stored candidates. #>
<$- stored.registers() $>
<$- sums.registers() $>

      pcm_fast_select #(
        .COUNT(<$ lanes $>),
        .BITS (BITS)
      ) u_select_<$ name $> (
        .candidates(<$ stored $>),
        .is_g      (g_<$ name $>),
        .sums      (<$ sums $>),
<%- if let Some(received) = bypass %>
        .bypass    (from_channel),
        .other_llrs(<$ received $>),
<%- else %>
        .bypass    (1'b0),
        .other_llrs({BITS*<$ lanes $>{1'b0}}),
<%- endif %>
        .llrs      (<$ llrs $>)
      );
