//! The IS and LLI cores and the encoder against the golden model.

use crate::common;

use std::fs;

use common::{json, refuses, succeeds};
use serde_json::Value;
use tempfile::tempdir;

/// The report of a run that must pass.
fn cosim(options: &str) -> Value {
    let report = json(tempdir().unwrap().path(), &format!("cosim {options}"));
    for point in report["points"].as_array().unwrap() {
        assert_eq!(point["mismatches"], 0, "{options}");
        assert!(point["frames"].as_u64().unwrap() > 0, "{options}");
    }
    report
}

#[test]
fn the_default_cores_match_in_all_four_cases_within_their_cycles() {
    for (arch, first_round, interval, worst) in [("is", 514, 520.0, 772), ("lli", 258, 264.0, 492)] {
        let report = cosim(&format!("--arch {arch} --ebn0 1,2.5,4,9 --frames 300"));
        let points = report["points"].as_array().unwrap();
        assert!(points[1]["cases"].as_array().unwrap().iter().all(|count| count != 0), "{report}");
        assert!(points.iter().all(|point| point["cycles"]["max"].as_u64().unwrap() <= worst), "{report}");
        assert!(points[0]["per"].as_f64().unwrap() > 0.5 && points[3]["per"] == 0.0, "{report}");
        assert!(points[3]["cycles"]["max"].as_u64().unwrap() <= first_round, "{report}");
        assert!(points[3]["interval"]["mean"].as_f64().unwrap() <= interval, "{report}");
    }
}

#[test]
fn the_default_cores_match_on_extreme_input_with_gaps_and_stalls() {
    for arch in ["is", "lli"] {
        for pattern in ["minus-128", "zeros", "ties", "early-tlast", "mixed"] {
            cosim(&format!("--arch {arch} --pattern {pattern} --frames 40 --gaps 0.3 --stalls 0.3"));
        }
    }
}

#[test]
#[ignore = "slow"]
fn small_cores_pass_the_regression() {
    for arch in ["is", "lli"] {
        for code in [
            "--n 16",
            "--n 32 --mutual 0",
            "--n 64 --construction 5g --bit-order natural --crc 8:0x07 --llr-bits 4 --internal-bits 4",
        ] {
            let report = cosim(&format!("--arch {arch} {code} --regress --frames 20"));
            let situations = report["situations"].as_array().unwrap();
            assert!(situations.len() > 15 && situations.iter().all(|found| found["reached"] == true));
        }
    }
}

#[test]
#[ignore = "slow"]
fn is_decodes_any_number_of_blocks_under_both_kinds_of_sharing() {
    for blocks in [1, 3, 4, 8] {
        for sharing in ["xor", "direct"] {
            cosim(&format!(
                "--arch is --n 16 --k 11 --blocks {blocks} --sharing {sharing} --regress --frames 16"
            ));
        }
    }
}

#[test]
#[ignore = "slow"]
fn the_encoder_feeds_each_decoder_through_a_noisy_channel() {
    for arch in ["is", "lli", "fast", "unrolled"] {
        let report = cosim(&format!(
            "--arch {arch} --n 32 --encoder --ebn0 0,12 --frames 200 --gaps 0.2 --stalls 0.2"
        ));
        assert!(report["points"][0]["per"].as_f64().unwrap() > 0.2 && report["points"][1]["per"] == 0.0);
    }
    cosim("--arch lli --n 32 --encoder --regress --frames 20");
}

#[test]
fn icarus_finds_no_x_on_a_valid_output() {
    for arch in ["is", "lli"] {
        cosim(&format!(
            "--arch {arch} --n 32 --simulator icarus --pattern mixed --frames 20 --gaps 0.2 --stalls 0.2"
        ));
    }
    cosim("--arch lli --n 16 --encoder --simulator icarus --ebn0 3 --frames 20 --stalls 0.2");
}

#[test]
fn the_seed_changes_the_results_and_the_threads_do_not() {
    let run = |options| {
        cosim(&format!("--arch lli --n 16 --ebn0 3 --frames 3000 --stalls 0.2 {options}"))["points"].clone()
    };
    assert_eq!(run("--threads 1"), run("--threads 3"));
    assert_ne!(run("--threads 1"), run("--seed 2"));
}

