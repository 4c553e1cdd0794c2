<#- A case statement is a ROM to every tool, and needs no `initial` block. #>  always @(posedge clk) <% if let Some(enable) = enable %>if (<$ enable $>) <% endif %>begin
<%- if is_logic %>
    (* rom_style = "logic" *)
<%- endif %>
    case (<$ address $>)
<%- for row in rows %>
      <$ self.label(row) $> <$ value $> <= <$ row.value $>;<% if !row.comment.is_empty() %>  // <$ row.comment $><% endif %>
<%- endfor %>
    endcase
  end
