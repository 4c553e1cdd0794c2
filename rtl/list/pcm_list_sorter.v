// Finds the KEEP smallest of COUNT unsigned keys, in order. No register.
//
// places[k*COUNT + i] is set if exactly k keys come before key i. Of two equal keys, the one with
// the lower index comes first. All pairs are compared at once, so the depth hardly grows with COUNT.
`timescale 1ns / 1ps
`default_nettype none
(* keep_hierarchy = "yes" *)  // mapped with its neighbours, it comes out deeper
module pcm_list_sorter #(
  parameter integer COUNT = 8,  // a power of two
  parameter integer KEEP  = 4,
  parameter integer BITS  = 7   // of a key
) (
  input  wire [COUNT*BITS-1:0] keys,
  output wire [KEEP*COUNT-1:0] places
);
  // A tally holds a one-hot number for every key: bit k*COUNT + i says that the number of key i is k.
  // This adds two tallies. A sum of KEEP or more leaves no bit set.
  function automatic [KEEP*COUNT-1:0] add(input [KEEP*COUNT-1:0] a, input [KEEP*COUNT-1:0] b);
    integer k;
    begin
      add = {KEEP*COUNT{1'b0}};
      for (k = 0; k < KEEP; k = k + 1) add = add | ({KEEP{a[k*COUNT +: COUNT]}} & (b << k*COUNT));
    end
  endfunction

  genvar i, j, node;
  generate
    if (COUNT != 1 << $clog2(COUNT)) begin : gen_check_count
      COUNT_must_be_a_power_of_two u_error ();
    end
    if (KEEP < 2 || KEEP > COUNT) begin : gen_check_keep
      KEEP_must_be_from_2_to_COUNT u_error ();
    end

    for (j = 0; j < COUNT; j = j + 1) begin : gen_key
      wire [COUNT-1:0] precedes;  // bit i: key j comes before key i
      for (i = 0; i < COUNT; i = i + 1) begin : gen_other
        if (i > j) begin : gen_later
          assign precedes[i] = !(keys[i*BITS +: BITS] < keys[j*BITS +: BITS]);
        end else if (i < j) begin : gen_earlier
          assign precedes[i] = keys[j*BITS +: BITS] < keys[i*BITS +: BITS];
        end else begin : gen_itself
          assign precedes[i] = 1'b0;
        end
      end
    end

    // A tree, numbered as a heap, counts the keys that come before each key.
    for (node = 2 * COUNT - 1; node > 0; node = node - 1) begin : gen_node
      wire [KEEP*COUNT-1:0] tally;
      if (node >= COUNT) begin : gen_one
        assign tally[0 +: 2*COUNT] = {gen_key[node-COUNT].precedes, ~gen_key[node-COUNT].precedes};
        if (KEEP > 2) begin : gen_never
          assign tally[KEEP*COUNT-1:2*COUNT] = {(KEEP-2)*COUNT{1'b0}};
        end
      end else begin : gen_sum
        assign tally = add(gen_node[2*node].tally, gen_node[2*node+1].tally);
      end
    end
  endgenerate

  assign places = gen_node[1].tally;
endmodule
`default_nettype wire
`resetall
