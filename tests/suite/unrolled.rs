//! The unrolled core against the golden model, at small lengths.

use crate::common;

use std::fs;
use std::path::Path;

use common::tools::lint;
use common::{json, refuses, succeeds};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::Value;
use tempfile::TempDir;

const REGRESS: &str = "cosim --arch unrolled --regress --frames 50 --no-waveform";

/// Generates a core in `folder`, lints it with every warning on, and runs it in Icarus.
fn lints_and_decodes(folder: &Path, options: &str) -> Value {
    let core = TempDir::new_in(folder).unwrap();
    let path = core.path().to_str().unwrap();
    succeeds(folder, &format!("gen --arch unrolled {options} --out '{path}'"));
    lint(core.path(), "-f pcm_decoder.f").unwrap_or_else(|warnings| panic!("{options}: {warnings}"));
    let report =
        json(core.path(), "cosim --rtl . --simulator icarus --pattern mixed --frames 60 --no-waveform");
    assert_eq!(report["points"][0]["mismatches"], 0, "{options}");
    report["points"][0].clone()
}

#[test]
fn a_frame_goes_in_and_a_frame_comes_out_in_every_cycle() {
    let folder = TempDir::new().unwrap();
    let report = json(folder.path(), "cosim --arch unrolled --n 32 --ebn0 2 --frames 1000");
    let point = &report["points"][0];
    assert_eq!((&point["frames"], &point["mismatches"]), (&1000.into(), &0.into()));
    assert_eq!(point["interval"]["max"], 1);
    assert_eq!(point["latency"]["max"], 18);
}

#[test]
#[ignore = "slow"]
fn the_regression_passes_with_whole_frames_and_with_narrow_ports() {
    let folder = TempDir::new().unwrap();
    for options in [
        "--n 32",
        "--n 32 --lanes 8 --out-bytes 2 --stage-depth 4 --llr-bits 4 --internal-bits 4 --crc-init 0x2b",
        "--n 32 --k 30 --blocks 1 --out-bytes 1 --bit-order natural",
    ] {
        assert_eq!(json(folder.path(), &format!("{REGRESS} {options}"))["passed"], true, "{options}");
    }
}

#[test]
#[ignore = "slow"]
fn the_slower_port_alone_sets_the_rate() {
    let folder = TempDir::new().unwrap();
    // The payload is 21 bits, and the frame 64 LLRs.
    for (lanes, out_bytes, interval) in [(32, 3, 2), (64, 2, 2), (32, 1, 3), (1, 1, 64), (64, 8, 1)] {
        let options = format!("--n 32 --lanes {lanes} --out-bytes {out_bytes}");
        let command = "cosim --arch unrolled --simulator icarus --ebn0 3 --frames 40";
        let report = json(folder.path(), &format!("{command} {options}"));
        assert_eq!(report["points"][0]["interval"]["max"], interval, "{options}");
    }
}

#[test]
#[ignore = "slow"]
fn deeper_stages_give_the_same_frames_sooner() {
    let folder = TempDir::new().unwrap();
    let latencies = [1, 4, 7, 12, 100].map(|depth| {
        let point = lints_and_decodes(folder.path(), &format!("--n 32 --stage-depth {depth}"));
        point["latency"]["max"].as_u64().unwrap()
    });
    assert!(latencies.is_sorted_by(|slower, faster| slower > faster), "{latencies:?}");
}

/// Delays of more than 33 cycles are built another way, and of more than 144 bits in several banks.
#[test]
fn long_delay_lines_keep_step() {
    let folder = TempDir::new().unwrap();
    let options = "--n 64 --k 48 --stage-depth 1 --llr-bits 3";
    succeeds(folder.path(), &format!("gen --arch unrolled {options} --out core"));
    let pipeline = fs::read_to_string(folder.path().join("core/rtl/pcm_pipeline.v")).unwrap();
    let cycles = |instance: &str| instance.split_once("CYCLES(")?.1.split_once(')')?.0.parse::<usize>().ok();
    assert!(pipeline.split("pcm_delay_memory").skip(1).filter_map(cycles).max() > Some(33));
    lints_and_decodes(folder.path(), options);
}

#[test]
#[ignore = "slow"]
fn the_extremes_of_every_option_work() {
    let folder = TempDir::new().unwrap();
    for options in [
        "--k 16 --blocks 1 --crc none",
        "--k 1 --blocks 1 --crc none",
        "--k 16 --mutual 0",
        "--k 16 --mutual 10 --sharing direct",
        "--k 7 --mutual 1 --lanes 1",
        "--crc 1:0x1 --crc-init 1",
        "--llr-bits 3 --internal-bits 3",
        "--llr-bits 3 --internal-bits 12",
        "--llr-bits 8 --internal-bits 8",
    ] {
        lints_and_decodes(folder.path(), &format!("--n 16 {options}"));
    }
}

/// No construction freezes a right half and leaves the left, but a user's own set can.
#[test]
#[ignore = "slow"]
fn any_frozen_set_gives_a_clean_and_correct_core() {
    let folder = TempDir::new().unwrap();
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(6);
    let mut sets: Vec<Vec<usize>> = vec![(8..16).collect(), (4..8).chain(12..16).collect()];
    sets.extend((0..10).map(|_| {
        let mut positions: Vec<usize> = (0..16).collect();
        positions.shuffle(rng);
        positions.split_off(rng.random_range(5..=14))
    }));
    for (index, set) in sets.iter().enumerate() {
        let list: Vec<String> = set.iter().map(usize::to_string).collect();
        fs::write(folder.path().join("frozen.txt"), list.join(" ")).unwrap();
        let code = if index % 3 == 0 { "--blocks 1" } else { "--mutual 2" };
        let depth = rng.random_range(1..=9);
        let file = "--n 16 --crc 3:0x3 --frozen frozen.txt --frozen-form frozen --index-base 0";
        lints_and_decodes(folder.path(), &format!("{file} {code} --stage-depth {depth}"));
    }
}

#[test]
fn what_it_cannot_build_is_refused_with_a_way_out() {
    let folder = TempDir::new().unwrap();
    for (options, words) in [
        ("--blocks 3", ["--blocks 3", "--arch is"]),
        ("--n 2048", ["--n 2048", "--arch fast"]),
        ("--stage-depth 0", ["--stage-depth 0", "1 to 100"]),
        ("--stage-depth 101", ["--stage-depth 101", "default is 7"]),
    ] {
        refuses(folder.path(), &format!("gen --arch unrolled {options} --out core"), &words);
    }
}

#[test]
fn a_small_core_reads_as_it_did() {
    let folder = TempDir::new().unwrap();
    succeeds(folder.path(), "gen --arch unrolled --n 16 --k 11 --out .");
    let read = |name| fs::read_to_string(folder.path().join(format!("rtl/pcm_{name}.v"))).unwrap();
    let text = ["decoder", "pipeline", "syndromes"].map(read).join("\n");
    insta::assert_snapshot!(text.replace(env!("CARGO_PKG_VERSION"), "VERSION"));
}
