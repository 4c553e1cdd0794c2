// Lets cosim clock a core through a pipe. For each line of inputs it answers with the outputs that
// the rising edge samples, in hex and in the order of the ports.
`timescale 1ns / 1ps
`default_nettype none
module <$ name $>;
  localparam [31:0] STDIN = 32'h8000_0000;

  reg aclk;
<%- for port in design.ports %>
  <% if port.is_input %>reg <% else %>wire<% endif %> [<$ port.width - 1 $>:0] <$ port.name $>;
<%- endfor %>
  reg [8*4096-1:0] waveform;

  <$ design.top $> u_core (
    .aclk(aclk)
    <%- for port in design.ports %>,
    .<$ port.name $>(<$ port.name $>)
    <%- endfor %>
  );

  initial begin
    if ($value$plusargs("waveform=%s", waveform)) begin
      $dumpfile(waveform);
      $dumpvars(0, u_core);
    end
    while ($fscanf(STDIN, "<% for port in design.ports if port.is_input %> %h<% endfor %>"
           <%- for port in design.ports if port.is_input %>, <$ port.name $><% endfor %>) > 0) begin
      aclk = 1'b0;
      #5 $display("<$ marker $><% for port in design.ports if !port.is_input %> %h<% endfor %>"
           <%- for port in design.ports if !port.is_input %>, <$ port.name $><% endfor %>);
      $fflush;
      aclk = 1'b1;
      #5;
    end
    $finish;
  end
endmodule
`resetall
