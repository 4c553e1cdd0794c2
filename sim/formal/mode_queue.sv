// Modes leave in the order written, two cycles later at most, while no more than PLACES are on their way.
module mode_queue_proof #(parameter PLACES = 4) (input clk);
  (* anyseq *) wire       any_reset, any_write, head_ready;
  (* anyseq *) wire [1:0] mode;
  wire                    head_valid;
  wire [1:0]              head;

  reg                started = 0, was_written = 0;
  reg [3:0]          held = 0;
  reg [2*PLACES-1:0] modes = 0;

  wire rst    = !started || any_reset;
  wire write  = any_write && held < PLACES;
  wire leaves = head_valid && head_ready;

  always @(posedge clk) begin
    {started, was_written} <= {1'b1, write && !rst};
    held                   <= rst ? 0 : held + write - leaves;
    modes                  <= (write ? modes & ~(3 << 2 * held) | mode << 2 * held : modes) >> 2 * leaves;
  end

  always @* if (started) begin
    offers_what_it_holds: assert (head_valid == (held > was_written));
    if (head_valid) keeps_the_order: assert (head == modes[1:0]);
  end

  pcm_mode_queue #(.WIDTH(2), .PLACES(PLACES)) u_dut (.*);
endmodule
