// The channel memory's places are filled and started in turn, though they are dropped in any order. The input waits
// exactly while its place is in use, and each frame starts with its own framing error.
module list_places_proof #(parameter FRAME_BITS = 2) (
  input                  clk,
  input                  any_reset, any_start, any_drop, word_valid, word_last, word_cut,
  input [FRAME_BITS-1:0] dropped
);
  reg                       started = 0;
  reg [FRAME_BITS-1:0]      filled = 0, begun = 0;
  reg [(1<<FRAME_BITS)-1:0] waits = 0, runs = 0, is_cut = 0;
  wire                      rst = !started || any_reset;
  wire                      word_ready, frame_ready, frame_cut;
  wire [FRAME_BITS-1:0]     newest;
  wire                      starts = any_start && frame_ready, drops = any_drop && runs[dropped];

  pcm_list_places #(.FRAME_BITS(FRAME_BITS)) u_dut (.*);

  always @(posedge clk) begin
    started <= 1;
    if (word_valid && word_ready && word_last) begin
      waits[filled]  <= 1;
      is_cut[filled] <= word_cut;
      filled         <= filled + 1;
    end
    if (starts) begin
      waits[begun] <= 0;
      runs[begun]  <= 1;
      begun        <= begun + 1;
    end
    if (drops) runs[dropped] <= 0;
    if (rst) {waits, runs} <= 0;
    if (rst) {filled, begun} <= 0;
  end

  always @* if (started) begin
    assert (newest == filled && word_ready == !(waits[filled] || runs[filled]));
    assert (frame_ready == waits[begun] && (!frame_ready || frame_cut == is_cut[begun]));
  end
endmodule
