// Stages 1 to n - 1 of the successive-cancellation tree of a block of N = 2^n bits. Latency: 1
// cycle a stage.
//
// Stage s has N / 2^s processing elements (PEs). It takes the LLRs of one node, and gives
// those of the node's left child, f, and of its right child, g. Stage n is pcm_decision.
//
// An LLR (log-likelihood ratio) is a sign, set if the bit is more likely 1, and a magnitude. LLRs
// travel as bit planes: llrs[p*N + i] is bit p of LLR i, and the last plane holds the signs. A
// magnitude can at most double in a stage, so LLRs grow by a bit a stage until they are BITS wide.
`timescale 1ns / 1ps
`default_nettype none
// Synthesis lets all logic in a module grow as deep as its deepest path. Keeping this module apart
// stops the wide stages, whose wires are long, from becoming as deep as the control logic.
(* keep_hierarchy = "yes" *)
module pcm_pe_tree #(
  parameter integer N           = 16,    // positions in a block
  parameter integer LLR_BITS    = 5,     // bits of a channel LLR, with its sign
  parameter integer BITS        = 6,     // bits of the widest LLR, with its sign
  parameter [0:0]   REVERSED    = 1'b1,  // the channel LLRs come in bit-reversed order
  parameter [0:0]   INTERLEAVED = 1'b0   // two blocks take turns in the tree
) (
  input  wire                  clk,
  input  wire [LLR_BITS*N-1:0] llrs,       // the channel LLRs of a block
  input  wire [$clog2(N)-1:1]  load,       // bit s: stage s takes its input
  input  wire [$clog2(N)-1:1]  advance,    // bit s: the g of stage s moves on to the other block
  input  wire [$clog2(N)-3:0]  path,       // a bit a stage, from the top bit down: it passes on g, not f
  input  wire [N/2-1:0]        halves,     // the partial sums, as pcm_feedback gives them
  input  wire [1:0]            last_sums,  // the partial sums of stage n - 1
  output wire [2*BITS-1:0]     f,          // the two LLRs of the left child of stage n - 1
  output wire [2*BITS-1:0]     g           // and those of its right child
);
  // No module has these names, so every tool stops at a broken rule and prints it.
  generate
    if (N < 8 || N != 1 << $clog2(N)) begin : gen_check_n
      N_must_be_a_power_of_two_and_at_least_8 u_error ();
    end else if (LLR_BITS < 3) begin : gen_check_llr_bits
      LLR_BITS_must_be_at_least_3 u_error ();
    end else if (BITS < LLR_BITS) begin : gen_check_bits
      BITS_must_be_at_least_LLR_BITS u_error ();
    end else if (BITS >= LLR_BITS + $clog2(N)) begin : gen_check_bits_limit
      BITS_must_be_below_LLR_BITS_plus_log2_N u_error ();
    end
  endgenerate

  localparam integer LAST = $clog2(N) - 1;

  // The value of the lowest 1 in a number, which is the only bit that it shares with its negative.
  function automatic integer lowest_one(input integer number);
    lowest_one = number & -number;
  endfunction

  // One plane of channel LLRs in natural order. This is wiring only. `mirrored` is i with its bits
  // reversed: counting up to i flips every bit up to its lowest 1, so `mirrored` flips as many from
  // the top.
  function automatic [N-1:0] in_order(input [N-1:0] plane);
    integer i, mirrored;
    begin
      in_order = plane;
      mirrored = 0;
      for (i = 1; REVERSED && i < N; i = i + 1) begin
        mirrored    = mirrored ^ (N - N / 2 / lowest_one(i));
        in_order[i] = plane[mirrored];
      end
    end
  endfunction

  //   sums = earlier sums + newest pair times its row of the polar transform
  // Sums are read only when a subtree has just ended, and the row of its last pair is all ones. So
  // the pair is simply added everywhere. A stage of w PEs takes the top w sums.
  wire [N/2-1:0] sums = {2'b00, halves[N/2-3:0]} ^ {N/4{halves[N/2-1 -: 2]}};

  genvar s, p;
  generate
    for (s = 1; s <= LAST; s = s + 1) begin : gen_stage
      localparam integer COUNT    = N >> s;
      localparam integer IN_BITS  = LLR_BITS + s - 1 < BITS ? LLR_BITS + s - 1 : BITS;
      localparam integer OUT_BITS = IN_BITS < BITS ? IN_BITS + 1 : BITS;

      wire [IN_BITS*2*COUNT-1:0] stage_llrs;
      wire [OUT_BITS*COUNT-1:0]  stage_f, stage_g;
      wire [COUNT-1:0]           stage_sums = s == LAST ? {COUNT/2{last_sums}} : sums[N/2-1 -: COUNT];

      if (s == 1) begin : gen_channel
        for (p = 0; p < LLR_BITS; p = p + 1) begin : gen_plane
          assign stage_llrs[p*N +: N] = in_order(llrs[p*N +: N]);
        end
      end else begin : gen_select
        assign stage_llrs = path[LAST-s] ? gen_stage[s-1].stage_g : gen_stage[s-1].stage_f;
      end

      // The three kinds of PE give the same LLRs. They differ in size, and in where the register stands.
      if (BITS <= 4) begin : gen_narrow
        pcm_lookahead_pe #(
          .COUNT      (COUNT),
          .IN_BITS    (IN_BITS),
          .BITS       (OUT_BITS),
          .INTERLEAVED(INTERLEAVED)
        ) u_pe (
          .clk    (clk),
          .load   (load[s]),
          .advance(advance[s]),
          .llrs   (stage_llrs),
          .sums   (stage_sums),
          .f      (stage_f),
          .g      (stage_g)
        );
      end else if (s == LAST) begin : gen_last
        pcm_last_pe #(
          .IN_BITS    (IN_BITS),
          .BITS       (OUT_BITS),
          .INTERLEAVED(INTERLEAVED)
        ) u_pe (
          .clk    (clk),
          .load   (load[s]),
          .advance(advance[s]),
          .llrs   (stage_llrs),
          .sums   (stage_sums),
          .f      (stage_f),
          .g      (stage_g)
        );
      end else begin : gen_wide
        pcm_pe #(
          .COUNT      (COUNT),
          .IN_BITS    (IN_BITS),
          .BITS       (OUT_BITS),
          .INTERLEAVED(INTERLEAVED)
        ) u_pe (
          .clk    (clk),
          .load   (load[s]),
          .advance(advance[s]),
          .llrs   (stage_llrs),
          .sums   (stage_sums),
          .f      (stage_f),
          .g      (stage_g)
        );
      end
    end
  endgenerate

  assign f = gen_stage[LAST].stage_f;
  assign g = gen_stage[LAST].stage_g;
endmodule
`default_nettype wire
`resetall
