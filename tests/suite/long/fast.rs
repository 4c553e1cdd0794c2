//! The fast core at full size. These take minutes each.

use crate::common;

use common::fast::{check_in, write_random_code};
use common::json;
use tempfile::TempDir;

const FOUR_BITS: &str = "--arch fast --llr-bits 4 --internal-bits 4";

#[test]
#[ignore = "takes minutes"]
fn the_default_core_matches_in_100_000_frames_at_a_fixed_rate() {
    let report = json(TempDir::new().unwrap().path(), "cosim --arch fast --ebn0 1:4:1 --frames 25000");
    let points = report["points"].as_array().unwrap();
    assert_eq!(points.len(), 4);
    for point in points {
        assert_eq!([&point["frames"], &point["mismatches"]], [25_000, 0]);
        assert_eq!([&point["interval"]["max"], &point["latency"]["max"]], [62, 76]);
    }
}

#[test]
#[ignore = "takes minutes"]
fn with_frames_in_flight_it_matches_in_100_000_frames_and_passes_the_regression() {
    let folder = TempDir::new().unwrap();
    for frames in 2..=4 {
        let core = format!("cosim --arch fast --interleave {frames}");
        let report = json(folder.path(), &format!("{core} --ebn0 1:4:1 --frames 25000"));
        let points = report["points"].as_array().unwrap();
        assert_eq!(points.len(), 4);
        for point in points {
            assert_eq!([&point["frames"], &point["mismatches"]], [25_000, 0]);
        }
        assert_eq!(json(folder.path(), &format!("{core} --regress"))["passed"], true);
    }
}

/// Long codes run in Icarus, which needs no time to build them.
#[test]
#[ignore = "takes minutes"]
fn every_length_passes_at_low_and_high_rates() {
    let folder = TempDir::new().unwrap();
    for level in 4..=11 {
        let n: usize = 1 << level;
        for (percent, blocks) in [(10, 1 + level % 2), (90, 2 - level % 2)] {
            let k = (n * percent).div_ceil(100);
            let mutual = (blocks - 1) * k.div_ceil(6);
            let crc = if k < 16 { "1:0x1" } else { "crc6" };
            let options = format!("--n {n} --k {k} --blocks {blocks} --mutual {mutual} --crc {crc}");
            check_in("icarus", (4096 / n).clamp(4, 40), folder.path(), &options);
        }
    }
}

#[test]
#[ignore = "takes minutes"]
fn long_random_information_sets_pass() {
    let folder = TempDir::new().unwrap();
    let shapes = [(256, 32), (256, 32), (256, 128), (256, 8), (512, 16), (512, 64), (1024, 32), (2048, 32)];
    for (seed, (n, pes)) in (100..).zip(shapes) {
        let code = write_random_code(folder.path(), n, seed);
        check_in("icarus", 4, folder.path(), &format!("{code} --pes {pes}"));
    }
}

#[test]
#[ignore = "takes minutes"]
fn at_four_bits_it_is_smaller_than_the_papers_interleaved_decoder() {
    let area = json(TempDir::new().unwrap().path(), &format!("synth {FOUR_BITS} --target xc7"));
    for (resource, limit) in [("luts", 4780), ("ffs", 15_381 / 3), ("brams", 0)] {
        assert!(area[resource].as_u64().unwrap() <= limit, "{resource}: {}", area[resource]);
    }
}

#[test]
#[ignore = "takes minutes, and needs nextpnr"]
fn at_four_bits_a_frame_takes_860_ns_at_most() {
    let folder = TempDir::new().unwrap();
    let steps = json(folder.path(), &format!("gen {FOUR_BITS} --out ."))["cycles"]["max"].as_f64().unwrap();
    let megahertz =
        json(folder.path(), &format!("synth {FOUR_BITS} --target ecp5"))["fmax_mhz"].as_f64().unwrap();
    assert!(1000.0 * steps / megahertz <= 860.0, "{steps} cycles at {megahertz} MHz");
}
