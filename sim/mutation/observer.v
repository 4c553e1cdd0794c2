// A core under any legal input, and what can be seen of it at its ports. The inputs are free, but
// for a reset after power-up and a source that holds its beat until it is taken.
// cores.py defines the bytes of a beat, ENCODER for an encoder and WORDS for the bits of a configuration word,
// and IDS for those of a packet ID. With its RARITY, tlast comes about once in a frame.
module observer (
  input  wire                     clk,
  input  wire [15:0]              mutant,  // each proof ties this to one number, and to 0 for the original
  input  wire [`RARITY+4:0]       resetn_bits,
  input  wire [`RARITY-1:0]       last_bits,
  input  wire [1:0]               valid_bits,
  input  wire                     ready,
  input  wire [9*`IN_BYTES-1:0]   beat,
  input  wire [2*`IN_BYTES-1:0]   small_bits,
`ifdef WORDS
  input  wire [`WORDS-1:0]        word,
  input  wire                     word_valid,
  output wire                     word_seen,
`endif
`ifdef IDS
  input  wire [`IDS-1:0]          id,
  output wire [`IDS-1:0]          id_seen,
`endif
  output wire [9*`OUT_BYTES+20:0] seen
);
  // Any values can still occur, but a random simulation now gets through whole frames, and most
  // bytes are small enough not to be clamped.
  wire resetn = |resetn_bits, last = &last_bits, valid = |valid_bits;
  reg [9*`IN_BYTES-1:0] bytes;
  integer               i;

  always @* begin
    bytes = beat;
    for (i = 0; i < `IN_BYTES; i = i + 1) if (|small_bits[2*i +: 2]) bytes[8*i+4 +: 4] = {4{beat[8*i+3]}};
  end

  reg                  powered = 1'b0, started = 1'b0, waiting = 1'b0;
  reg  [9*`IN_BYTES:0] held;
  wire [9*`IN_BYTES:0] offered = waiting ? held : {bytes, last};
  wire                 aresetn = started && resetn;

  wire                    taken, delivers, busy, done, m_axis_tlast;
  wire [8*`OUT_BYTES-1:0] m_axis_tdata;
  wire [`OUT_BYTES-1:0]   m_axis_tkeep;
  wire [15:0]             m_axis_tuser;

  always @(posedge clk) begin
    {started, powered} <= {powered, 1'b1};
    waiting <= aresetn && (waiting || valid) && !taken;
    held    <= offered;
  end

`ifdef WORDS
  wire word_ready;
  assign word_seen = started && word_ready;
`endif

`ifdef IDS
  reg  [`IDS-1:0] held_id;
  wire [`IDS-1:0] offered_id = waiting ? held_id : id, m_axis_tid;
  always @(posedge clk) held_id <= offered_id;
  assign id_seen = started && delivers ? m_axis_tid : 0;
`endif

  mutated u_mutated (
`ifdef IDS
    .s_axis_tid(offered_id), .m_axis_tid(m_axis_tid),
`endif
`ifdef WORDS
    .s_axis_config_tdata(word), .s_axis_config_tvalid(word_valid), .s_axis_config_tready(word_ready),
`endif
    .mutant(mutant), .aclk(clk), .aresetn(aresetn),
    .s_axis_tvalid(waiting || valid), .s_axis_tready(taken), .s_axis_tdata(offered[8*`IN_BYTES:1]), .s_axis_tlast(offered[0]),
`ifdef ENCODER
    .s_axis_tkeep(offered[8*`IN_BYTES+1 +: `IN_BYTES]), .m_axis_tuser(m_axis_tuser[0]),
`else
    .busy(busy), .done(done), .m_axis_tkeep(m_axis_tkeep), .m_axis_tuser(m_axis_tuser),
`endif
    .m_axis_tvalid(delivers), .m_axis_tready(ready), .m_axis_tdata(m_axis_tdata), .m_axis_tlast(m_axis_tlast)
  );

  wire [9*`OUT_BYTES+16:0] shown = delivers ? {m_axis_tdata, m_axis_tkeep, m_axis_tuser, m_axis_tlast} : 0;

  assign seen = started ? {shown, taken, delivers, busy, done} : 0;
endmodule
