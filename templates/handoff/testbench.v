// <$ unit.origin() $>
//
// Checks <$ unit.name $> against <$ frames $> frames from the golden model. From the core's folder:
//   iverilog -o tb.vvp -c <$ unit.name $>.f tb/<$ unit.name $>_tb.v && vvp tb.vvp
//
// A reset cuts into the first attempt. The frames are then sent three times: at full speed, with
// gaps and stalls at random, and into an output that stalls for long. It prints PASS, or ends with
// $fatal at a wrong, unknown or surplus beat, a beat that changes while stalled, tready or tvalid
// high during a reset, or a hang.
`timescale 1ns / 1ps
`default_nettype none
module <$ unit.name $>_tb #(
  parameter        INPUT_FILE    = "tb/<$ unit.name $>_input.hex",
  parameter        EXPECTED_FILE = "tb/<$ unit.name $>_expected.hex",
<%- if unit.core.takes_words() %>
  parameter        WORDS_FILE    = "tb/<$ unit.name $>_words.hex",
<%- endif %>
  parameter [31:0] SEED          = 32'h1234_5678  // of the gaps and stalls; not 0
);
  localparam integer PASSES         = 3;
  localparam integer FRAMES         = <$ frames $>;
  localparam integer INPUT_BEATS    = <$ input.beats $>;
  localparam integer EXPECTED_BEATS = <$ output.beats $>;
  localparam integer INPUT_BITS     = <$ input.width() $>;
  localparam integer EXPECTED_BITS  = <$ output.width() $>;
  localparam integer RESET_CYCLE    = <$ reset_cycle + 4 $>;
  localparam integer PATIENCE       = <$ patience $>;  // a working core moves a beat sooner

  reg [INPUT_BITS-1:0]    inputs   [0:INPUT_BEATS-1];
  reg [EXPECTED_BITS-1:0] expected [0:<% if room.is_some() %>2*<% endif %>EXPECTED_BEATS-1];

  // $readmemh alone would only warn of a missing file, and the core would then be blamed.
  integer input_file, expected_file;
  initial begin
    input_file    = $fopen(INPUT_FILE, "r");
    expected_file = $fopen(EXPECTED_FILE, "r");
    if (input_file == 0 || expected_file == 0) begin
      $fatal(1, "FAIL: vectors not found; run from the core's folder, or set INPUT_FILE and EXPECTED_FILE (now %0s and %0s)",
             INPUT_FILE, EXPECTED_FILE);
    end else begin
      $fclose(input_file);
      $fclose(expected_file);
      $readmemh(INPUT_FILE, inputs);
      $readmemh(EXPECTED_FILE, expected);
    end
  end

  reg                  aclk = 1'b0, aresetn = 1'b0, s_axis_tvalid = 1'b0, m_axis_tready = 1'b0;
  reg [INPUT_BITS-1:0] offered = 0;
<% for (field, lowest) in input.places() %>
  wire <$ unit.range(field) $> <$ field.name $> = offered[<$ lowest $> +: <$ field.width $>];
<%- endfor %>
<%- for port in unit.ports if !port.is_input %>
  wire <$ unit.range(port) $> <$ port.name $>;
<%- endfor %>
<%- if unit.core.takes_words() %>
  reg  [<$ unit.core.word_bits() - 1 $>:0] s_axis_config_tdata  = <$ unit.core.word_bits() $>'d0;
  reg         s_axis_config_tvalid = 1'b0;
<%- endif %>

  <$ unit.name $> u_dut (
    .<$ unit.padded("aclk") $>(aclk)
    <%- for port in unit.ports %>,
    .<$ unit.padded(port.name) $>(<$ port.name $>)
    <%- endfor %>
  );

  initial forever #5 aclk = !aclk;

  // Marsaglia's xorshift, which gives the same pauses in every simulator.
  function automatic [31:0] next_random(input [31:0] state);
    begin
      next_random = state ^ (state << 13);
      next_random = next_random ^ (next_random >> 17);
      next_random = next_random ^ (next_random << 5);
    end
  endfunction

  integer                 cycle = 0, sent = 0, received = 0, quiet = 0, hold = 0;
  reg [31:0]              random = SEED;
  reg                     was_stalled = 1'b0, was_reset = 1'b0;
  reg [EXPECTED_BITS-1:0] stalled_beat;

  wire                     resetting = cycle < 4 || cycle == RESET_CYCLE;
  wire                     finished  = received == PASSES * EXPECTED_BEATS;
  wire                     handshake = m_axis_tvalid && m_axis_tready;
  wire [EXPECTED_BITS-1:0] beat      = <$ output.concatenation() $>;
<%- if let Some(room) = room %>

  // Whether a failed frame is skipped depends on the pauses, so either result is right once the list can be full.
  integer     listed = 0;
  wire        is_skipped = m_axis_tuser[5] === 1'b1 && listed >= <$ room $>;
  wire [31:0] line       = received % EXPECTED_BEATS + (is_skipped ? EXPECTED_BEATS : 0);

  always @(posedge aclk) begin
    if (!aresetn) listed <= 0;
    else if (handshake && m_axis_tlast && m_axis_tuser[1]) listed <= listed + 1;
  end
