//! A released core folder still passes, and generating over it keeps its ports and its bits.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use crate::common::succeeds;
use crate::common::tools::prints;
use crate::released_files;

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
fn list_and_the_encoder() {
    check("0.2.0", "list", &["decoder", "encoder"]);
}

#[test]
fn nr() {
    check("0.2.0", "nr", &["decoder"]);
}
