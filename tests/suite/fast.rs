//! The fast core against the golden model, at small lengths.

use crate::common;

use std::fs;

use common::fast::{check_in, write_random_code};
use common::{json, refuses, succeeds};
use tempfile::TempDir;

#[test]
fn the_default_code_takes_62_cycles_a_frame_and_76_of_latency() {
    let folder = TempDir::new().unwrap();
    let core = json(folder.path(), "gen --arch fast --out .");
    assert_eq!([&core["interval"], &core["latency"], &core["cycles"]["max"]], [62, 76, 66]);
    let point = &json(folder.path(), "cosim --rtl . --simulator icarus --ebn0 1 --frames 6")["points"][0];
    assert_eq!([&point["mismatches"], &point["interval"]["max"], &point["latency"]["max"]], [0, 62, 76]);
}

#[test]
#[ignore = "slow"]
fn the_regression_passes() {
    let folder = TempDir::new().unwrap();
    for options in [
        "--n 16 --blocks 1 --out-bytes 1",
        "--n 64 --pes 8 --llr-bits 4 --internal-bits 4 --crc-init 0x2b",
        "--n 128 --pes 16 --bit-order natural --lanes 8",
    ] {
        let report =
            json(folder.path(), &format!("cosim --arch fast --regress --frames 50 --no-waveform {options}"));
        assert_eq!(report["passed"], true, "{options}");
    }
}

#[test]
#[ignore = "slow"]
fn the_regression_passes_with_several_frames_in_flight() {
    let folder = TempDir::new().unwrap();
    for options in
        ["--n 16 --blocks 1 --interleave 2", "--n 32 --interleave 3", "--n 64 --pes 8 --interleave 4"]
    {
        let report =
            json(folder.path(), &format!("cosim --arch fast --regress --frames 50 --no-waveform {options}"));
        assert_eq!(report["passed"], true, "{options}");
    }
}

#[test]
fn frames_in_flight_keep_the_rate_and_a_lone_frame_waits_for_no_other() {
    let folder = TempDir::new().unwrap();
    for frames in 1..=4 {
        let core =
            json(folder.path(), &format!("gen --arch fast --n 32 --interleave {frames} --out {frames}"));
        let lone =
            json(folder.path(), &format!("cosim --rtl {frames} --simulator icarus --ebn0 2 --frames 1"));
        assert_eq!(core["interval"], 11);
        assert_eq!(lone["points"][0]["latency"]["max"], core["latency"]);
    }
}

#[test]
#[ignore = "slow"]
fn more_pes_give_the_same_frames_sooner() {
    let folder = TempDir::new().unwrap();
    let latency =
        |pes| check_in("icarus", 8, folder.path(), &format!("--n 128 --pes {pes}"))["latency"].as_u64();
    let latencies = [8, 16, 32, 64].map(latency);
    assert!(latencies.is_sorted_by(|slower, faster| slower > faster), "{latencies:?}");
}

#[test]
fn the_slowest_of_the_input_the_steps_and_the_output_sets_the_rate() {
    let folder = TempDir::new().unwrap();
    for (options, interval) in [
        ("--n 32", 11),
        ("--n 32 --lanes 4", 16),
        ("--n 32 --lanes 64 --pes 8 --bit-order natural", 16),
        ("--n 64 --k 64 --mutual 0 --crc 3:0x3 --out-bytes 1", 17),
    ] {
        let promised =
            &json(folder.path(), &format!("gen --arch fast {options} --out {interval}"))["interval"];
        let report =
            json(folder.path(), &format!("cosim --rtl {interval} --simulator icarus --ebn0 3 --frames 12"));
        assert_eq!([promised, &report["points"][0]["interval"]["max"]], [interval; 2], "{options}");
    }
}

#[test]
#[ignore = "slow"]
fn the_extremes_of_every_option_work() {
    let folder = TempDir::new().unwrap();
    for options in [
        "--n 16 --k 16 --blocks 1 --crc none",
        "--n 64 --k 1 --blocks 1 --crc none",
        "--n 32 --k 32 --mutual 26 --sharing direct",
        "--n 16 --k 7 --mutual 1 --lanes 1 --bit-order natural",
        "--n 16 --lanes 32 --out-bytes 8 --crc 1:0x1 --crc-init 1",
        "--n 64 --k 50 --crc 32:0x04C11DB7 --crc-init 0xffffffff",
        "--n 32 --llr-bits 3 --internal-bits 3",
        "--n 32 --llr-bits 3 --internal-bits 12",
        "--n 32 --llr-bits 8 --internal-bits 8",
        "--n 16 --lanes 1 --interleave 2",
        "--n 64 --k 4 --blocks 1 --crc none --interleave 4",
    ] {
        check_in("icarus", 20, folder.path(), options);
    }
}

/// No construction freezes a right half and leaves the left, but a user's own set can.
#[test]
#[ignore = "slow"]
fn any_information_set_gives_a_clean_and_correct_core() {
    let folder = TempDir::new().unwrap();
    let shapes = [(16, 8), (32, 8), (32, 16), (64, 8), (64, 16), (64, 32), (128, 8), (128, 64)];
    for (seed, (n, pes)) in (0..16).zip(shapes.into_iter().flat_map(|shape| [shape; 2])) {
        let code = write_random_code(folder.path(), n, seed);
        let frames = [1, 2, 1, 3, 1, 4, 4][seed as usize % 7];
        check_in("icarus", 10, folder.path(), &format!("{code} --pes {pes} --interleave {frames}"));
    }
}

#[test]
fn what_it_cannot_build_is_refused_with_a_way_out() {
    let folder = TempDir::new().unwrap();
    for (options, words) in [
        ("--blocks 3", ["--blocks 3", "--arch is"]),
        ("--pes 0", ["--pes 0", "from 8 to 128"]),
        ("--pes 4", ["--pes 4", "default is 32"]),
        ("--pes 24", ["--pes 24", "power of two"]),
        ("--interleave 0", ["--interleave 0", "1 to 4"]),
        ("--interleave 5", ["--interleave 5", "1 to 4"]),
        ("--n 32 --pes 32", ["--pes 32", "default is 16"]),
    ] {
        refuses(folder.path(), &format!("gen --arch fast {options} --out core"), &words);
    }
}

#[test]
fn a_small_core_reads_as_it_did() {
    let folder = TempDir::new().unwrap();
    succeeds(folder.path(), "gen --arch fast --n 128 --k 104 --crc crc6 --pes 16 --out .");
    let read = |name| fs::read_to_string(folder.path().join(format!("rtl/pcm_{name}.v"))).unwrap();
    let text = ["decoder", "fast_program", "fast_bits", "fast_crc"].map(read).join("\n");
    insta::assert_snapshot!(text.replace(env!("CARGO_PKG_VERSION"), "VERSION"));
}