#[test]
#[ignore = "slow"]
fn a_capture_is_replayed_as_decode_reads_it() {
    let folder = tempdir().unwrap();
    fs::write(folder.path().join("payload.txt"), "0110\n1011\n".repeat(25)).unwrap();
    succeeds(folder.path(), "encode payload.txt -o coded.txt --n 16");
    succeeds(folder.path(), "channel coded.txt -o llrs.npy --n 16 --ebn0 14");
    let replay = |options: &str| {
        json(folder.path(), &format!("cosim --arch lli --n 16 --input llrs.npy {options}"))["points"][0]
            .clone()
    };
    assert_eq!(replay("")["cases"], serde_json::json!([50, 0, 0, 0]));
    assert_eq!(replay("--flip-sign")["cases"], serde_json::json!([0, 0, 0, 50]));
    assert_eq!(replay("--first-frame 45")["frames"], 5);
    assert_eq!(replay("--first-frame 5 --frames 7")["frames"], 7);
    refuses(folder.path(), "cosim --arch lli --n 16 --input llrs.npy --first-frame 50", &["no frame"]);
}

#[test]
fn junit_names_each_scenario_and_situation() {
    let folder = tempdir().unwrap();
    succeeds(folder.path(), "cosim --arch lli --n 16 --regress --frames 20 --junit report.xml");
    let report = fs::read_to_string(folder.path().join("report.xml")).unwrap();
    for name in
        ["long-stalls", "power-up", "CRC case 3", "reset in a second round", "beat offered during reset"]
    {
        assert!(report.contains(&format!("<testcase name=\"{name}\"")), "{name}: {report}");
    }
    assert!(!report.contains("<failure"));
}

#[test]
#[ignore = "slow"]
fn coverage_tells_a_thorough_run_from_a_poor_one() {
    let coverage =
        |options| cosim(&format!("--arch lli --n 16 --coverage out.dat {options}"))["coverage"].clone();
    let (poor, thorough) = (coverage("--pattern zeros --frames 2"), coverage("--regress --frames 20"));
    assert!(!poor["lines_not_covered"].as_array().unwrap().is_empty(), "{poor}");
    assert_eq!(thorough["lines"]["covered"], thorough["lines"]["points"], "{thorough}");
    let lines_only = coverage("--pattern zeros --frames 2 --no-toggles");
    assert!(lines_only["lines"] == poor["lines"] && lines_only["toggles"]["points"] == 0, "{lines_only}");
    // The reserved status bits, for one, never toggle.
    let toggled = |run: &Value| {
        run["toggles"]["covered"].as_f64().unwrap() / run["toggles"]["points"].as_f64().unwrap()
    };
    assert!(
        toggled(&poor) < 0.3 && toggled(&thorough) > 0.7 && toggled(&thorough) < 1.0,
        "{poor} {thorough}"
    );
}

#[test]
fn impossible_runs_are_refused() {
    let folder = tempdir().unwrap();
    for (options, word) in [
        ("--ebn0 nan", "nan"),
        ("--frames 0", "--frames 0"),
        ("--frames -1", "whole number"),
        ("--gaps 1", "0.99"),
        ("--stalls -0.1", "0.99"),
        ("--regress --scenario none", "crc-cases"),
        ("--flip-sign", "--input"),
        ("--simulator icarus --coverage out.dat", "Verilator"),
        ("--junit missing/report.xml", "missing"),
        ("--input missing.f32", "missing.f32"),
    ] {
        refuses(folder.path(), &format!("cosim --arch lli --n 16 {options}"), &[word]);
    }
    refuses(folder.path(), "cosim --rtl .", &["pcm.toml"]);
}

#[test]
fn a_slow_run_shows_its_progress_where_there_is_no_terminal() {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    let arguments = "cosim --arch list --list 8 --n 32 --simulator icarus --frames 100000 --threads 1";
    let mut command = Command::new(env!("CARGO_BIN_EXE_pcm-rtl"));
    let scratch = tempfile::tempdir().unwrap();
    let mut run = command
        .args(arguments.split(' '))
        .env("TMPDIR", scratch.path())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let first = BufReader::new(run.stderr.take().unwrap()).lines().next().unwrap().unwrap();
    run.kill().and_then(|()| run.wait()).unwrap();
    assert!(first.starts_with("1 dB: ") && first.contains(" of 400000 frames after "), "{first}");
}
