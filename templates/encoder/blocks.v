<#- From `payload` to `u`. It needs `code` and `spread` in scope. #><% if !spread.mutual_terms.is_empty() %>
  // The mutual bits of the blocks that do not take theirs straight from the payload.
  wire [<$ code.mutual_positions().len() - 1 $>:0] shared = <$ spread.mutual_terms.join(" ^ ") $>;
<% endif %>
<%- for data in spread.blocks %>
  wire [<$ code.data_positions().len() - 1 $>:0] data_<$ loop.index0 $> = <$ data $>;

  pcm_<$ spread.block $> u_block_<$ loop.index0 $> (
    .data(data_<$ loop.index0 $>),
    .u   (u[<$ loop.index0 $>*N +: N])
  );
<% endfor %>
