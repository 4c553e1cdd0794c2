// The unrolled decoder's queue finds room for all that a pipeline of DELAY cycles brings it.
module frame_queue_proof #(parameter DELAY = 2, PLACES = 5) (input clk);
  wire               rst, in_valid, in_ready, out_valid, out_ready;
  wire [1:0]         in_data, out_data, chosen;
  wire               reserve = in_valid && in_ready;
  reg  [3*DELAY-1:0] pipeline;

  always @(posedge clk) pipeline <= rst ? 0 : {pipeline, reserve, in_data};

  stream_partner #(.IN_BITS(2), .OUT_BITS(2), .CAPACITY(PLACES + 1), .PATIENCE(DELAY + 1)) u_partner (
    .*, .in_last(), .out_last(1'b1), .chosen_cut(), .expected(chosen), .checked(2'b11)
  );
  pcm_frame_queue #(.WIDTH(2), .PLACES(PLACES)) u_dut (
    .clk, .rst, .room(in_ready), .reserve, .write(pipeline[3*DELAY-1]), .result(pipeline[3*DELAY-2 -: 2]),
    .head_valid(out_valid), .head_ready(out_ready), .head(out_data)
  );
endmodule
