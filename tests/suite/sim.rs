//! `sim`: its figures, its stopping rule, and runs that are cut short and resumed.

use crate::common;

use std::fs;
use std::path::Path;
use std::process::Child;

use common::signals::{send, started};
use common::{json, pcm_rtl, refuses, succeeds};
use serde_json::Value;
use tempfile::tempdir;

fn point(arguments: &str) -> Value {
    json(Path::new("."), &format!("sim {arguments}"))["points"][0].take()
}

fn number(point: &Value, field: &str) -> f64 {
    point[field].as_f64().unwrap_or_else(|| panic!("no {field} in {point}"))
}

#[test]
fn the_thread_count_changes_nothing_and_the_seed_does() {
    for decoder in ["", "--decoder scl --list 2", "--decoder bp --iterations 8", "--arch is --blocks 3"] {
        let run = |more: &str| {
            succeeds(Path::new("."), &format!("sim --n 64 --ebn0 -1,4,5 --json {decoder} {more}"))
        };
        let alone = run("--threads 1");
        assert_eq!(alone, run("--threads 5"), "{decoder}");
        assert_ne!(alone.replace("\"seed\": 1", "\"seed\": 2"), run("--seed 2"), "{decoder}");
    }
}

#[test]
fn a_point_ends_soon_after_its_errors_or_exactly_at_its_frames() {
    let errors = number(&point("--n 64 --ebn0 5 --min-errors 500"), "block_errors");
    assert!((500.0..620.0).contains(&errors), "{errors}");
    assert_eq!(point("--n 64 --ebn0 0 --min-errors 0 --max-frames 1.001e3")["frames"], 1001);
    let clean = point("--n 64 --ebn0 20 --max-frames 77");
    assert_eq!([&clean["frames"], &clean["blocks"], &clean["block_errors"]], [77, 154, 0]);
    assert!(number(&clean, "per_high") > 0.04 && clean["retry_success_rate"].is_null());
}

#[test]
fn the_papers_formulas_predict_what_is_measured() {
    for scheme in ["", "--blocks 4", "--blocks 4 --sharing direct"] {
        let point = point(&format!("--ebn0 3 --min-errors 0 --max-frames 8000 {scheme}"));
        for (measured, formula) in [("per", "formula_per"), ("retry_rate", "formula_retry_rate")] {
            let ratio = number(&point, measured) / number(&point, formula);
            assert!((0.92..1.08).contains(&ratio), "{scheme}: {measured} is {ratio} of its formula");
        }
    }
    let point = point("--ebn0 3.5 --min-errors 200");
    let second_round_per = 1.0 - number(&point, "retry_success_rate");
    assert!((0.8..1.1).contains(&(number(&point, "first_round_per") / number(&point, "union_bound"))));
    assert!(number(&point, "union_bound_retry") < second_round_per);
}

#[test]
fn arch_runs_that_hardwares_arithmetic() {
    let run = |decoder: &str| {
        point(&format!("--n 64 --ebn0 3 --llr-bits 3 --min-errors 0 --max-frames 999 {decoder}"))
    };
    assert_eq!(run("--arch lli"), run("--arithmetic fixed"));
    assert_ne!(run("--arch lli"), run(""));
    refuses(Path::new("."), "sim --arch lli --blocks 3", &["two blocks"]);
}

#[test]
fn bad_options_are_refused_before_any_work() {
    let folder = tempdir().unwrap();
    for (arguments, word) in [
        ("--max-frames 0", "--max-frames 0"),
        ("--max-frames 1.5", "whole number"),
        ("--min-errors 1e30", "whole number"),
        ("--shard 4/4 --json", "0/4 to 3/4"),
        ("--shard 0/0 --json", "I/N"),
        ("--shard 0/2", "-o FILE.json"),
        ("--resume -o run.csv", "-o FILE.json"),
        ("-o run.png", ".json, .csv or .svg"),
        ("--min-errors 0 --max-frames 1e15 -o run.json -o missing/run.csv", "missing/run.csv"),
        ("--decoder scl --list 33", "1 to 32"),
        ("--decoder bp --strategy joint", "--decoder sc"),
    ] {
        refuses(folder.path(), &format!("sim {arguments}"), &[word]);
    }
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
}

#[test]
fn resuming_with_higher_limits_equals_a_fresh_run() {
    let folder = tempdir().unwrap();
    let run = |more: &str| json(folder.path(), &format!("sim --n 64 {more}"));
    run("--ebn0 3,6 --min-errors 30 --max-frames 1001 -o run.json --resume");
    let higher = "--ebn0 3,6,4 --min-errors 200 --max-frames 3e4";
    assert_eq!(run(&format!("{higher} -o run.json --resume")), run(higher));

    let before = fs::read(folder.path().join("run.json")).unwrap();
    for (change, word) in [("--seed 2", "--seed 1"), ("--k 30", "k is 35"), ("--max-frames 9", "0..9")] {
        refuses(
            folder.path(),
            &format!("sim --n 64 -o run.json --resume {change}"),
            &["cannot resume", word],
        );
    }
    assert_eq!(fs::read(folder.path().join("run.json")).unwrap(), before);
}

const SHORT: &str = "sim --n 16 --ebn0 5 --min-errors 0 --threads 2";

fn saved_frames(folder: &Path) -> u64 {
    let Ok(text) = fs::read_to_string(folder.join("run.json")) else { return 0 };
    serde_json::from_str::<Value>(&text).unwrap()["points"][0]["frames"].as_u64().unwrap_or(0)
}

/// A run that would never end, once it has saved something new.
fn endless_run(folder: &Path) -> Child {
    let before = saved_frames(folder);
    let mut child = started(folder, &format!("{SHORT} --max-frames 1e15 -o run.json --resume --json"));
    while saved_frames(folder) == before {
        assert!(child.try_wait().unwrap().is_none(), "the run ended by itself");
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    child
}

#[test]
fn a_run_that_is_killed_and_resumed_gives_the_counts_of_one_run() {
    let folder = tempdir().unwrap();
    let folder = folder.path();
    for signal in ["KILL", "INT", "TERM"] {
        let child = endless_run(folder);
        send(signal, &child);
        let output = child.wait_with_output().unwrap();
        if signal != "KILL" {
            assert_eq!(output.status.code(), Some(130));
            assert_eq!(output.stdout, fs::read(folder.join("run.json")).unwrap());
        }
    }
    refuses(folder, &format!("{SHORT} -o run.json"), &["unfinished", "--resume"]);

    let all = format!("{SHORT} --max-frames {}", saved_frames(folder) + 12_345);
    pcm_rtl(folder, &format!("{all} -o run.json --resume")).assert().success();
    assert_eq!(
        fs::read_to_string(folder.join("run.json")).unwrap(),
        succeeds(folder, &format!("{all} --json"))
    );
}
