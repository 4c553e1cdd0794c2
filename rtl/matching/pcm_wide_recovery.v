// Rate recovery for a whole block at once. Latency: none, or 2 cycles if bits are repeated.
//
// LLRs travel as bit planes, with the signs in the last. A block that sends fewer than N bits sends those of PLACES.
// Any other sends the last SENT of a sequence that goes round and round the block, so its last bits are repeated.
`timescale 1ns / 1ps
`default_nettype none
module pcm_wide_recovery #(
  parameter integer N        = 16,   // bits in a block
  parameter integer SENT     = 12,   // bits that it sends
  parameter integer BITS     = 5,    // bits of an LLR, with its sign
  parameter [N-1:0] PLACES   = 0,    // if those are fewer than N: which they are
  parameter [0:0]   SHORTENS = 1'b0  // a bit that was not sent is surely 0, and not unknown
) (
  input  wire                 clk,
  input  wire [BITS*SENT-1:0] received,  // in the order sent
  output wire [BITS*N-1:0]    llrs       // as if the block had been sent whole, once
);
  // No module has this name, so every tool stops here if the rule is broken, and prints it.
  generate
    if (SENT < 1 || SENT == N || (SHORTENS && SENT > N)) begin : gen_check_sent
      SENT_must_be_below_N_or_above_it_without_SHORTENS u_error ();
    end
  endgenerate

  localparam integer PASSES   = (SENT + N - 1) / N;
  localparam integer REPEATED = SENT < 2 * N ? SENT - N : N;  // bits that are sent more than once
  localparam integer SUM_BITS = BITS + $clog2(PASSES);

  genvar plane, pass;
  generate
    if (SENT < N) begin : gen_fill
      wire unused_clock = clk;

      // This is wiring only.
      function automatic [N-1:0] spread(input [SENT-1:0] bits, input fill);
        integer i, next;
        begin
          next = 0;
          for (i = 0; i < N; i = i + 1) begin
            spread[i] = PLACES[i] ? bits[next % SENT] : fill;
            next      = next + (PLACES[i] ? 1 : 0);
          end
        end
      endfunction

      for (plane = 0; plane < BITS; plane = plane + 1) begin : gen_plane
        assign llrs[plane*N +: N] = spread(received[plane*SENT +: SENT], SHORTENS && plane < BITS - 1);
      end
    end else if (SENT > N) begin : gen_repeat
      reg  [SUM_BITS*REPEATED-1:0] total;
      reg  [BITS*REPEATED-1:0]     repeated;
      wire [BITS*REPEATED-1:0]     clamped;

      // The passes are counted from the last, and only the first that was sent can be short.
      for (pass = 0; pass < PASSES; pass = pass + 1) begin : gen_pass
        localparam integer END   = SENT - pass * N;
        localparam integer COUNT = END < REPEATED ? END : REPEATED;

        wire [BITS*REPEATED-1:0]     terms;
        wire [SUM_BITS*REPEATED-1:0] earlier, sums;

        for (plane = 0; plane < BITS; plane = plane + 1) begin : gen_plane
          assign terms[(plane+1)*REPEATED-1 -: COUNT] = received[plane*SENT + END-1 -: COUNT];
          if (COUNT < REPEATED) begin : gen_missing
            assign terms[plane*REPEATED +: REPEATED-COUNT] = 0;
          end
        end
        if (pass == 0) begin : gen_first
          assign earlier = 0;
        end else begin : gen_next
          assign earlier = gen_pass[pass-1].sums;
        end

        pcm_llr_add #(
          .COUNT   (REPEATED),
          .BITS    (BITS),
          .SUM_BITS(SUM_BITS)
        ) u_add (
          .earlier(earlier),
          .llrs   (terms),
          .sums   (sums)
        );
      end

      pcm_llr_clamp #(
        .COUNT     (REPEATED),
        .VALUE_BITS(SUM_BITS),
        .BITS      (BITS)
      ) u_clamp (
        .values(total),
        .llrs  (clamped)
      );

      always @(posedge clk) begin
        total    <= gen_pass[PASSES-1].sums;
        repeated <= clamped;
      end

      for (plane = 0; plane < BITS; plane = plane + 1) begin : gen_output
        assign llrs[(plane+1)*N-1 -: REPEATED] = repeated[plane*REPEATED +: REPEATED];
        if (REPEATED < N) begin : gen_once
          pcm_delay_registers #(
            .WIDTH (N - REPEATED),
            .CYCLES(2)
          ) u_once (
            .clk(clk),
            .d  (received[plane*SENT + REPEATED +: N-REPEATED]),
            .q  (llrs[plane*N +: N-REPEATED])
          );
        end
      end
    end
  endgenerate
endmodule
`default_nettype wire
`resetall
