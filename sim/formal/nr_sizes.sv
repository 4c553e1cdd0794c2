// Seven cycles after any configuration word, pcm_nr_sizes gives what 3GPP TS 38.212 says of it. The
// registers start in any state, so these cycles stand for any seven in which the word holds still.
module nr_sizes_proof #(parameter LINKS = 7, DEPTH = 8) (input clk);
  localparam BCH = 0, DCI = 1, UCI = 2;

  (* anyconst *) wire [15:0] payload, coded;
  (* anyconst *) wire [1:0]  link;
  (* anyconst *) wire        is_reserved;

  wire        is_allowed, is_dci, is_uci, is_short, is_split, wants_light, is_repeated, is_shortened;
  wire [10:0] delivered;
  wire [13:0] sent;
  wire [9:0]  k, chosen, last_position, first_sent, last_sent, weakened;

  pcm_nr_sizes #(.LINKS(LINKS)) u_dut (.*);

  // For 1 to 2^14, which holds E and 8 K of every allowed word.
  function automatic [3:0] ceil_log2(input [14:0] value);
    reg [3:0] m;
    begin
      ceil_log2 = 0;
      for (m = 0; m < 14; m = m + 4'd1) if (value > 15'd1 << m) ceil_log2 = m + 4'd1;
    end
  endfunction

  // Divisions are shifts here, since Yosys takes long to build a divider.
  reg [16:0] A, E, K, N, below;
  reg [4:0]  C, n, n1, n2, crc_bits, parity_bits;
  reg        allowed, punctures, shortens;

  always @* begin
    A = payload;
    C = link == UCI && (A >= 1013 || A >= 360 && coded >= 1088) ? 2 : 1;  // 6.3.1.2.1
    E = C == 2 ? coded >> 1 : coded;                                      // 6.3.1.4.1

    crc_bits    = link != UCI ? 24 : A <= 19 ? 6 : 11;
    K           = (C == 2 ? (A + 1) >> 1 : link == DCI && A < 12 ? 12 : A) + crc_bits;  // 5.2.1, 7.3.1
    parity_bits = link == UCI && 18 <= K && K <= 25 ? 3 : 0;                            // 6.3.1.3.1

    case (link)
      BCH:     allowed = A == 32 && coded == 864;
      DCI:     allowed = 1 <= A && A <= 140;
      UCI:     allowed = 12 <= A && A <= 1706;
      default: allowed = 0;
    endcase
    allowed = allowed && LINKS[link] && !is_reserved && K + parity_bits <= E && E <= 8192;

    // 5.3.1
    n1 = ceil_log2(E);
    if (16 * E <= 9 << n1 && 16 * K < 9 * E) n1 = n1 - 1;
    n2 = ceil_log2(8 * K);
    n  = link == UCI ? 10 : 9;
    if (n1 < n) n = n1;
    if (n2 < n) n = n2;
    if (n < 5) n = 5;
    N = 1 << n;

    // 5.4.1.1. Adding the divisor less one makes a ceiling.
    punctures = E < N && 16 * K <= 7 * E;
    shortens  = E < N && !punctures;
    below     = !punctures ? 0 : 4 * E >= 3 * N ? (3 * N - 2 * E + 3) >> 2 : (9 * N - 4 * E + 15) >> 4;
  end

  reg [DEPTH-2:0] age = 0;
  always @(posedge clk) age <= {age, 1'b1};

  always @* if (age[6]) begin
    assert (is_allowed == allowed);
    if (allowed) begin
      assert (is_dci == (link == DCI) && is_uci == (link == UCI) && is_split == (C == 2));
      assert (delivered == A && sent == E && k == K && chosen == K + parity_bits && last_position == N - 1);
      assert (is_short == (parity_bits != 0) && is_short == (crc_bits == 6));
      if (is_short) assert (wants_light == (E - K + 3 > 192));
      assert (is_repeated == (E >= N) && is_shortened == shortens && weakened == below);
      assert (first_sent == (punctures ? N - E : 0) && last_sent == (shortens ? E : N) - 1);

      // What the other modules rest on.
      sums_fit: assert (E <= 32 * N);
      if (is_short) checks_fit: assert (N <= 256 && chosen <= 28);
      if (!is_uci) tables_fit: assert (N <= 512 && K <= 164);
      if (is_split) blocks_join: assert (K == (A + 1 >> 1) + 11 && A >= 2);
      // A triangle of side N/2 holds E, so two strides of pcm_nr_places are less than N.
      if (is_uci) strides_differ: assert (E <= (18'(N) << n - 3) + (N >> 2));
    end
  end
endmodule
