// `differ` rises if a mutant can be told from the original at the ports. The inputs are free, but
// for a reset in the first cycle and a source that holds its beat until it is taken.
// scripts/mutation.py defines the widths, and FULL_SPEED to leave only the LLRs free.
module miter (
  input  wire                clk,
  input  wire [3:0]          controls,
  input  wire [8*`LANES-1:0] llrs,
  output wire                differ
);
  localparam integer OUT_BITS = 9 * `BYTES + 17;

  wire resetn, valid, ready, last;
`ifdef FULL_SPEED
  assign {resetn, valid, ready, last} = 4'b1110;
`else
  assign {resetn, valid, ready, last} = controls;
`endif

  reg               started = 1'b0, waiting = 1'b0;
  reg  [8*`LANES:0] held;
  wire [8*`LANES:0] offered = waiting ? held : {llrs, last};
  wire              aresetn = started && resetn;

  wire [3:0]          control_0, control_1;
  wire [OUT_BITS-1:0] out_0, out_1;

  always @(posedge clk) begin
    started <= 1'b1;
    waiting <= aresetn && (waiting || valid) && !control_0[0];
    held    <= offered;
  end

`define PORTS(control, out) \
    .aclk(clk), .aresetn(aresetn), .s_axis_tvalid(waiting || valid), .m_axis_tready(ready), \
    .s_axis_tdata(offered[8*`LANES:1]), .s_axis_tlast(offered[0]), \
    .s_axis_tready(control[0]), .m_axis_tvalid(control[1]), .busy(control[2]), .done(control[3]), \
    .m_axis_tlast(out[0]), .m_axis_tuser(out[16:1]), .m_axis_tkeep(out[17 +: `BYTES]), \
    .m_axis_tdata(out[17+`BYTES +: 8*`BYTES])

  original u_original (`PORTS(control_0, out_0));
  mutated  u_mutated  (`PORTS(control_1, out_1));

  assign differ = started && (control_0 != control_1 || (control_0[1] && out_0 != out_1));
endmodule
