// The list decoder's sorter puts each key in the place that counts the keys before it: the smaller
// ones, and the equal ones with a lower index. The sorter of a leaf has CAN_SKIP. There an index counts with its
// bits reversed, and with `skips_first` every key is a place later.
//
// What follows from that is proved as well: each place goes to exactly one key, and that key comes
// before every key that has no earlier place. For 16 keys, see list_sorter_parts.sv.
module list_sorter_proof #(parameter COUNT = 8, KEEP = 4, BITS = 7, CAN_SKIP = 0) (
  input [COUNT*BITS-1:0] keys,
  input                  skips_first
);
  wire [KEEP*COUNT-1:0]        places;
  wire [COUNT*(COUNT-1)/2-1:0] overtakes;

  pcm_list_compare #(.COUNT(COUNT), .BITS(BITS), .REVERSED(CAN_SKIP)) u_compare (.*, .clk(1'b0), .compete(~0));
  pcm_list_sorter  #(.COUNT(COUNT), .KEEP(KEEP), .CAN_SKIP(CAN_SKIP)) u_dut     (.*);

  function automatic [3:0] rank_of(input [3:0] index);
    rank_of = CAN_SKIP ? {index[0], index[1], index[2]} : index;
  endfunction

  function automatic precedes(input [COUNT*BITS-1:0] all, input [3:0] first, input [3:0] second);
    precedes = {all[first*BITS +: BITS], rank_of(first)} < {all[second*BITS +: BITS], rank_of(second)};
  endfunction

  reg [COUNT-1:0] placed, holder;
  reg [4:0]       earlier;
  integer         place, i, j;

  always @* begin
    for (i = 0; i < COUNT; i = i + 1) begin
      earlier = CAN_SKIP && skips_first;
      for (j = 0; j < COUNT; j = j + 1) earlier = earlier + precedes(keys, j, i);
      for (place = 0; place < KEEP; place = place + 1) assert (places[place*COUNT + i] == (earlier == place));
    end

    placed = 0;
    for (place = 0; place < KEEP; place = place + 1) begin
      holder = places[place*COUNT +: COUNT];
      assert ((holder == 0) == (CAN_SKIP && skips_first && place == 0) && (holder & holder - 1) == 0 && (holder & placed) == 0);
      placed = placed | holder;
      for (i = 0; i < COUNT; i = i + 1) begin
        for (j = 0; j < COUNT; j = j + 1) if (holder[i] && !placed[j]) assert (precedes(keys, i, j));
      end
    end
  end
endmodule
