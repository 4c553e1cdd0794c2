//! `design` for a whole slot, and its comparison by frames.

use serde_json::{Value, json};

use crate::common::files::Folder;
use crate::common::{json, refuses};

const QUICK: &str = "--target-fer 1e-2 --max-frames 1e5 -o pcm.toml";

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
fn what_is_given_of_the_layout_stays() {
    let folder = Folder::empty();
    for (more, n, matching) in [
        ("--coded 54 --matching shorten", 32, "shortening"),
        ("--coded 120 --matching puncture", 64, "puncturing"),
        ("--coded 70 --n 32", 32, "repetition"),
    ] {
        let report = json(&folder, &format!("design --arch fast --payload 20 --blocks 2 {more} {QUICK}"));
        assert!(number(&report["ebn0"]) <= number(&report["baseline"]["ebn0"]), "{report}");
        assert_eq!(report["plain"]["payload_bits"], 20);
        let code = json(&folder, "code --config pcm.toml");
        assert_eq!(
            json!([code["n"], code["blocks"], code["payload_bits"], code["rate_matching"]]),
            json!([n, 2, 20, matching])
        );
    }
}

#[test]
fn one_block_wins_unless_it_is_too_slow() {
    let (folder, slot) = (Folder::empty(), format!("design --arch fast --payload 60 --coded 200 {QUICK}"));
    let free = json(&folder, &slot);
    assert_eq!([&free["blocks"], &free["baseline"]["blocks"]], [1, 2]);
    assert!(number(&free["gain"]) > 0.3, "{}", free["gain"]);
    let sim = format!("sim --config pcm.toml --arch fast --ebn0 {} --seed 2 --min-errors 1000", free["ebn0"]);
    assert!((0.8e-2..1.25e-2).contains(&number(&json(&folder, &sim)["points"][0]["fer"])));

    let most = number(&free["baseline"]["interval"]["max"]);
    assert!(number(&free["interval"]["max"]) > most);
    for most in [most, most - 1.0] {
        json(&folder, &format!("{slot} --max-cycles {most}"));
        assert!(number(&json(&folder, "gen --config pcm.toml --out core")["interval"]) <= most);
    }
    refuses(&folder, &format!("{slot} --max-cycles 5"), &["--max-cycles 5", "or more"]);
    refuses(&folder, &format!("{slot} --target-per 1e-2"), &["--target-per", "--target-fer"]);
}

#[test]
fn a_slot_of_odd_length_gets_one_block() {
    let report =
        json(&Folder::empty(), &format!("design --arch list --list 2 --payload 20 --coded 61 {QUICK}"));
    assert_eq!(report["blocks"], 1);
}

#[test]
fn a_plain_code_is_compared_by_frames_even_if_the_target_counts_blocks() {
    let folder = Folder::empty();
    let report =
        json(&folder, "design --arch lli --n 64 --payload 48 --target-per 1e-2 --max-frames 4e5 -o pcm.toml");
    let by_frames = number(&report["ebn0_by_frames"]);
    assert!(by_frames > number(&report["ebn0_high"]));
    assert!((number(&report["plain_gain"]) - (by_frames - number(&report["plain"]["ebn0"]))).abs() < 1e-9);
    let sim = format!("sim --config pcm.toml --arch lli --ebn0 {by_frames} --seed 2 --min-errors 2000");
    assert!((0.85e-2..1.15e-2).contains(&number(&json(&folder, &sim)["points"][0]["fer"])));
}
