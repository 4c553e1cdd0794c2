// Puts the KEEP first of COUNT keys in order, from the comparisons of pcm_list_compare. No register.
// A key's place is the number of keys that come before it.
`timescale 1ns / 1ps
`default_nettype none
module pcm_list_sorter #(
  parameter integer COUNT    = 8,    // keys
  parameter integer KEEP     = 4,    // places
  parameter [0:0]   CAN_SKIP = 1'b0  // `skips_first` counts
) (
  input  wire [COUNT*(COUNT-1)/2-1:0] overtakes,    // bit j*(j-1)/2 + i, for i < j: key j comes before key i
  input  wire                         skips_first,  // the first place stays empty
  output wire [KEEP*COUNT-1:0]        places        // bit k*COUNT + i: key i has place k
);
  localparam integer COUNT_BITS = $clog2(COUNT + 1);

  function automatic [COUNT_BITS-1:0] ones_in(input [COUNT-1:0] bits);
    integer b;
    begin
      ones_in = {COUNT_BITS{1'b0}};
      for (b = 0; b < COUNT; b = b + 1) ones_in = ones_in + {{COUNT_BITS-1{1'b0}}, bits[b]};
    end
  endfunction

  genvar i, j, k;
  generate
    if (KEEP < 2 || KEEP > COUNT) begin : gen_check
      KEEP_must_be_from_2_to_COUNT u_error ();
    end

    for (i = 0; i < COUNT; i = i + 1) begin : gen_key
      wire [COUNT-1:0]      follows;  // bit j: this key comes after key j
      wire [COUNT_BITS-1:0] place = ones_in(follows);

      for (j = 0; j < COUNT; j = j + 1) begin : gen_other
        if (j > i) begin : gen_later
          assign follows[j] = overtakes[j*(j-1)/2 + i];
        end else if (j < i) begin : gen_earlier
          assign follows[j] = !overtakes[i*(i-1)/2 + j];
        end else begin : gen_itself
          assign follows[j] = CAN_SKIP && skips_first;
        end
      end

      for (k = 0; k < KEEP; k = k + 1) begin : gen_place
        assign places[k*COUNT + i] = place == k;
      end
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
