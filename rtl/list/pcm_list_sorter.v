// Puts the KEEP first of COUNT keys in order, from the comparisons of pcm_list_compare. No register.
// A key's place is the number of keys that come before it.
`timescale 1ns / 1ps
`default_nettype none
(* keep_hierarchy = "yes" *)  // mapped with its neighbours, it comes out deeper and larger
module pcm_list_sorter #(
  parameter integer COUNT    = 8,    // keys: an even number, up to 16
  parameter integer KEEP     = 4,    // places
  parameter [0:0]   CAN_SKIP = 1'b0  // `skips_first` counts
) (
  input  wire [COUNT*(COUNT-1)/2-1:0] overtakes,    // bit j*(j-1)/2 + i, for i < j: key j comes before key i
  input  wire                         skips_first,  // the first place stays empty
  output wire [KEEP*COUNT-1:0]        places        // bit k*COUNT + i: key i has place k
);
  localparam integer HALF = COUNT / 2;

  // These are gates and not adders, since a carry chain is slow to enter and to leave.
  function automatic [2:0] ones_in_4(input [3:0] bits);
    ones_in_4 = {&bits, &bits[1:0] ^ &bits[3:2] ^ (^bits[1:0] && ^bits[3:2]), ^bits};
  endfunction

  function automatic [3:0] ones_in(input [HALF-1:0] bits);
    reg [7:0] padded;
    reg [2:0] a, b;
    begin
      padded           = 8'd0;
      padded[HALF-1:0] = bits;
      {a, b}           = {ones_in_4(padded[7:4]), ones_in_4(padded[3:0])};
      ones_in          = {a[2] && b[2], (a ^ b) ^ {(a[1] && b[1]) || (a[0] && b[0] && (a[1] || b[1])), a[0] && b[0], 1'b0}};
    end
  endfunction

  // If the sum is right, each bit's carry follows from it. So a bit is checked against its neighbour alone.
  function automatic add_up_to(input [3:0] a, input [3:0] b, input [3:0] sum);
    add_up_to = {1'b0, a ^ b ^ sum} == {(a & b) | ((a | b) & ~sum), 1'b0};
  endfunction

  genvar i, j, k;
  generate
    if (KEEP < 2 || KEEP > COUNT) begin : gen_check
      KEEP_must_be_from_2_to_COUNT u_error ();
    end else if (COUNT != 2 * HALF || COUNT > 16) begin : gen_check_count
      COUNT_must_be_even_and_at_most_16 u_error ();
    end

    for (i = 0; i < COUNT; i = i + 1) begin : gen_key
      wire [COUNT-1:0] follows;  // bit j: this key comes after key j
      wire [3:0]       lower = ones_in(follows[0 +: HALF]), upper = ones_in(follows[HALF +: HALF]);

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
        localparam [3:0] PLACE = k;

        assign places[k*COUNT + i] = add_up_to(lower, upper, PLACE);
      end
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