<%- endif %>
<%- let line = self.line() %>

  always @(posedge aclk) begin
    cycle   <= cycle + 1;
    random  <= next_random(random);
    aresetn <= !resetting;
  end

  // The source. In a gap it shows other data, which the core must ignore.
  always @(posedge aclk) begin
    if (resetting) begin
      s_axis_tvalid <= 1'b0;
      sent          <= 0;
    end else if (!s_axis_tvalid || s_axis_tready) begin
      if (sent < PASSES * INPUT_BEATS && (sent / INPUT_BEATS != 1 || random[0])) begin
        s_axis_tvalid <= 1'b1;
        offered       <= inputs[sent % INPUT_BEATS];
        sent          <= sent + 1;
      end else begin
        s_axis_tvalid <= 1'b0;
        offered       <= ~offered;
      end
    end
  end
<%- if unit.core.takes_words() %>

  // The source of the configuration words, which runs ahead as far as the core lets it.
  reg [<$ unit.core.word_bits() - 1 $>:0] words [0:FRAMES-1];
  integer    words_file, words_sent = 0;

  initial begin
    words_file = $fopen(WORDS_FILE, "r");
    if (words_file == 0) begin
      $fatal(1, "FAIL: vectors not found; run from the core's folder, or set WORDS_FILE (now %0s)", WORDS_FILE);
    end else begin
      $fclose(words_file);
      $readmemh(WORDS_FILE, words);
    end
  end

  always @(posedge aclk) begin
    if (resetting) begin
      s_axis_config_tvalid <= 1'b0;
      words_sent           <= 0;
    end else if (!s_axis_config_tvalid || s_axis_config_tready) begin
      if (words_sent < PASSES * FRAMES && (words_sent / FRAMES != 1 || (s_axis_config_tready && random[4]))) begin
        s_axis_config_tvalid <= 1'b1;
        s_axis_config_tdata  <= words[words_sent % FRAMES];
        words_sent           <= words_sent + 1;
      end else begin
        s_axis_config_tvalid <= 1'b0;
        s_axis_config_tdata  <= ~s_axis_config_tdata;
      end
    end
  end
<%- endif %>

  // The sink. The last pass begins with a stall so long that the whole core fills up.
  always @(posedge aclk) begin
    if (received >= 2 * EXPECTED_BEATS) hold <= hold + 1;
    m_axis_tready <= received < EXPECTED_BEATS || finished
                  || (random[9:8] != 2'd0 && (hold == 0 || hold > 3 * PATIENCE));
  end

  // The checks.
  always @(posedge aclk) begin
    was_stalled  <= aresetn && m_axis_tvalid && !m_axis_tready;
    stalled_beat <= beat;
    was_reset    <= !aresetn;
    if (!aresetn) begin
      received <= 0;
      if (was_reset && {s_axis_tready, m_axis_tvalid} !== 2'b00) begin
        $fatal(1, "FAIL: s_axis_tready or m_axis_tvalid is not low during reset, in cycle %0d", cycle);
      end
    end else begin
      if (handshake) received <= received + 1;
      if (handshake || (s_axis_tvalid && s_axis_tready)) quiet <= 0;
      else if (m_axis_tready) quiet <= quiet + 1;

      if (^{s_axis_tready, m_axis_tvalid<% if unit.is_decoder() %>, busy, done<% endif %>} === 1'bx || (m_axis_tvalid && ^beat === 1'bx)) begin
        $fatal(1, "FAIL: an output is unknown in cycle %0d", cycle);
      end else if (was_stalled && (!m_axis_tvalid || beat !== stalled_beat)) begin
        $fatal(1, "FAIL: a stalled beat changed in cycle %0d", cycle);
      end else if (m_axis_tvalid && finished) begin
        $fatal(1, "FAIL: a beat came after the last frame, in cycle %0d", cycle);
      end else if (m_axis_tvalid && beat !== expected[<$ line $>]) begin
        $display("expected %h", expected[<$ line $>]);
        $display("received %h", beat);
<%- if unit.core.takes_words() %>
        $fatal(1, "FAIL: pass %0d, beat %0d of EXPECTED_FILE is wrong", received / EXPECTED_BEATS,
               received % EXPECTED_BEATS);
<%- else %>
        $fatal(1, "FAIL: pass %0d, frame %0d, beat %0d is wrong", received / EXPECTED_BEATS,
               received % EXPECTED_BEATS / (EXPECTED_BEATS / FRAMES), received % (EXPECTED_BEATS / FRAMES));
<%- endif %>
      end else if (quiet == PATIENCE && !finished) begin
        $fatal(1, "FAIL: the core hangs after %0d output beats", received);
      end else if (quiet == PATIENCE) begin
        $display("PASS: %0d frames in %0d cycles", PASSES * FRAMES, cycle);
        $finish;
      end
    end
  end
endmodule
`default_nettype wire
`resetall
