// Stands in for a decoder, and switches on the mutant whose number is in mutant.hex.
// scripts/mutation.py defines the widths.
module pcm_decoder (
  input  wire                aclk, aresetn, s_axis_tvalid, s_axis_tlast, m_axis_tready,
  input  wire [8*`LANES-1:0] s_axis_tdata,
  output wire                s_axis_tready, m_axis_tvalid, m_axis_tlast, busy, done,
  output wire [8*`BYTES-1:0] m_axis_tdata,
  output wire [`BYTES-1:0]   m_axis_tkeep,
  output wire [15:0]         m_axis_tuser
);
  reg [15:0] numbers [0:0];
  initial $readmemh("mutant.hex", numbers);

  mutated u_mutated (.mutant(numbers[0]), .*);
endmodule
