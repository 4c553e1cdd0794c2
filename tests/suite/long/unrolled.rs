//! The unrolled core at full size. These take minutes each.

use crate::common;

use common::json;
use serde_json::Value;
use tempfile::TempDir;

fn first_point(arguments: &str) -> Value {
    json(TempDir::new().unwrap().path(), arguments)["points"][0].clone()
}

#[test]
#[ignore = "takes minutes"]
fn a_million_frames_pass_at_one_a_cycle_with_the_error_rate_of_fast() {
    let point = first_point("cosim --arch unrolled --ebn0 3 --frames 1000000");
    assert_eq!((&point["frames"], &point["mismatches"]), (&1_000_000.into(), &0.into()));
    assert_eq!(point["interval"]["max"], 1);

    let fast = first_point("sim --arch fast --ebn0 3 --min-errors 0 --max-frames 1000000 --seed 2");
    let [ours, theirs] = [point, fast].map(|point| point["per"].as_f64().unwrap());
    // The two blocks of a frame mostly fail together, so each run counts as a million trials.
    let deviation = (2.0 * theirs / 1e6).sqrt();
    assert!((ours - theirs).abs() < 4.0 * deviation, "PER {ours}, but {theirs} for fast");
}

#[test]
#[ignore = "takes minutes"]
fn gaps_and_stalls_change_no_result() {
    let run = |pauses| first_point(&format!("cosim --arch unrolled --ebn0 3 --frames 100000 {pauses}"));
    let (steady, paused) = (run(""), run("--gaps 0.3 --stalls 0.3"));
    assert_eq!(paused["mismatches"], 0);
    assert!(paused["interval"]["max"].as_u64() > Some(1));
    assert_eq!((&paused["per"], &paused["cases"]), (&steady["per"], &steady["cases"]));
}

#[test]
#[ignore = "takes minutes"]
fn the_default_core_passes_in_icarus() {
    let point =
        first_point("cosim --arch unrolled --simulator icarus --ebn0 2 --frames 200 --gaps 0.2 --stalls 0.2");
    assert_eq!((&point["frames"], &point["mismatches"]), (&200.into(), &0.into()));
}

#[test]
#[ignore = "takes minutes"]
fn the_longest_code_passes() {
    let point = first_point("cosim --arch unrolled --n 1024 --ebn0 2 --frames 1000");
    assert_eq!((&point["mismatches"], &point["interval"]["max"]), (&0.into(), &1.into()));
}

#[test]
#[ignore = "takes minutes"]
fn at_four_bits_it_fits_a_zynq_7020_in_fewer_luts_than_the_combinational_decoder() {
    let folder = TempDir::new().unwrap();
    let area = json(folder.path(), "synth --arch unrolled --llr-bits 4 --internal-bits 4 --target xc7");
    for (resource, limit) in [("luts", 35_152), ("memory_luts", 17_400), ("ffs", 106_400), ("brams", 140)] {
        assert!(area[resource].as_u64().unwrap() < limit, "{resource}: {}", area[resource]);
    }
}
