// Stands in for a top module under `cosim`. stand_in.cpp says for each job whether the RTL or a mutant's gates
// drive the outputs. regression.py defines the module's name and its ports.
module `TOP (input wire aclk, `PORTS);
  import "DPI-C" function int     stand_in_power_up(input longint key);
  import "DPI-C" function longint stand_in_outputs(input bit clock, input bit [`INPUT_BITS-1:0] inputs);
  import "DPI-C" function void    stand_in_edge(input bit [`INPUT_BITS-1:0] inputs, input longint outputs);

  localparam integer RTL = 0, GATES = 1, STOP = 2;

  wire [63:0] of_rtl;
  reg  [63:0] of_gates;
  integer     driver;

  // `cosim` seeds each job's random numbers, so they tell the jobs apart.
  initial begin
    driver = stand_in_power_up({$urandom, $urandom});
    if (driver == STOP) $finish;
  end

  original u_original (.aclk(aclk && driver == RTL), `CONNECTIONS);

  always @* of_gates = stand_in_outputs(aclk, `INPUTS);
  always @(posedge aclk) stand_in_edge(`INPUTS, of_rtl);

  assign `OUTPUTS = driver == GATES ? of_gates : of_rtl;
endmodule
