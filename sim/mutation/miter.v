// `differ` rises if a mutant can be told from the original at the ports. The inputs are free, but
// for a reset after power-up and a source that holds its beat until it is taken.
// scripts/mutation.py defines the bytes of a beat, and ENCODER for an encoder. With its RARITY,
// tlast comes about once in a frame.
module miter (
  input  wire                   clk,
  input  wire [`RARITY+3:0]     resetn_bits,
  input  wire [`RARITY-1:0]     last_bits,
  input  wire                   valid, ready,
  input  wire [9*`IN_BYTES-1:0] beat,
  input  wire [15:0]            mutant,  // each proof ties this to one number
  output reg                    differ = 1'b0
);
  // Any values can still occur, but a random simulation now gets through whole frames.
  wire resetn = |resetn_bits, last = &last_bits;

  reg                  powered = 1'b0, started = 1'b0, waiting = 1'b0;
  reg  [9*`IN_BYTES:0] held;
  wire [9*`IN_BYTES:0] offered = waiting ? held : {beat, last};
  wire                 aresetn = started && resetn;

  wire       taken, delivers, any_port_differs;
  wire [3:0] control_agrees;

  always @(posedge clk) begin
    {started, powered} <= {powered, 1'b1};
    waiting <= aresetn && (waiting || valid) && !taken;
    held    <= offered;
    differ  <= started && (delivers ? any_port_differs : !(&control_agrees));
  end

  // Yosys's `miter` makes this of the two designs.
  pair u_pair (
    .in_mutant(mutant), .in_aclk(clk), .in_aresetn(aresetn), .in_m_axis_tready(ready), .in_s_axis_tvalid(waiting || valid),
    .in_s_axis_tdata(offered[8*`IN_BYTES:1]), .in_s_axis_tlast(offered[0]),
`ifdef ENCODER
    .in_s_axis_tkeep(offered[8*`IN_BYTES+1 +: `IN_BYTES]),
`else
    .cmp_busy(control_agrees[2]), .cmp_done(control_agrees[3]),
`endif
    .cmp_s_axis_tready(control_agrees[0]), .cmp_m_axis_tvalid(control_agrees[1]),
    .gold_s_axis_tready(taken), .gold_m_axis_tvalid(delivers), .trigger(any_port_differs)
  );
`ifdef ENCODER
  assign control_agrees[3:2] = 2'b11;
`endif
endmodule
