// Adds two costs to a metric. The sum saturates. No register.
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_charge #(
  parameter integer METRIC_BITS = 7,  // of a metric
  parameter integer COST_BITS   = 8   // of a cost; the sum of both has no more
) (
  input  wire [METRIC_BITS-1:0] metric,      // before
  input  wire [COST_BITS-1:0]   cost,        // is added
  input  wire [COST_BITS-1:0]   other_cost,  // is added too
  output wire [METRIC_BITS-1:0] charged      // after
);
  localparam integer SUM = (METRIC_BITS > COST_BITS ? METRIC_BITS : COST_BITS) + 1;

  generate
    if (COST_BITS < 1) begin : gen_check
      COST_BITS_must_be_at_least_1 u_error ();
    end
  endgenerate

  wire [SUM-1:0] sum = {{SUM-METRIC_BITS{1'b0}}, metric} + {{SUM-COST_BITS{1'b0}}, cost}
                       + {{SUM-COST_BITS{1'b0}}, other_cost};

  assign charged = sum[METRIC_BITS-1:0] | {METRIC_BITS{|sum[SUM-1:METRIC_BITS]}};
endmodule
`default_nettype wire
`resetall
