// Beats leave the register as they came.
module stream_register_proof (input clk);
  wire       rst, in_valid, in_ready, out_valid, out_ready;
  wire [3:0] in_data, out_data, chosen;

  stream_partner #(.IN_BITS(4), .OUT_BITS(4), .CAPACITY(2), .PATIENCE(0), .AT_PORT(0)) u_partner (
    .*, .in_last(), .out_last(1'b1), .chosen_cut(), .expected(chosen), .checked(4'hf)
  );
  pcm_stream_register #(.WIDTH(4)) u_dut (.*);
endmodule
