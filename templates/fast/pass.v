<#- PEs and their lookahead. Each `registers()` is empty unless its signal crosses into a later stage. #>
<$- operands.registers() $>
<$- sums.registers() $>

      pcm_fast_pe #(
        .COUNT(<$ lanes[0] $>),
        .BITS (BITS)
      ) u_pes<$ suffixes[0] $> (
        .llrs  (<$ operands $>),
        .is_g  (<$ is_g $>),
        .sums  (<$ sums $>),
        .result(<$ results.name $>),
        .signs (<$ signs $>)
      );
<$- results.registers() $>

      pcm_fast_lookahead #(
        .COUNT(<$ lanes[1] $>),
        .BITS (BITS)
      ) u_lookahead<$ suffixes[1] $> (
        .llrs      (<$ results $>),
        .candidates(<$ candidates $>)
      );
