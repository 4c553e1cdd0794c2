// The pruned SC tree of one code, laid out in full, and its CRC checks. It takes a frame in every
// cycle and never stops. Latency: <$ layout.cycles $> cycles.
//
// Signals and instances are named for the positions that they decode, such as 0_7:
//   f_, g_     a node's LLRs, in sign-magnitude bit planes; signs alone where no more is read
//   operands_  what a node's g needs, worked out before the partial sums are known
//   sums_      a node's codeword; if its left half is frozen, that of its right half, repeated
//   bits_      the decided bits u, and info_ those of them that carry information
// A suffix _c5 marks a copy that is delayed to cycle 5. The LLRs arrive in cycle 0.
`timescale 1ns / 1ps
`default_nettype none
module pcm_pipeline (
<%- let llr_bits = "[{}:0]"|format(core.code.frame_bits() * layout.input_planes - 1) %>
<%- let payload_bits = "[{}:0]"|format(core.code.payload_bits() - 1) %>
<%- let block_bits = "[{}:0]"|format(core.code.blocks() - 1) %>
  input  wire           clk,
  input  wire           rst,
  input  wire           start,    // llrs holds a frame
  input  wire <$ "{:9}"|format(llr_bits) $> llrs,
  output wire           busy,
  output wire           done,     // payload and passed hold a result
  output wire <$ "{:9}"|format(payload_bits) $> payload,
  output wire <$ "{:9}"|format(block_bits) $> passed    // each block's CRC
);
  localparam integer CYCLES = <$ layout.cycles $>;

  reg  [CYCLES:1] started;
  wire [CYCLES:0] occupied = {started, start};

  always @(posedge clk) begin
    started <= occupied[CYCLES-1:0];
    if (rst) started <= {CYCLES{1'b0}};
  end

  assign busy = |occupied;
  assign done = occupied[CYCLES];
<% for net in layout.nets %>
<%- if let Some(heading) = net.heading %>
  // <$ heading $>
<% endif %>
<%- match net.driver %>
<%- when Driver::Expression(expression) %>  wire [<$ net.width - 1 $>:0] <$ net.name $> = <$ expression $>;
<% when Driver::Instance(instance) %>  wire [<$ net.width - 1 $>:0] <$ net.name $>;
  pcm_<$ instance.module $>
<%- for (name, value) in instance.parameters %><% if loop.first %> #(<% endif %>.<$ name $>(<$ value $>)<% if loop.last %>)<% else %>, <% endif %><% endfor %> u_<$ net.name $>
    (<% for (port, value) in instance.inputs %>.<$ port $>(<$ value $>), <% endfor %>.<$ instance.output $>(<$ net.name $>));
<% endmatch %>
<%- endfor %>
  assign payload = <$ layout.payload $>;
  assign passed  = <$ layout.passed $>;
endmodule
`default_nettype wire
`resetall
