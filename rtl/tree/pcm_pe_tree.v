// Stages 1 to n - 1 of the SC tree; stage s has N / 2^s PEs. Stage n is pcm_decision.
//
// A magnitude can at most double in a stage, so words grow by a bit a stage until they are BITS wide.
`timescale 1ns / 1ps
`default_nettype none
// Flattened, the wide stages would be mapped as deep as the deepest control logic, whose wires are short.
(* keep_hierarchy = "yes" *)
module pcm_pe_tree #(
  parameter integer N           = 256,
  parameter integer LLR_BITS    = 5,
  parameter integer BITS        = 6,  // at most LLR_BITS + n - 1
  parameter [0:0]   REVERSED    = 1'b1,
  parameter [0:0]   INTERLEAVED = 1'b0
) (
  input  wire                  clk,
  input  wire [LLR_BITS*N-1:0] llrs,
  input  wire [$clog2(N)-1:1]  load,       // by stage
  input  wire [$clog2(N)-1:1]  advance,
  input  wire [$clog2(N)-3:0]  path,       // from the top bit down: the stage passes on g, not f
  input  wire [N/2-1:0]        halves,     // of the partial sums: see pcm_feedback
  input  wire [1:0]            last_sums,  // the partial sums of stage n - 1
  output wire [2*BITS-1:0]     f,          // of stage n - 1
  output wire [2*BITS-1:0]     g
);
  localparam integer LAST = $clog2(N) - 1;

  // A subtree's last row is all ones, so its newest pair needs no mask. A stage of w PEs takes the top w.
  wire [N/2-1:0] sums = {2'b00, halves[N/2-3:0]} ^ {N/4{halves[N/2-1 -: 2]}};

  genvar s;
  generate
    for (s = 1; s <= LAST; s = s + 1) begin : gen_stage
      localparam integer COUNT    = N >> s;
      localparam integer IN_BITS  = LLR_BITS + s - 1 < BITS ? LLR_BITS + s - 1 : BITS;
      localparam integer OUT_BITS = IN_BITS < BITS ? IN_BITS + 1 : BITS;

      wire [IN_BITS*2*COUNT-1:0] stage_llrs;
      wire [OUT_BITS*COUNT-1:0]  stage_f, stage_g;

      if (s == 1) begin : gen_channel
        assign stage_llrs = llrs;
      end else begin : gen_select
        assign stage_llrs = path[LAST-s] ? gen_stage[s-1].stage_g : gen_stage[s-1].stage_f;
      end

      pcm_pe #(
        .COUNT      (COUNT),
        .IN_BITS    (IN_BITS),
        .BITS       (OUT_BITS),
        .REVERSED   (REVERSED && s == 1),
        .INTERLEAVED(INTERLEAVED)
      ) u_pe (
        .clk    (clk),
        .load   (load[s]),
        .advance(advance[s]),
        .llrs   (stage_llrs),
        .sums   (s == LAST ? {COUNT/2{last_sums}} : sums[N/2-1 -: COUNT]),
        .f      (stage_f),
        .g      (stage_g)
      );
    end
  endgenerate

  assign f = gen_stage[LAST].stage_f;
  assign g = gen_stage[LAST].stage_g;
endmodule
`default_nettype wire
`resetall
