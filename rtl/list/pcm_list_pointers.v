// Remembers, for each path and stage, which path's memory holds its LLRs and partial sums.
//
// Paths never copy their memories. A path that descends from another takes over its pointers, and
// writing a stage makes that stage its own again (Balatsoukas-Stimming et al. 2015).
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_pointers #(
  parameter integer LIST   = 4,
  parameter integer STAGES = 9   // the root has 2^STAGES LLRs at most
) (
  input  wire                                    clk,
  input  wire [STAGES-1:0]                       top,            // one-hot: the stage below the root
  // The step that is being prepared. Both results refer to the paths as they are before it.
  input  wire [STAGES-1:0]                       prepare_stage,  // one-hot: the stage that it makes
  input  wire                                    prepare_is_g,
  output wire [(STAGES-1)*LIST*$clog2(LIST)-1:0] sum_owners,     // for the stages 1, 2 .. below that
  // The step that is being fetched.
  input  wire [STAGES-1:0]                       fetch_stage,    // one-hot, or 0 if it makes nothing
  input  wire [LIST*$clog2(LIST)-1:0]            parents,        // the path that each one continues
  input  wire                                    commit,         // the paths move to their new places
  output wire [LIST*$clog2(LIST)-1:0]            llr_owners      // of the operands of each new path
);
  localparam integer PATH_BITS = $clog2(LIST);
  localparam integer ROW       = STAGES * PATH_BITS;  // the pointers of one path

  function automatic [PATH_BITS-1:0] pointer_at(input [ROW-1:0] row, input [STAGES-1:0] one_hot);
    integer i;
    begin
      pointer_at = {PATH_BITS{1'b0}};
      for (i = 0; i < STAGES; i = i + 1) begin
        pointer_at = pointer_at | (row[i*PATH_BITS +: PATH_BITS] & {PATH_BITS{one_hot[i]}});
      end
    end
  endfunction

  reg  [LIST*ROW-1:0]       pointers;
  wire [LIST*ROW-1:0]       inherited;
  reg  [LIST*PATH_BITS-1:0] wanted;

  pcm_list_select #(
    .WORDS(LIST),
    .COUNT(LIST),
    .WIDTH(ROW)
  ) u_inherit (
    .words  (pointers),
    .indices(parents),
    .chosen (inherited)
  );

  pcm_list_select #(
    .WORDS(LIST),
    .COUNT(LIST),
    .WIDTH(PATH_BITS)
  ) u_owners (
    .words  (wanted),
    .indices(parents),
    .chosen (llr_owners)
  );

  genvar path, s;
  generate
    if (STAGES < 2) begin : gen_check
      STAGES_must_be_at_least_2 u_error ();
    end

    for (path = 0; path < LIST; path = path + 1) begin : gen_path
      localparam [PATH_BITS-1:0] ITSELF = path;

      wire [ROW-1:0] row = pointers[path*ROW +: ROW];

      // An f follows the step that made its operands. The root's LLRs count as those of path 0.
      always @(posedge clk) begin
        wanted[path*PATH_BITS +: PATH_BITS] <=
          prepare_is_g || |(prepare_stage & top) ? pointer_at(row, (prepare_stage & ~top) << 1) : ITSELF;
      end

      for (s = 0; s < STAGES; s = s + 1) begin : gen_stage
        localparam integer AT = path * ROW + s * PATH_BITS;

        always @(posedge clk) begin
          if (commit) pointers[AT +: PATH_BITS] <= inherited[AT +: PATH_BITS];
          if (fetch_stage[s]) pointers[AT +: PATH_BITS] <= ITSELF;
        end

        if (s > 0) begin : gen_below
          assign sum_owners[((s-1)*LIST + path)*PATH_BITS +: PATH_BITS] = pointer_at(row, prepare_stage >> s);
        end
      end
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
