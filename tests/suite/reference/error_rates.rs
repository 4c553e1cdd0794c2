//! `sim` against error rates from Sionna, AFF3CT and a separate implementation of PCM.
//!
//! Each point runs to 100 block errors, and those that take long are left out. Set
//! `PCM_REFERENCE_ERRORS`, to 600 say, to run every point that far.

use crate::common;

use std::path::Path;

use common::{json, reference, reference_rows};

const OUTSIDE_CODE: &str = "--blocks 1 --construction 5g --bit-order natural";
/// Standard errors by which two figures may differ. All of 70 stay within it 98 times in 100.
const LIMIT: f64 = 3.6;

/// Compares the `field` of one run with a figure of this relative standard error.
fn compare(options: &str, ebn0: &str, field: &str, expected: f64, their_error: f64) {
    let thorough = std::env::var("PCM_REFERENCE_ERRORS").ok();
    let quickest = if options.contains("--decoder") { 5e-3 } else { 5e-4 };
    if thorough.is_none() && expected < quickest {
        return;
    }
    let errors = thorough.as_deref().unwrap_or("100");
    let run =
        json(Path::new("."), &format!("sim {options} --ebn0 {ebn0} --min-errors {errors} --max-frames 1e8"));
    let number = |field: &str| run["points"][0][field].as_f64().unwrap();
    let our_error = (number("per_high") - number("per_low")) / (2.0 * 1.96 * number("per"));
    let distance = (number(field) / expected).ln() / our_error.hypot(their_error);
    let line = format!(
        "{options} at {ebn0} dB: {field} {:.3e}, expected {expected:.3e}, z {distance:+.2}",
        number(field)
    );
    println!("{line}");
    assert!(distance.abs() < LIMIT, "{line}");
}

/// The first column of a `bler_*` file is the value of the last of `options`.
fn compare_file(name: &str, options: &str) {
    for row in reference_rows(name) {
        let [frames, errors] = [2, 3].map(|column| row[column].parse::<f64>().unwrap());
        let (rate, options) = (errors / frames, format!("{OUTSIDE_CODE} {options} {}", row[0]));
        compare(&options, &row[1], "per", rate, ((1.0 - rate) / errors).sqrt());
    }
}

#[test]
#[ignore = "needs PCM_REFERENCE_DIR"]
fn crc_aided_scl_agrees_with_aff3ct() {
    compare_file("bler_cascl_minsum_n256_k140.txt", "--k 140 --decoder scl --list");
}

#[test]
#[ignore = "needs PCM_REFERENCE_DIR"]
fn exact_scl_agrees_with_sionna() {
    compare_file("bler_scl_boxplus_n256_k128.txt", "--k 128 --crc none --kernel exact --decoder scl --list");
}

#[test]
#[ignore = "needs PCM_REFERENCE_DIR"]
fn bp_agrees_with_sionna() {
    compare_file(
        "bler_bp_boxplus_n256_k128.txt",
        "--k 128 --crc none --kernel exact --decoder bp --iterations",
    );
}

#[test]
#[ignore = "needs PCM_REFERENCE_DIR"]
fn every_scheme_agrees_with_the_separate_implementation() {
    let page = std::fs::read_to_string(reference("README.md")).unwrap();
    for (scheme, options) in [
        ("PCM-SC-2, first round", ""),
        ("PCM-SC-2", ""),
        ("PCM-SC-2, fixed point 5/6", "--arithmetic fixed"),
        ("PCM-SC-2, `joint`", "--strategy joint"),
        ("PCM-SC-2, `retry-joint`", "--strategy retry-joint"),
        ("PCM-SC-3", "--blocks 3"),
        ("PCM-SCL-2, L=2", "--decoder scl --list 2"),
        ("One block, K=128 with CRC-12: SC", "--blocks 1 --k 128"),
        ("the same, SCL L=2", "--blocks 1 --k 128 --decoder scl --list 2"),
        ("the same, SCL L=4", "--blocks 1 --k 128 --decoder scl --list 4"),
    ] {
        let row = page.lines().find_map(|line| line.strip_prefix(&format!("| {scheme} |"))).expect(scheme);
        let field = if scheme.ends_with("first round") { "first_round_per" } else { "per" };
        for (ebn0, cell) in
            ["2", "3", "4"].iter().zip(row.split('|')).filter(|(_, cell)| !cell.trim().is_empty())
        {
            // The table promises a standard error of at most 6%.
            compare(&format!("--design-snr -3 {options}"), ebn0, field, cell.trim().parse().unwrap(), 0.06);
        }
    }
}

#[test]
#[ignore = "needs PCM_REFERENCE_DIR"]
fn joint_scl_agrees_with_the_separate_implementation() {
    let page = std::fs::read_to_string(reference("README.md")).unwrap();
    let table = page.split_once("## Joint list decoding").unwrap().1;
    for list in [2, 4, 8] {
        let row = table.lines().find_map(|line| line.strip_prefix(&format!("| {list} |"))).unwrap();
        let columns = [("2", "float"), ("2.5", "float"), ("2.5", "fixed")];
        for ((ebn0, arithmetic), cell) in columns.into_iter().zip(row.split('|')) {
            let options = format!("--decoder scl --strategy joint --list {list} --arithmetic {arithmetic}");
            // At least 600 block errors, often two to a frame.
            compare(&options, ebn0, "per", cell.split_whitespace().next().unwrap().parse().unwrap(), 0.06);
        }
    }
}
