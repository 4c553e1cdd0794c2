<#- Rate recovery between the input of the unrolled decoder and its pipeline. #>  genvar block, plane;
  generate
    for (block = 0; block < BLOCKS; block = block + 1) begin : gen_block
      wire [LLR_BITS*SENT-1:0] of_block;
      wire [LLR_BITS*N-1:0]    recovered;

      for (plane = 0; plane < LLR_BITS; plane = plane + 1) begin : gen_plane
        assign of_block[plane*SENT +: SENT]     = received[plane*GATHERED + FIRST_LANE + block*SENT +: SENT];
        assign sent[plane*FRAME + block*N +: N] = recovered[plane*N +: N];
      end

      pcm_wide_recovery #(
        .N       (N),
        .SENT    (SENT),
        .BITS    (LLR_BITS),
<%- if core.code.sent_bits() < core.code.n() %>
        .PLACES  (<$ crate::hdl::verilog::mask(core.code.n(), core.code.sent_indices().as_slice()) $>),
<%- endif %>
        .SHORTENS(1'b<$ u8::from(core.code.is_shortened()) $>)
      ) u_recovery (
        .clk     (clk),
        .received(of_block),
        .llrs    (recovered)
      );
    end
  endgenerate
<%- if gathered > core.code.frame_bits() %>

  wire unused_lanes = ^received;
<%- endif %>
<%- if recovery_cycles > 0 %>

  reg [<$ recovery_cycles - 1 $>:0] recovering;  // a frame is in this stage of rate recovery

  always @(posedge clk) begin
    recovering <= {recovering[<$ recovery_cycles - 2 $>:0], start};
    if (rst) recovering <= <$ recovery_cycles $>'d0;
  end
<%- endif -%>
