//! A released core folder still passes, and generating over it keeps its ports and its bits.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use super::released_files;
use crate::common::tools::prints;
use crate::common::{pcm_rtl, refuses, succeeds};

/// The direction, width and name of each port of a top module.
fn ports(core: &Path, top: &str) -> BTreeSet<Vec<String>> {
    let text = fs::read_to_string(core.join(format!("rtl/pcm_{top}.v"))).unwrap();
    let declarations =
        text.lines().take_while(|line| *line != ");").filter_map(|line| line.split("//").next());
    let words = |line: &str| -> Vec<String> {
        line.split([' ', ',']).filter(|word| !["", "wire", "reg"].contains(word)).map(Into::into).collect()
    };
    declarations.map(words).filter(|words| words.first().is_some_and(|word| word.ends_with("put"))).collect()
}

fn check(release: &str, arch: &str, tops: &[&str]) {
    let folder = released_files(release);
    let core = folder.join(arch);
    let frames = if arch == "nr" { 4 } else { 20 };
    let notes = folder.notes(&format!("cosim --rtl {arch} --regress --frames {frames}"), 0);
    assert_eq!(notes.contains("note: an earlier pcm-rtl"), release == "0.1.0", "{notes}");
    assert_eq!(notes.contains("its timing is not"), ["list", "nr"].contains(&arch), "{notes}");

    let released: Vec<_> = tops.iter().map(|top| ports(&core, top)).collect();
    prints(&folder, &format!("cp -R {arch}/tb released-tb"), "");
    succeeds(&core, "gen --config pcm.toml --out .");
    prints(&folder, &format!("cp -R released-tb/. {arch}/tb"), "");
    for (top, released) in tops.iter().zip(released) {
        assert!(released.len() >= 12, "{released:?}");
        assert_eq!(ports(&core, top), released, "the {top} of {arch}");
        prints(&core, &format!("iverilog -o tb.vvp -c pcm_{top}.f tb/pcm_{top}_tb.v && vvp tb.vvp"), "PASS");
    }
}

#[test]
fn is() {
    check("0.1.0", "is", &["decoder"]);
}

#[test]
fn lli_and_the_encoder() {
    check("0.1.0", "lli", &["decoder", "encoder"]);
}

#[test]
fn fast() {
    check("0.1.0", "fast", &["decoder"]);
}

#[test]
fn unrolled() {
    check("0.1.0", "unrolled", &["decoder"]);
}

#[test]
fn fast_with_frames_in_flight() {
    check("0.2.0", "interleaved", &["decoder"]);
}

#[test]
#[ignore = "slow"]
fn list_and_the_encoder() {
    check("0.2.0", "list", &["decoder", "encoder"]);
}

#[test]
#[ignore = "slow"]
fn nr() {
    check("0.2.0", "nr", &["decoder"]);
}

/// The version in the top module's header decides, so the manifest may be missing.
#[test]
#[ignore = "slow"]
fn only_a_list_from_before_0_3_is_spared_the_cycle_model() {
    let folder = released_files("0.2.0");
    fs::remove_file(folder.join("list/.pcm-rtl-files.json")).unwrap();
    let is_spared = || folder.notes("cosim --rtl list --frames 20", 0).contains("its timing is not");
    assert!(is_spared());
    succeeds(&folder, "gen --config list/pcm.toml --out today");
    prints(&folder, "rm -r list && mv today list", "");
    assert!(!is_spared());
}

/// Correcting a wrong result is no break, but the user must hear of it, however short the run.
#[test]
fn a_core_with_a_faulty_narrow_metric_fails_by_name_until_it_is_generated_again() {
    let folder = released_files("0.2.0");
    // A copy of a folder often lacks its hidden manifest.
    fs::remove_file(folder.join("narrow-nr/.pcm-rtl-files.json")).unwrap();
    for core in ["narrow-list", "narrow-nr"] {
        let run =
            pcm_rtl(&folder, &format!("cosim --rtl {core} --frames 1 --junit run.xml")).assert().code(1);
        for said in [String::from_utf8_lossy(&run.get_output().stdout).into_owned(), folder.text("run.xml")] {
            assert!(
                said.contains("--metric-bits") && said.contains("saturate") && said.contains("gen"),
                "{said}"
            );
        }
    }
    succeeds(&folder, "gen --config narrow-list/pcm.toml --out narrow-list");
    succeeds(&folder, "cosim --rtl narrow-list --frames 50");
}

#[test]
fn counts_of_that_metric_are_not_added_to_new_ones() {
    let command = "sim --arch list --n 32 --metric-bits 5 --ebn0 3 -o narrow.json --resume";
    refuses(&released_files("0.2.0"), command, &["narrow.json", "faulty"]);
}

#[test]
fn a_stored_5g_code_with_narrow_words_is_obeyed_with_a_warning() {
    let folder = released_files("0.2.0");
    let notes = folder.notes("gen --arch nr --config dci.toml --out core", 0);
    assert!(notes.contains("warning: 5/6-bit LLRs scaled by 2"), "{notes}");
    assert!(folder.text("core/pcm.toml").contains("llr_bits = 5"));
}
