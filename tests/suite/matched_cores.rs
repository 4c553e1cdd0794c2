//! Cores for frames of any length. The sweeps of tests/configurations try many more.

use crate::common::files::Folder;
use crate::common::tools::{edit, generated};
use crate::common::{json, pcm_rtl, refuses};

#[test]
#[ignore = "slow"]
fn a_matched_frame_takes_hardly_longer_than_its_decoding_or_its_beats() {
    let folder = Folder::empty();
    for arch in ["lli", "fast", "fast --interleave 4", "list"] {
        for (slot, coded) in
            [("--payload 256", 600_u64), ("--payload 200", 850), ("--payload 100 --n 128", 1002)]
        {
            for lanes in [1, 4, 16] {
                let options = format!("--arch {arch} {slot} --coded {coded} --lanes {lanes}");
                let core = json(&folder, &format!("gen {options} --out core"));
                // The same sets with the widest input show what the decoding takes.
                let mut file: toml::Table = folder.text("core/pcm.toml").parse().unwrap();
                file.retain(|key, _| !["coded", "matching", "sent"].contains(&key));
                folder.write("whole.toml", file.to_string());
                let whole = json(&folder, "gen --config whole.toml --lanes 64 --out core");
                let slower = whole["interval"].as_u64().unwrap().max(coded.div_ceil(lanes));
                assert!(
                    core["interval"].as_u64() <= Some(slower + 4),
                    "{options}: {} and {slower}",
                    core["interval"]
                );
            }
        }
    }
}

#[test]
fn the_lanes_need_not_divide_the_frame() {
    let folder = Folder::empty();
    json(&folder, "gen --arch unrolled --payload 20 --coded 46 --out core");
    assert!(folder.text("core/pcm.toml").contains("lanes = 64"));
    refuses(
        &folder,
        "gen --arch fast --payload 20 --coded 46 --lanes 128 --out core",
        &["--lanes 128", "64"],
    );
    refuses(&folder, "gen --arch fast --payload 20 --coded 46 --lanes 23 --out core", &["power of two"]);
}

#[test]
fn cosim_holds_a_core_to_the_input_rate_of_its_datasheet() {
    let core = generated("--arch fast --n 64");
    let period = json(core.path(), "gen --config pcm.toml --out .")["steady_period"].as_u64().unwrap();
    let datasheet = std::fs::read_to_string(core.path().join("datasheet.md")).unwrap();
    assert!(datasheet.contains(&format!("one beat every {period} cycles")));
    let run = "cosim --rtl . --regress --scenario steady-input --frames 8 --simulator icarus --no-waveform --no-locate";
    pcm_rtl(core.path(), run).assert().code(0);
    // With one place in its memory, the core still gives the right bits.
    edit(&core.path().join("rtl/pcm_frame_ring.v"), "= !whole[newest]", "= whole == 0");
    let report = pcm_rtl(core.path(), run).assert().code(1).get_output().stdout.clone();
    assert!(String::from_utf8_lossy(&report).contains("should never be held"));
    assert!(json(core.path(), "gen --arch list --bit-order natural --out wide")["steady_period"].is_null());
}

#[test]
#[ignore = "slow"]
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
