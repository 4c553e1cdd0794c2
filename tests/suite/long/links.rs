//! Frames of any length, IDs and modes: long co-simulations, and the error rates of the default and the designed codes.

use std::path::Path;

use tempfile::TempDir;

use crate::common::files::Folder;
use crate::common::json;

const LIST: &str = "--decoder scl --list 8 --adaptive";
const TARGET_FER: f64 = 1e-3;
const STEP_DB: f64 = 0.25;

fn frame_error_rate(folder: &Path, options: &str, ebn0: f64, errors: u32) -> f64 {
    let command = format!("sim {options} --ebn0 {ebn0:.2} --seed 2 --min-errors {errors} --max-frames 1e7");
    json(folder, &command)["points"][0]["fer"].as_f64().unwrap()
}

/// The Eb/N0 at which the target is met, good to about 0.02 dB.
fn threshold(options: &str) -> f64 {
    let rate = |ebn0, errors| frame_error_rate(Path::new("."), options, ebn0, errors);
    let mut low =
        (4..).map(|step| f64::from(step) * STEP_DB).find(|&ebn0| rate(ebn0, 20) < 4.0 * TARGET_FER).unwrap();
    let mut above = rate(low, 300);
    loop {
        let below = rate(low + STEP_DB, 300);
        if below < TARGET_FER {
            return low + STEP_DB * (above / TARGET_FER).ln() / (above / below).ln();
        }
        (low, above) = (low + STEP_DB, below);
    }
}

#[test]
#[ignore = "takes minutes"]
fn each_core_matches_in_20_000_frames_of_the_regression() {
    for core in [
        "is --blocks 3 --payload 60 --coded 135",
        "lli --payload 20 --coded 138",
        "unrolled --blocks 1 --payload 12 --coded 53 --lanes 8",
        "fast --blocks 1 --mode payload=40,coded=101 --mode payload=9,coded=71,n=32 --mode payload=14,coded=59",
        "fast --interleave 4 --mode payload=40,coded=102 --mode payload=9,coded=74,n=16",
        "list --mode payload=40,coded=102 --mode payload=9,coded=74,n=16 --mode payload=8,coded=58",
    ] {
        let command = format!("cosim --arch {core} --id-bits 7 --encoder --regress --frames 800");
        let report = json(TempDir::new().unwrap().path(), &command);
        let points = report["points"].as_array().unwrap().iter();
        let decoded = points.filter(|point| !point["scenario"].as_str().unwrap().starts_with("encoder"));
        let frames: u64 = decoded.map(|point| point["frames"].as_u64().unwrap()).sum();
        println!("{core}: {frames} frames");
        assert!(report["passed"] == true && frames >= 20_000, "{core}: {frames} frames");
    }
}

#[test]
#[ignore = "takes minutes"]
fn one_block_is_about_as_good_as_the_uplink_code_of_5g() {
    let sizes = [(50, 300), (100, 600), (140, 560), (40, 140), (100, 300), (70, 180), (256, 600)];
    let higher_rates = [(50, 100), (200, 400), (130, 200), (480, 720), (210, 280), (100, 120), (750, 900)];
    let loss = |(payload, coded): (usize, usize)| {
        let slot = format!("--payload {payload} --coded {coded} {LIST}");
        let loss =
            threshold(&format!("{slot} --blocks 1 --crc crc11")) - threshold(&format!("{slot} --nr uci"));
        println!("{payload} in {coded}: {loss:+.2} dB");
        loss
    };
    let losses: Vec<f64> = sizes.into_iter().chain(higher_rates).map(loss).collect();
    assert!(losses.iter().all(|&loss| loss <= 0.15), "{losses:.2?}");
}

#[test]
#[ignore = "takes minutes"]
fn the_signal_needed_has_no_step_where_the_length_or_the_matching_changes() {
    let mut steps = Vec::new();
    for (payload, blocks, decoder) in [(100, 1, LIST), (256, 2, "--arch fast")] {
        let slot =
            |coded: usize| format!("--payload {payload} --coded {coded} --blocks {blocks} --crc crc11");
        let layout = |coded: usize| {
            let code = json(Path::new("."), &format!("code {} --design-snr 0", slot(coded)));
            format!("N = {}, {}", code["n"], code["rate_matching"])
        };
        let esn0 = |coded: usize| {
            threshold(&format!("{} {decoder}", slot(coded))) + 10.0 * (payload as f64 / coded as f64).log10()
        };
        let lengths = (payload * 5 / 4..=payload * 6).step_by(blocks);
        let layouts: Vec<(usize, String)> = lengths.map(|coded| (coded, layout(coded))).collect();
        for pair in layouts.windows(2).filter(|pair| pair[0].1 != pair[1].1) {
            let step = esn0(pair[1].0) - esn0(pair[0].0);
            println!("{payload} bits, {pair:?}: {step:+.2} dB");
            steps.push(step);
        }
    }
    assert!(steps.len() > 10 && steps.iter().all(|step| step.abs() <= 0.3), "{steps:.2?}");
}

fn a_designed_list_of_8_reaches(slot: &str, ebn0: f64) {
    let folder = TempDir::new().unwrap();
    let found =
        json(folder.path(), &format!("design --arch list --list 8 {slot} --target-fer 1e-4 -o pcm.toml"));
    let rate = frame_error_rate(folder.path(), "--config pcm.toml --arch list", ebn0, 200);
    println!("{slot}: {} dB by its own measure, and {rate:.2e} at {ebn0} dB", found["ebn0"]);
    assert!(rate <= 1e-4);
}

#[test]
#[ignore = "takes minutes"]
fn a_design_for_232_bits_in_512_beats_the_default_code() {
    a_designed_list_of_8_reaches("--payload 232 --coded 512", 2.65);
}

#[test]
#[ignore = "takes minutes"]
fn a_design_for_256_bits_in_600_beats_the_code_of_5g() {
    a_designed_list_of_8_reaches("--payload 256 --coded 600", 2.80);
}

#[test]
#[ignore = "long"]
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
