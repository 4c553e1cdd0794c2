// Blocks may be decoded in any order. They are handed over in the order in which they were taken, each with its own
// note and leaves. There is room exactly while the next page is no waiting block's, and not the back's.
module nr_pages_proof #(parameter PAGES = 3, LEAVES = 2, PAGE_BITS = $clog2(PAGES), PLACE_BITS = $clog2(PAGES * LEAVES)) (
  input                  clk,
  input                  any_reset, any_take, any_end, any_hand, is_allowed, next_note,
  input [PAGE_BITS-1:0]  ended_page,
  input [PLACE_BITS-1:0] ended_place
);
  reg                   started = 0;
  reg  [PAGE_BITS-1:0]  taken = 0, handed = 0, traced = 0;  // the next two pages, and the back's
  reg  [7:0]            is_searched = 0, waits = 0;
  wire                  rst = !started || any_reset;
  wire                  has_room, is_decoded, note;
  wire [PAGE_BITS-1:0]  next_page;
  wire [PLACE_BITS-1:0] next_place, first_place, last_place;
  wire                  is_taken = any_take && has_room, is_handed = any_hand && is_decoded;
  wire                  ends = any_end && is_searched[ended_page];

  (* anyconst *) wire [PAGE_BITS-1:0] followed;
  reg                                 its_note = 0, has_leaves = 0;
  reg [PLACE_BITS-1:0]                its_last = 0;

  pcm_nr_pages #(.PAGES(PAGES), .LEAVES(LEAVES)) u_dut (.*);

  always @(posedge clk) begin
    started <= 1;
    if (is_taken) begin
      is_searched[taken] <= is_allowed;
      waits[taken]       <= !is_allowed;
      taken              <= taken == PAGES - 1 ? 0 : taken + 1;
    end
    if (ends) is_searched[ended_page] <= 0;
    if (ends) waits[ended_page] <= 1;
    if (is_handed) waits[handed] <= 0;
    if (is_handed) {handed, traced} <= {handed == PAGES - 1 ? {PAGE_BITS{1'b0}} : handed + 1'b1, handed};
    if (is_taken && taken == followed) {its_note, has_leaves} <= {next_note, is_allowed};
    if (ends && ended_page == followed) its_last <= ended_place;
    if (rst) {is_searched, waits} <= 0;
    if (rst) {taken, handed, traced} <= PAGES - 1;
  end

  always @* if (started) begin
    assert (next_page == taken && next_place == taken * LEAVES && first_place == handed * LEAVES);
    assert (has_room == (taken != traced) && !is_searched[taken] && !waits[taken]);
    assert (is_decoded == waits[handed]);
    if (is_decoded && handed == followed) assert (note == its_note && (!has_leaves || last_place == its_last));
  end
endmodule
