// `differ` rises if a mutant can be told from the original at the ports. The inputs are free, but
// for a reset in the first cycle and a source that holds its beat until it is taken.
// scripts/mutation.py defines the bytes of a beat, and ENCODER for an encoder.
module miter (
  input  wire                   clk,
  input  wire [11:0]            controls,
  input  wire [9*`IN_BYTES-1:0] beat,
  output reg                    differ = 1'b0
);
  // Any values can still occur, but a random simulation now gets through whole frames.
  wire resetn = |controls[11:5], valid = controls[4], ready = controls[3], last = &controls[2:0];

  reg                  started = 1'b0, waiting = 1'b0;
  reg  [9*`IN_BYTES:0] held;
  wire [9*`IN_BYTES:0] offered = waiting ? held : {beat, last};
  wire                 aresetn = started && resetn;

  wire [3:0]               control_0, control_1;
  wire [9*`OUT_BYTES+16:0] out_0, out_1;

  always @(posedge clk) begin
    started <= 1'b1;
    waiting <= aresetn && (waiting || valid) && !control_0[0];
    held    <= offered;
    differ  <= started && (control_0 != control_1 || (control_0[1] && out_0 != out_1));
  end

  // The bits that no port drives count as 0.
`ifdef ENCODER
`define OWN_PORTS(control, out) \
    .s_axis_tkeep(offered[8*`IN_BYTES+1 +: `IN_BYTES]), .m_axis_tuser(out[1])
`else
`define OWN_PORTS(control, out) \
    .m_axis_tkeep(out[17 +: `OUT_BYTES]), .m_axis_tuser(out[16:1]), .busy(control[2]), .done(control[3])
`endif
`define PORTS(control, out) \
    .aclk(clk), .aresetn(aresetn), .s_axis_tvalid(waiting || valid), .m_axis_tready(ready), \
    .s_axis_tdata(offered[8*`IN_BYTES:1]), .s_axis_tlast(offered[0]), \
    .s_axis_tready(control[0]), .m_axis_tvalid(control[1]), \
    .m_axis_tlast(out[0]), .m_axis_tdata(out[17+`OUT_BYTES +: 8*`OUT_BYTES])

  original u_original (`PORTS(control_0, out_0), `OWN_PORTS(control_0, out_0));
  mutated  u_mutated  (`PORTS(control_1, out_1), `OWN_PORTS(control_1, out_1));
endmodule
