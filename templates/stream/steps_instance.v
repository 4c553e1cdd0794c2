<#- The wires and the instance of a program. It needs `steps` and `queue_places` in scope. #>  wire          step_valid, step_done;
<%- for field in steps.fields %>
  wire <$ field.range() $> step_<$ field.name $>;
<%- endfor %>
<%- if steps.mode_bits() > 0 %>
  wire          mode_ready;
<$ steps.queue(queue_places) $>
<%- endif %>

  pcm_<$ steps.name $> u_steps (
    .clk     (clk),
    .rst     (rst),
<%- if steps.mode_bits() > 0 %>
    .mode    (mode),
    .mode_valid(mode_valid),
    .mode_ready(mode_ready),
<%- endif %>
    .next    (step_done),
<%- for field in steps.fields %>
    .<$ "{:8}"|format(field.name) $>(step_<$ field.name $>),
<%- endfor %>
    .valid   (step_valid)
  );
