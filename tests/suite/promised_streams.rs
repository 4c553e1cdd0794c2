//! What the datasheets and the docs tell an integrator about the streams is said, and is true.

use std::fs;

use crate::common::configurations::{all, of_one_code};
use crate::common::tools::{generated, prints, shell};

/// Ends a frame of 64 LLRs on the tenth, and counts the cycles until the core takes another.
const EARLY_TLAST: &str = "`timescale 1ns / 1ps
module bench;
  reg clk = 0, resetn = 0;
  wire ready;
  integer taken = 0, waited = 0;
  always #5 clk = !clk;
  initial #42 resetn = 1;
  pcm_decoder u_dut (.aclk(clk), .aresetn(resetn), .s_axis_tdata(8'd1), .s_axis_tvalid(1'b1), .s_axis_tready(ready),
                     .s_axis_tlast(taken == 9), .m_axis_tready(1'b1) WORD);
  always @(posedge clk) if (resetn) begin
    if (ready) taken <= taken + 1;
    else if (taken == 10) waited <= waited + 1;
    if (taken == 11) begin $display(\"%0d\", waited); $finish; end
  end
endmodule";

fn wait_after_early_tlast(options: &str, word: &str) -> usize {
    let core = generated(&format!("{options} --lanes 1"));
    fs::write(core.path().join("bench.v"), EARLY_TLAST.replace("WORD", word)).unwrap();
    let printed = prints(core.path(), "iverilog -o bench.vvp -c pcm_decoder.f bench.v && vvp bench.vvp", "");
    printed.lines().next().unwrap().parse().unwrap()
}

#[test]
fn after_an_early_tlast_the_input_waits_as_long_as_the_missing_beats_would_take() {
    for options in of_one_code() {
        let waited = wait_after_early_tlast(&format!("{options} --n 32"), "");
        assert!((54..=56).contains(&waited), "{options}: {waited} cycles");
    }
    // The 5G core then takes the next word, and works out its code.
    let word = ", .s_axis_config_tvalid(1'b1), .s_axis_config_tdata({16'd1, 16'd0, 16'd64, 16'd12})";
    let waited = wait_after_early_tlast("--arch nr --list 2", word);
    assert!((54..=54 + 30).contains(&waited), "{waited} cycles");
}

#[test]
fn a_bench_after_the_core_inherits_no_timescale() {
    let core = generated("--arch is --n 16");
    fs::write(core.path().join("first.v"), "`timescale 1ns / 1ps\n").unwrap();
    fs::write(core.path().join("bench.v"), "module bench; initial $printtimescale; endmodule\n").unwrap();
    let command = "iverilog -o bench.vvp -s bench first.v $(cat pcm_decoder.f) bench.v && vvp bench.vvp";
    assert!(shell(core.path(), command).unwrap().contains("1s / 1s"));
}

#[test]
fn each_datasheet_warns_of_what_its_neighbours_can_get_wrong() {
    for configuration in all() {
        let core = generated(&configuration.small());
        let datasheet = fs::read_to_string(core.path().join("datasheet.md")).unwrap().replace('\n', " ");
        let is_nr = configuration.arch() == "nr";
        for (words, applies) in [
            ("`timescale", true),
            ("width converter", true),
            ("`s_axis_tready` stays low", !datasheet.contains("LLRs per beat; beats per frame: 1 ")),
            ("must be packed", configuration.top() == "encoder"),
            ("highest bit of the first field", is_nr),
            ("still scrambled and interleaved", is_nr),
        ] {
            assert_eq!(datasheet.contains(words), applies, "{}: {words}", configuration.name);
        }
    }
}
