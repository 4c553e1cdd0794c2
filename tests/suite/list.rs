//! The list core against its model, at small lengths.

use crate::common;

use std::fs;

use common::fast::{check_core, write_random_code};
use common::{json, refuses, succeeds};
use tempfile::TempDir;

#[test]
fn the_default_code_takes_the_documented_cycles() {
    let folder = TempDir::new().unwrap();
    for (options, interval, latency) in [
        ("--list 2", 293, 361),
        ("--list 4", 406, 476),
        ("--list 8", 472, 544),
        ("--list 4 --interleave 2", 290, 649),
        ("--list 8 --interleave 4", 324, 1367),
    ] {
        let core = json(folder.path(), &format!("gen --arch list {options} --out core"));
        assert_eq!([&core["interval"], &core["latency"]], [interval, latency], "{options}");
    }
}

/// The figures are those of release 0.2.0. The default of `--pes` may only fall where that costs no cycle.
#[test]
fn no_core_takes_more_cycles_than_it_did() {
    let folder = TempDir::new().unwrap();
    for (options, interval, latency) in [
        ("--list 2 --pes 16", 356, 424),
        ("--list 2 --n 64 --k 3 --blocks 1 --crc none", 13, 23),
        ("--n 16 --k 1 --blocks 1 --crc none", 13, 21),
        ("--n 64 --lanes 128", 127, 157),
        ("--n 64 --k 64 --mutual 0 --lanes 64", 41, 67),
        ("--k 30 --mutual 4", 222, 255),
        ("--list 8 --pes 128 --bit-order natural", 444, 516),
        ("--n 1024", 1620, 1853),
        ("--list 8 --n 1024 --k 100 --blocks 1", 447, 502),
    ] {
        let core = json(folder.path(), &format!("gen --arch list {options} --out core"));
        let found = ["interval", "latency"].map(|key| core[key].as_u64().unwrap());
        assert!(found[0] <= interval && found[1] <= latency, "{options}: {found:?}");
    }
}

#[test]
#[ignore = "slow"]
fn the_regression_passes_and_reaches_the_situations_of_a_list() {
    let printed = succeeds(
        TempDir::new().unwrap().path(),
        "cosim --arch list --n 32 --crc-init 0x2b --pes 16 --metric-bits 5 --regress --frames 50 --json",
    );
    for situation in ["not the best metric", "no path passes", "a tie decides", "a saturated metric"] {
        assert!(printed.contains(situation), "{situation}: {printed}");
    }
}

#[test]
#[ignore = "slow"]
fn every_list_works_with_one_block_and_two_in_four_states() {
    let folder = TempDir::new().unwrap();
    for options in [
        "--list 2 --n 16 --blocks 1 --out-bytes 1 --llr-bits 3 --internal-bits 3 --metric-bits 2",
        "--list 2 --n 64 --k 1 --blocks 1 --crc none --pes 16 --bit-order natural",
        "--list 8 --n 16 --lanes 1 --bit-order natural",
        "--list 8 --n 16 --interleave 4",
        "--list 4 --n 32 --interleave 3 --lanes 64",
    ] {
        check_core("icarus", 5, folder.path(), &format!("--arch list {options}"));
    }
}

/// A user's own set can end in frozen bits, or freeze a right half and not the left.
#[test]
fn any_information_set_gives_a_clean_and_correct_core() {
    let folder = TempDir::new().unwrap();
    for seed in 0..2 {
        let code = write_random_code(folder.path(), 32, seed);
        check_core(
            "icarus",
            4,
            folder.path(),
            &format!("--arch list --list 2 --interleave {} {code}", seed + 1),
        );
    }
}

/// The paths are sorted within a long frozen run, at the end of a node that is larger than any leaf or inside one.
#[test]
fn long_frozen_runs_leave_no_trace_in_the_partial_sums() {
    let folder = TempDir::new().unwrap();
    for frozen in [32..64, 32..80, 40..80, 32..96, 96..128] {
        let info: Vec<usize> = (0..128).filter(|position| !frozen.contains(position)).collect();
        let config = format!("version = 1\nn = 128\nblocks = 1\ninfo_set = {info:?}\nmutual_set = []\n");
        fs::write(folder.path().join("code.toml"), config).unwrap();
        let core = "--arch list --list 2 --pes 16 --config code.toml";
        succeeds(folder.path(), &format!("cosim {core} --simulator icarus --pattern uniform --frames 2"));
    }
}

#[test]
fn it_decodes_what_its_encoder_sends() {
    let command = "cosim --arch list --list 2 --n 16 --encoder --simulator icarus --ebn0 3 --frames 3";
    assert!(succeeds(TempDir::new().unwrap().path(), command).contains("and its encoder"));
}

#[test]
fn what_it_cannot_build_is_refused_with_a_way_out() {
    let folder = TempDir::new().unwrap();
    for (options, words) in [
        ("--list 3", ["--list 3", "2, 4 or 8"]),
        ("--list 64", ["--list 64", "2, 4 or 8"]),
        ("--blocks 3", ["--blocks 3", "--arch is"]),
        ("--metric-bits 4", ["--metric-bits 4", "try 7"]),
        ("--metric-bits 17", ["--metric-bits 17", "from 5 to 16"]),
        ("--n 8192", ["--n 8192", "4096"]),
        ("--interleave 5", ["--interleave 5", "1 to 4"]),
        ("--pes 8", ["--pes 8", "from 16 to 128"]),
        ("--pes 24", ["--pes 24", "power of two"]),
        ("--n 16 --pes 32", ["--pes 32", "default is 16"]),
    ] {
        refuses(folder.path(), &format!("gen --arch list {options} --out core"), &words);
    }
}

#[test]
fn a_small_core_reads_as_it_did() {
    let folder = TempDir::new().unwrap();
    succeeds(folder.path(), "gen --arch list --n 16 --k 12 --crc 3:0x3 --out .");
    let read = |name| fs::read_to_string(folder.path().join(format!("rtl/pcm_list_{name}.v"))).unwrap();
    let text = ["program", "crc_table", "payload"].map(read).join("\n");
    insta::assert_snapshot!(text.replace(env!("CARGO_PKG_VERSION"), "VERSION"));
}
