// Remembers, for each path and stage, which path's memory holds that node's pairs and partial sums.
//
// Paths never copy their memories. A path that descends from another takes over its pointers, and
// making a node makes that stage its own again (Balatsoukas-Stimming et al. 2015).
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_pointers #(
  parameter integer LIST      = 4,  // paths
  parameter integer STAGES    = 9,  // the root has 2^STAGES LLRs at most
  parameter integer SLOTS     = 1,  // frames in flight
  parameter integer FIRST_CUT = 0   // cycles from OPEN to RANK
) (
  input  wire                                    clk,
  // OPEN.
  input  wire [STAGES-1:0]                       open_stage,     // one-hot: the stage that the step makes
  input  wire                                    reads_channel,  // its parent is the root, which counts as path 0's
  output wire [(STAGES-1)*LIST*$clog2(LIST)-1:0] sum_owners,     // of each old path, 1, 2 .. stages below that
  // RANK.
  output wire [LIST*$clog2(LIST)-1:0]            llr_owners,     // of each old path's parent node
  // FETCH.
  input  wire [STAGES-1:0]                       fetch_stage,    // one-hot, or 0 if the step makes nothing
  input  wire [LIST*$clog2(LIST)-1:0]            parents,        // the path that each new one continues
  input  wire                                    commits         // the paths move to their new places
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
  wire [LIST*ROW-1:0]       held, inherited;
  wire [LIST*PATH_BITS-1:0] open_owners;
  wire [STAGES-1:0]         parent_stage = reads_channel ? {STAGES{1'b0}} : open_stage << 1;

  pcm_list_delay #(
    .WIDTH (LIST * PATH_BITS),
    .CYCLES(FIRST_CUT)
  ) u_rank (
    .clk(clk),
    .d  (open_owners),
    .q  (llr_owners)
  );

  pcm_list_delay #(
    .WIDTH (LIST * ROW),
    .CYCLES(SLOTS - 1)
  ) u_held (
    .clk(clk),
    .d  (pointers),
    .q  (held)
  );

  pcm_list_select #(
    .WORDS(LIST),
    .COUNT(LIST),
    .WIDTH(ROW)
  ) u_inherited (
    .words  (held),
    .indices(parents),
    .chosen (inherited)
  );

  genvar path, s;
  generate
    if (STAGES < 2) begin : gen_check
      STAGES_must_be_at_least_2 u_error ();
    end

    for (path = 0; path < LIST; path = path + 1) begin : gen_path
      localparam [PATH_BITS-1:0] ITSELF = path;

      wire [ROW-1:0] row = pointers[path*ROW +: ROW];

      assign open_owners[path*PATH_BITS +: PATH_BITS] = pointer_at(row, parent_stage);

      for (s = 0; s < STAGES; s = s + 1) begin : gen_stage
        localparam integer AT = path * ROW + s * PATH_BITS;

        always @(posedge clk) begin
          pointers[AT +: PATH_BITS] <= commits ? inherited[AT +: PATH_BITS] : held[AT +: PATH_BITS];
          if (fetch_stage[s]) pointers[AT +: PATH_BITS] <= ITSELF;
        end

        if (s > 0) begin : gen_below
          assign sum_owners[((s-1)*LIST + path)*PATH_BITS +: PATH_BITS] = pointer_at(row, open_stage >> s);
        end
      end
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
