//! The codes of 5G NR against outside vectors, recordings and published error rates.
//!
//! Only the quick error rates are run. Set `PCM_REFERENCE_ERRORS`, to 500 say, to run all to that many errors.

use crate::common;

use std::fs;
use std::path::Path;

use common::tools::{edit, generated, prints};
use common::{json, rows_of, succeeds};

/// In dB.
const TOLERANCE: f64 = 0.1;
const CORE_LOSS: f64 = 0.2;
/// The block error rate that a threshold stands for.
const TARGET: f64 = 1e-3;
/// The script behind the thresholds raises Es/N0 by a step before it interpolates, so each is a step too high.
/// The step is not recorded. This is that of the BCH curve; docs/figures.md has the evidence.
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

/// The bits of a beat as hex digits, its first byte last.
fn hex(bytes: &[u8], width: usize) -> String {
    (0..width).rev().map(|lane| format!("{:02x}", bytes.get(lane).unwrap_or(&0))).collect()
}

/// The vector files of the shipped testbench, at the default widths.
#[derive(Default)]
struct Vectors {
    words: Vec<String>,
    input: Vec<String>,
    expected: Vec<String>,
}

impl Vectors {
    /// `row` starts with the link, A, E, the RNTI and the payload.
    fn add(&mut self, row: &[String], llrs: &[u8]) {
        let link = ["bch", "dci", "uci"].iter().position(|link| *link == row[0]).unwrap();
        let [a, e, rnti] = [1, 2, 3].map(|column| number(row, column) as u16);
        self.words.push(format!("{link:04x}_{rnti:04x}_{e:04x}_{a:04x}"));
        let tlast = |index: usize, all: &[u8], width| u8::from((index + 1) * width >= all.len());
        for (index, beat) in llrs.chunks(16).enumerate() {
            self.input.push(format!("{}_{}", tlast(index, llrs, 16), hex(beat, 16)));
        }
        let byte = |bits: &[u8]| bits.iter().rev().fold(0, |byte, bit| byte << 1 | bit & 1);
        let payload: Vec<u8> = row[4].as_bytes().chunks(8).map(byte).collect();
        let status = if a >= 1013 || a >= 360 && e >= 1088 { 0x301 } else { 0x101 };
        for (index, beat) in payload.chunks(4).enumerate() {
            let (last, keep) = (tlast(index, &payload, 4), (1 << beat.len()) - 1);
            self.expected.push(format!("{last}_{status:04x}_{keep:x}_{}", hex(beat, 4)));
        }
    }

    /// Puts them in place of a core's own.
    fn write(&self, core: &Path) {
        let bench = core.join("tb/pcm_decoder_tb.v");
        let set = |name: &str, value: usize| {
            let start = format!("localparam integer {name:14} = ");
            edit(&bench, &start, &format!("{start}{value};  // was "));
        };
        set("PATIENCE", 6000);
        for (file, count, lines) in [
            ("words", "FRAMES", &self.words),
            ("input", "INPUT_BEATS", &self.input),
            ("expected", "EXPECTED_BEATS", &self.expected),
        ] {
            fs::write(core.join(format!("tb/pcm_decoder_{file}.hex")), lines.join("\n") + "\n").unwrap();
            set(count, lines.len());
        }
    }
}

/// The model has no part in this: what goes in and what must come out are both outside data.
#[test]
#[ignore = "needs PCM_REFERENCE_DIR"]
fn one_core_decodes_every_vector_and_recording_back_to_back() {
    let mut vectors = Vectors::default();
    for row in [rows_of("nr/nr_encode.txt"), rows_of("nr/nr_encode_matlab.txt")].concat() {
        let llrs: Vec<u8> = row[5].chars().map(|bit| if bit == '1' { -5i8 as u8 } else { 5 }).collect();
        vectors.add(&row, &llrs);
    }
    for row in [rows_of("nr/nr_pbch_ota.txt"), rows_of("nr/nr_gnb_baseband.txt")].concat() {
        // The recordings are at a level of about 100, and the core clamps at 31.
        let llrs: Vec<u8> =
            (6..row.len()).map(|column| (number(&row, column) / 16.0).round() as i8 as u8).collect();
        vectors.add(&row[1..], &llrs);
    }
    let core = generated("--arch nr");
    vectors.write(core.path());
    let run = "verilator --binary -o tb -f pcm_decoder.f tb/pcm_decoder_tb.v && obj_dir/tb";
    prints(core.path(), run, &format!("PASS: {} frames", 3 * (669 + 7)));
}

fn thorough_errors() -> Option<String> {
    std::env::var("PCM_REFERENCE_ERRORS").ok()
}

/// The logarithm of a decoder's frame error rate.
fn log_rate(row: &[String], decoder: &str, esn0: f64, quick_errors: &str) -> f64 {
    let errors = thorough_errors().unwrap_or(quick_errors.to_owned());
    let flags = format!("{} {decoder} --esn0 {esn0:.3} --min-errors {errors} --max-frames 1e8", code(row));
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
        assert!(is_near(row, (log_rate(row, "", number(row, 4), "1000") - number(row, 5).ln()) / slope, 0.0));
    }
}

/// The published thresholds that are run.
fn thresholds() -> Vec<Vec<String>> {
    let rows = rows_of("nr/nr_bler.txt");
    let wanted = THRESHOLDS.iter().filter(|&&sizes| thorough_errors().is_some() || sizes == "uci 12 54");
    wanted.map(|sizes| rows.iter().find(|row| row[..3].join(" ") == *sizes).unwrap().clone()).collect()
}

/// How much more Es/N0 than the row's a decoder needs to lose one frame in 1,000.
fn gap(row: &[String], decoder: &str) -> f64 {
    let [below, above] =
        [-TOLERANCE, TOLERANCE].map(|step| log_rate(row, decoder, number(row, 4) + step, "200"));
    TOLERANCE * (2.0 * (below - TARGET.ln()) / (below - above) - 1.0)
}

#[test]
#[ignore = "needs PCM_REFERENCE_DIR"]
fn the_thresholds_are_a_step_below_the_published_ones() {
    let far: Vec<_> =
        thresholds().into_iter().filter(|row| !is_near(row, gap(row, ""), -PUBLISHED_STEP)).collect();
    assert!(far.is_empty(), "{far:?}");
}

#[test]
#[ignore = "needs PCM_REFERENCE_DIR"]
fn the_core_loses_little_to_floating_point() {
    let bch = thorough_errors().map(|_| ["bch", "32", "864", "8", "-7.2"].map(str::to_owned).to_vec());
    for row in bch.into_iter().chain(thresholds()) {
        let loss = gap(&row, "--arch nr") - gap(&row, "");
        println!("{}: the core loses {loss:.2} dB", row[..3].join(" "));
        assert!(loss <= CORE_LOSS);
    }
}
