//! The codes of 5G NR against outside vectors, recordings and published error rates.
//!
//! Only the quick error rates are run. Set `PCM_REFERENCE_ERRORS`, to 500 say, to run all to that many errors.

mod common;

use std::fs;
use std::path::Path;

use common::{json, rows_of, succeeds};

/// In dB.
const TOLERANCE: f64 = 0.1;
/// The block error rate that a threshold stands for.
const TARGET: f64 = 1e-3;
/// The script behind the thresholds raises Es/N0 by a step before it interpolates, so each is a step too high.
/// The step is not recorded. This is that of the BCH curve; docs/nr.md has the evidence.
const PUBLISHED_STEP: f64 = 0.1;
/// Link, A and E: punctured, shortened, repeated, with parity-check bits, and in two blocks.
const THRESHOLDS: [&str; 15] = [
    "dci 12 108",
    "dci 40 432",
    "uci 32 108",
    "uci 64 216",
    "dci 40 108",
    "dci 96 216",
    "uci 32 54",
    "uci 64 108",
    "dci 40 864",
    "uci 20 432",
    "uci 12 54",
    "uci 18 108",
    "uci 16 216",
    "uci 12 432",
    "uci 512 1728",
];

/// The flags for the columns link, A and E.
fn code(columns: &[String]) -> String {
    format!("--nr {} --payload {} --coded {}", columns[0], columns[1], columns[2])
}

fn bits_in(path: &Path) -> String {
    fs::read_to_string(path).unwrap().split_whitespace().collect()
}

fn decoded(folder: &Path, llrs: &str, flags: &str) -> String {
    fs::write(folder.join("llrs.txt"), llrs).unwrap();
    succeeds(folder, &format!("decode llrs.txt -o decoded.txt --threads 1 {flags}"));
    bits_in(&folder.join("decoded.txt"))
}

#[test]
#[ignore = "needs PCM_REFERENCE_DIR"]
fn encode_gives_every_vector_and_decode_inverts_it() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    let rows = [rows_of("nr/nr_encode.txt"), rows_of("nr/nr_encode_matlab.txt")].concat();
    assert_eq!(rows.len(), 669);
    for row in rows {
        let (flags, payload, coded) = (format!("{} --rnti {}", code(&row), row[3]), &row[4], &row[5]);
        fs::write(folder.join("payload.txt"), payload).unwrap();
        succeeds(folder, &format!("encode payload.txt -o coded.txt --threads 1 {flags}"));
        assert!(bits_in(&folder.join("coded.txt")) == *coded, "encode {flags}");
        let llrs: String = coded.chars().map(|bit| if bit == '1' { "-2.5 " } else { "2.5 " }).collect();
        assert!(decoded(folder, &llrs, &flags) == *payload, "decode {flags}");
    }
}

#[test]
#[ignore = "needs PCM_REFERENCE_DIR"]
fn the_recorded_blocks_decode() {
    let folder = tempfile::tempdir().unwrap();
    let rows = [rows_of("nr/nr_pbch_ota.txt"), rows_of("nr/nr_gnb_baseband.txt")].concat();
    assert_eq!(rows.len(), 7);
    for row in rows {
        for decoder in ["", "--arithmetic fixed", "--decoder sc"] {
            let flags = format!("{} --rnti {} {decoder}", code(&row[1..]), row[4]);
            assert_eq!(decoded(folder.path(), &row[6..].join(" "), &flags), row[5], "{} {decoder}", row[0]);
        }
    }
}

fn thorough_errors() -> Option<String> {
    std::env::var("PCM_REFERENCE_ERRORS").ok()
}

/// The logarithm of the default decoder's frame error rate.
fn log_rate(row: &[String], esn0: f64, quick_errors: &str) -> f64 {
    let errors = thorough_errors().unwrap_or(quick_errors.to_owned());
    let flags = format!("{} --esn0 {esn0:.3} --min-errors {errors} --max-frames 1e8", code(row));
    json(Path::new("."), &format!("sim {flags}"))["points"][0]["fer"].as_f64().unwrap().ln()
}

fn number(row: &[String], column: usize) -> f64 {
    row[column].parse().unwrap()
}

/// `gap` is how much more Es/N0 our decoder needs than the published one.
fn is_near(row: &[String], gap: f64, expected: f64) -> bool {
    println!("{} at {} dB: {gap:+.3} dB", row[..3].join(" "), row[4]);
    (gap - expected).abs() <= TOLERANCE
}

#[test]
#[ignore = "needs PCM_REFERENCE_DIR"]
fn the_bch_curve_is_the_published_one() {
    let mut curve = rows_of("nr/nr_bler.txt");
    curve.retain(|row| row[0] == "bch");
    // Every half dB from -10.5. The published slope over 0.6 dB turns a ratio of rates into a gap.
    let points = if thorough_errors().is_some() { 7 } else { 4 };
    for index in (1..=points).map(|point| 5 * point) {
        let (before, row, after) = (&curve[index - 3], &curve[index], &curve[index + 3]);
        let slope = (number(before, 5) / number(after, 5)).ln() / (number(after, 4) - number(before, 4));
        assert!(is_near(row, (log_rate(row, number(row, 4), "1000") - number(row, 5).ln()) / slope, 0.0));
    }
}

#[test]
#[ignore = "needs PCM_REFERENCE_DIR"]
fn the_thresholds_are_a_step_below_the_published_ones() {
    let rows = rows_of("nr/nr_bler.txt");
    let mut all_near = true;
    for sizes in THRESHOLDS.iter().filter(|&&sizes| thorough_errors().is_some() || sizes == "uci 12 54") {
        let row = rows.iter().find(|row| row[..3].join(" ") == *sizes).unwrap();
        let [below, above] = [-TOLERANCE, TOLERANCE].map(|step| log_rate(row, number(row, 4) + step, "200"));
        all_near &=
            is_near(row, TOLERANCE * (2.0 * (below - TARGET.ln()) / (below - above) - 1.0), -PUBLISHED_STEP);
    }
    assert!(all_near);
}
