// Turns the sorter's places into numbers: each place's candidate, and the memory that it reads. No register.
//
// The crossbar's inputs lie all over the part, so its choices must come straight from registers. That is why
// they are found here, though it makes the way through the sorter the longest of the engine.
`timescale 1ns / 1ps
`default_nettype none
(* keep_hierarchy = "yes" *)  // ABC does not see how late the places are, and would make chains of these trees
module pcm_list_choice #(
  parameter integer LIST = 4  // paths
) (
  input  wire [LIST*2*LIST-1:0]           places,      // for each, one-hot: its candidate, among the paths and their flips
  input  wire [LIST*$clog2(LIST)-1:0]     old_owners,  // the memory that each path reads
  output wire [LIST*($clog2(LIST)+1)-1:0] choices,     // for each place: {its candidate is a flip, of which path}
  output wire [LIST*$clog2(LIST)-1:0]     owners       // the memory that this path reads
);
  localparam integer PATH_BITS = $clog2(LIST);
  localparam integer CHOICE    = PATH_BITS + 1;

  wire [LIST*LIST-1:0]     continued;
  wire [2*LIST*CHOICE-1:0] numbers;

  pcm_list_gather #(
    .WORDS(2 * LIST),
    .COUNT(LIST),
    .WIDTH(CHOICE)
  ) u_choices (
    .words  (numbers),
    .choices(places),
    .chosen (choices)
  );

  pcm_list_gather #(
    .WORDS(LIST),
    .COUNT(LIST),
    .WIDTH(PATH_BITS)
  ) u_owners (
    .words  (old_owners),
    .choices(continued),
    .chosen (owners)
  );

  genvar i;
  generate
    if (LIST != 1 << PATH_BITS) begin : gen_check
      LIST_must_be_a_power_of_two u_error ();
    end

    for (i = 0; i < 2 * LIST; i = i + 1) begin : gen_candidate
      assign numbers[i*CHOICE +: CHOICE] = i;
    end

    for (i = 0; i < LIST; i = i + 1) begin : gen_place
      assign continued[i*LIST +: LIST] = places[2*i*LIST +: LIST] | places[(2*i+1)*LIST +: LIST];
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
