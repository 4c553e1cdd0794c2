// Stands in for a top module, and switches on the mutant whose number is in mutant.hex.
// measure.py defines its name, the bytes of a beat, ENCODER for an encoder and WORDS for the 5G core.
module `TOP (
  input  wire                    aclk, aresetn, s_axis_tvalid, s_axis_tlast, m_axis_tready,
  input  wire [8*`IN_BYTES-1:0]  s_axis_tdata,
  output wire                    s_axis_tready, m_axis_tvalid, m_axis_tlast,
  output wire [8*`OUT_BYTES-1:0] m_axis_tdata,
`ifdef WORDS
  input  wire [63:0]             s_axis_config_tdata,
  input  wire                    s_axis_config_tvalid,
  output wire                    s_axis_config_tready,
`endif
`ifdef ENCODER
  input  wire [`IN_BYTES-1:0]    s_axis_tkeep,
  output wire                    m_axis_tuser
`else
  output wire                    busy, done,
  output wire [`OUT_BYTES-1:0]   m_axis_tkeep,
  output wire [15:0]             m_axis_tuser
`endif
);
  reg [15:0] numbers [0:0];
  initial $readmemh("mutant.hex", numbers);

  mutated u_mutated (.mutant(numbers[0]), .*);
endmodule
