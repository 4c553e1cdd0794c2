//! The list core at full size. These take minutes each.

use crate::common;

use common::fast::{check_core, write_random_code};
use common::json;
use tempfile::TempDir;

#[test]
#[ignore = "takes minutes"]
fn the_default_cores_match_from_1_to_3_db_at_a_fixed_rate() {
    for (list, frames, interval) in [(2, 20_000, 293), (4, 20_000, 406), (8, 20_000, 472)] {
        let command = format!("cosim --arch list --list {list} --ebn0 1:3:0.5 --frames {frames}");
        let report = json(TempDir::new().unwrap().path(), &command);
        let points = report["points"].as_array().unwrap();
        assert_eq!(points.len(), 5);
        for point in points {
            let found = [&point["frames"], &point["mismatches"], &point["interval"]["max"]];
            assert_eq!(found, [frames, 0, interval], "a list of {list}");
        }
    }
}

/// These run in Icarus, which needs no time to build them.
#[test]
#[ignore = "takes minutes"]
fn the_extremes_of_every_option_work() {
    let folder = TempDir::new().unwrap();
    for options in [
        "--n 16 --k 16 --blocks 1 --crc none",
        "--n 32 --k 32 --mutual 26 --sharing direct",
        "--n 16 --lanes 32 --out-bytes 8 --crc 1:0x1 --crc-init 1",
        "--n 64 --k 50 --crc 32:0x04C11DB7 --crc-init 0xffffffff --list 2",
        "--n 64 --k 64 --mutual 0 --crc 3:0x3 --pes 64 --lanes 128 --list 2",
        "--n 128 --pes 128 --bit-order natural --list 2",
        "--n 32 --llr-bits 3 --internal-bits 12 --metric-bits 11",
        "--n 32 --llr-bits 8 --internal-bits 8 --metric-bits 16",
    ] {
        check_core("icarus", 5, folder.path(), &format!("--arch list {options}"));
    }
}

#[test]
#[ignore = "takes minutes"]
fn the_longest_codes_pass() {
    let folder = TempDir::new().unwrap();
    for options in [
        "--n 1024 --list 2 --pes 16 --k 256 --mutual 48",
        "--n 1024 --blocks 1 --k 512 --crc crc11 --construction 5g --bit-order natural",
        "--n 4096 --blocks 1 --k 1800",
        "--n 4096 --list 2 --k 3900 --bit-order natural --interleave 3 --out-bytes 1",
        "--list 2 --mode n=2048,k=900 --mode payload=40,coded=200",
    ] {
        check_core("verilator", 100, folder.path(), &format!("--arch list {options}"));
    }
}

#[test]
#[ignore = "takes minutes"]
fn random_information_sets_pass() {
    let folder = TempDir::new().unwrap();
    let shapes = [(16, 8), (16, 8), (32, 4), (32, 4), (64, 4), (64, 2), (128, 2), (256, 2)];
    for (seed, (n, list)) in (100..).zip(shapes) {
        let code = write_random_code(folder.path(), n, seed);
        check_core("icarus", 3, folder.path(), &format!("--arch list --list {list} {code}"));
    }
}

#[test]
#[ignore = "takes minutes, and needs nextpnr"]
fn the_default_cores_keep_their_area_and_time_between_frames() {
    let folder = TempDir::new().unwrap();
    for (list, luts, microseconds) in [(2, 9000, 3.5), (4, 10_000, 5.0), (8, 24_000, 7.0)] {
        let synth =
            |target| json(folder.path(), &format!("synth --arch list --list {list} --target {target}"));
        let area = synth("xc7");
        assert!(area["luts"].as_u64().unwrap() <= luts, "a list of {list} takes {} LUTs", area["luts"]);
        let cycles = area["interval_cycles"]["max"].as_f64().unwrap();
        let megahertz = synth("ecp5")["fmax_mhz"].as_f64().unwrap();
        assert!(
            cycles / megahertz <= microseconds,
            "a list of {list} takes {cycles} cycles at {megahertz} MHz"
        );
    }
}
