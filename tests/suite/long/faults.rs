//! Faults that only one scenario of the regression can find.

use crate::common::pcm_rtl;
use crate::common::tools::{edit, generated};

#[test]
#[ignore = "long"]
fn the_regression_finds_faults_in_the_matching() {
    let (shortened, repeated) = ("--payload 20 --coded 46", "--payload 12 --n 16 --coded 110");
    for (slot, module, right, wrong) in [
        (shortened, "rate_recovery", "= plane < BITS - 1", "= plane < BITS - 2"),
        (shortened, "rate_matching", "(turned[0 +: WIDTH] & step_now)", "turned[0 +: WIDTH]"),
        (repeated, "llr_clamp", "p < VALUE_BITS - 1", "p < VALUE_BITS - 2"),
    ] {
        let core = generated(&format!("--arch is {slot} --encoder"));
        edit(&core.path().join(format!("rtl/pcm_{module}.v")), right, wrong);
        pcm_rtl(core.path(), "cosim --rtl . --regress --frames 16 --no-waveform --no-locate")
            .assert()
            .code(1);
    }
}

#[test]
#[ignore = "long"]
fn the_regression_finds_faults_in_the_modes() {
    for (arch, module, right, wrong) in [
        ("fast", "mode_framing", "s_axis_config_tdata < MODES[7:0]", "s_axis_config_tdata[6:0] < MODES[6:0]"),
        ("fast --interleave 2", "mode_interleaver", "cuts[last_dropped]", "cuts[dropped]"),
        ("list --list 2", "decoder", "{traced_mode, traced_index}", "{mode, traced_index}"),
    ] {
        let core = generated(&format!("--arch {arch} {}", crate::modes::SMALL));
        let run = "cosim --rtl . --regress --scenario mode-changes --no-waveform --no-locate";
        edit(&core.path().join(format!("rtl/pcm_{module}.v")), right, wrong);
        pcm_rtl(core.path(), run).assert().code(1);
    }
}

/// The clamp of the repeated LLRs' sum overlooks one bit or another, and two sizes are compared wrongly.
#[test]
#[ignore = "long"]
fn the_regression_finds_faults_that_need_one_word_or_one_sum() {
    let clamp = "|magnitude[SUM-1:BITS-1]";
    for (module, right, wrong, scenario) in [
        ("sums", clamp, "|magnitude[SUM-3:BITS-1]", "repeats"),
        ("sums", clamp, "|{magnitude[SUM-1:8], magnitude[6:BITS-1]}", "repeats"),
        ("sizes", "4'd0} < sent_times_9", "4'd0} <= sent_times_9", "size-boundaries"),
        ("sizes", "14'd189", "14'd190", "size-boundaries"),
    ] {
        let core = generated(crate::nr_core::SMALL);
        edit(&core.path().join(format!("rtl/pcm_nr_{module}.v")), right, wrong);
        let command =
            format!("cosim --rtl . --regress --scenario {scenario} --frames 1 --no-waveform --no-locate");
        pcm_rtl(core.path(), &command).assert().code(1);
    }
}
