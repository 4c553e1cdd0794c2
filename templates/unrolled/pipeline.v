// The successive-cancellation tree of one code, with logic of its own for every node that is not
// frozen, and the CRC checks. It takes a frame in every cycle and never stops. Latency: <$ layout.cycles $> cycles.
//
// An LLR (log-likelihood ratio) is a sign and a magnitude. A vector of LLRs is cut into bit planes,
// each of which holds one bit of every LLR. The last plane holds the signs.
//
// Signals and instances are named for the positions that they decode, such as 0_7:
//   f_, g_     the LLRs of a left or a right child; signs alone where no more is read
//   operands_  what a node's g needs, worked out before the partial sums are known
//   sums_      a node's codeword; if its left half is frozen, that of its right half, repeated
//   bits_      the decided bits, and info_ those of them that carry information
// A suffix _c5 marks a copy that is delayed to cycle 5. The LLRs arrive in cycle 0.
`timescale 1ns / 1ps
`default_nettype none
module pcm_pipeline (
<%- let llr_bits = "[{}:0]"|format(core.code.message_bits() * layout.input_planes - 1) %>
<%- let payload_bits = "[{}:0]"|format(core.code.payload_bits() - 1) %>
<%- let block_bits = "[{}:0]"|format(core.code.blocks() - 1) %>
  input  wire           clk,
  input  wire           rst,      // synchronous, active high
  input  wire           start,    // llrs holds a frame
  input  wire <$ "{:9}"|format(llr_bits) $> llrs,     // as pcm_frame_order sorts them
  output wire           busy,     // a frame is in the pipeline
  output wire           done,     // payload and passed hold a result
  output wire <$ "{:9}"|format(payload_bits) $> payload,  // first bit lowest
  output wire <$ "{:9}"|format(block_bits) $> passed    // bit b: block b passed its CRC
);
  localparam integer CYCLES = <$ layout.cycles $>;

  reg  [CYCLES:1] started;  // bit c: a frame is in its cycle c
  wire [CYCLES:0] occupied = {started, start};

  always @(posedge clk) begin
    started <= occupied[CYCLES-1:0];
    if (rst) started <= {CYCLES{1'b0}};
  end

  assign busy = |occupied;
  assign done = occupied[CYCLES];
<% for net in layout.nets %>
<% if let Some(heading) = net.heading %>  // <$ heading $>
<% endif %>
<%- match net.driver %>
<%- when Driver::Expression(expression) %>  wire [<$ net.width - 1 $>:0] <$ net.name $> = <$ expression $>;
<% when Driver::Instance(instance) %>  wire [<$ net.width - 1 $>:0] <$ net.name $>;
  pcm_<$ instance.module $><% if !instance.parameters.is_empty() %> #<$ instance.parameter_list() $><% endif %> u_<$ net.name $> <$ instance.port_list(net.name.as_str()) $>;
<% endmatch %>
<%- endfor %>
  assign payload = <$ layout.payload $>;
  assign passed  = <$ layout.passed $>;
endmodule
`default_nettype wire
`resetall
