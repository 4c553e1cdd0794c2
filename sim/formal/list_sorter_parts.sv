// The claim of list_sorter.sv for 16 keys, where a solver cannot take it whole. It has three parts:
//   1  The sorter's comparisons say which key comes before which.
//   2  It counts those comparisons, for each key.
//   3  Of any two keys, the one that comes first has the smaller count.
// So the COUNT keys have COUNT different counts, all below COUNT: each place has one key, in order.
module list_sorter_parts_proof #(parameter COUNT = 16, KEEP = 8, BITS = 7) (
  input [COUNT*BITS-1:0] keys,
  input [3:0]            first, second
);
  wire [KEEP*COUNT-1:0]        places;
  wire [COUNT*(COUNT-1)/2-1:0] overtakes;

  pcm_list_compare #(.COUNT(COUNT), .BITS(BITS))                      u_compare (.*, .clk(1'b0), .compete(~0));
  pcm_list_sorter  #(.COUNT(COUNT), .KEEP(KEEP), .CAN_SKIP(0))        u_dut     (.*, .skips_first(1'b0));

  wire [COUNT*COUNT-1:0] compared;  // bit i*COUNT + j: the sorter holds that key j comes before key i

  // Yosys joins such a wire to the one of the same name when it flattens the design.
  for (genvar g = 0; g < COUNT; g = g + 1) begin : \u_dut.gen_key
    (* hierconn *) wire [COUNT-1:0] follows;
    assign compared[g*COUNT +: COUNT] = follows;
  end

  function automatic [4:0] ones_in(input [COUNT-1:0] bits);
    integer b;
    begin
      ones_in = 0;
      for (b = 0; b < COUNT; b = b + 1) ones_in = ones_in + bits[b];
    end
  endfunction

  wire [BITS+3:0]  first_key = {keys[first*BITS +: BITS], first}, second_key = {keys[second*BITS +: BITS], second};
  reg  [COUNT-1:0] earlier, before_first, before_second;
  reg  [4:0]       count;
  integer          i, j;

  always @* begin
    for (i = 0; i < COUNT; i = i + 1) begin
      for (j = 0; j < COUNT; j = j + 1) begin
        earlier[j] = compared[i*COUNT + j];
        assert (earlier[j] == ({keys[j*BITS +: BITS], 4'(j)} < {keys[i*BITS +: BITS], 4'(i)}));
      end
      before_first[i]  = {keys[i*BITS +: BITS], 4'(i)} < first_key;
      before_second[i] = {keys[i*BITS +: BITS], 4'(i)} < second_key;
      count = ones_in(earlier);
      for (j = 0; j < KEEP; j = j + 1) assert (places[j*COUNT + i] == (count == 5'(j)));
    end
    count = ones_in(before_second);
    if (first_key < second_key) assert (ones_in(before_first) < count && count < COUNT);
  end
endmodule
