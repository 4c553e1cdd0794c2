//! Each core's model against floating point, over rates, lengths and word lengths. A point that loses more than
//! 0.3 dB must have a warning, and the word lengths that the warning names must not lose that much.

use std::collections::HashMap;
use std::path::Path;

use rand::seq::{IndexedRandom, SliceRandom};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::Value;

use crate::common::pcm_rtl;
use crate::quality::advised;

/// In dB.
const MOST_LOSS: f64 = 0.3;
/// The frame error rates of floating point at the working point and well above it, with the errors counted at each.
const TARGETS: [(f64, f64); 2] = [(1e-2, 400.0), (1e-4, 30.0)];
/// The paths times the bits that one point may take. Where that is too few for the second target, it is raised.
const MOST_WORK: f64 = 4e8;

/// Options, and the bits that a frame is decoded on. The rates run from 1/64 to 0.97.
const PCM_CODES: [(&str, f64); 10] = [
    ("--n 256 --blocks 1 --k 10 --crc crc6", 256.0),
    ("--n 1024 --blocks 1 --k 22 --crc crc6", 1024.0),
    ("--n 128 --k 28 --mutual 2 --crc crc11", 256.0),
    ("--n 16", 32.0),
    ("--n 256", 512.0),
    ("--n 1024", 2048.0),
    ("--n 64 --k 56 --mutual 4 --crc crc6", 128.0),
    ("--n 512 --blocks 1 --k 400 --crc crc16", 512.0),
    ("--n 128 --blocks 1 --k 127 --crc 3:0x3", 128.0),
    ("--n 1024 --blocks 1 --k 1004 --crc crc11", 1024.0),
];
const NR_CODES: [(&str, f64); 8] = [
    ("--nr uci --payload 12 --coded 768", 256.0),
    ("--nr bch", 512.0),
    ("--nr dci --payload 40 --coded 216", 256.0),
    ("--nr uci --payload 16 --coded 54", 64.0),
    ("--nr uci --payload 512 --coded 1024", 1024.0),
    ("--nr dci --payload 80 --coded 108", 128.0),
    ("--nr uci --payload 200 --coded 230", 256.0),
    ("--nr uci --payload 490 --coded 505", 512.0),
];

struct Run {
    errors: f64,
    frames: f64,
    warning: Option<String>,
}

impl Run {
    fn new(options: &str, ebn0: f64, frames: f64) -> Self {
        let command = format!(
            "sim {options} --ebn0 {ebn0:.2} --min-errors 0 --max-frames {frames:.0} --threads 1 --json"
        );
        let run = pcm_rtl(Path::new("."), &command).assert().success();
        let (report, notes) = (&run.get_output().stdout, String::from_utf8_lossy(&run.get_output().stderr));
        let counts =
            serde_json::from_slice::<Value>(report).unwrap()["points"][0]["parts"][0]["counts"].take();
        let warning = notes.lines().find_map(|line| line.strip_prefix("warning: ")).map(str::to_owned);
        Self { errors: counts["frame_errors"].as_f64().unwrap(), frames, warning }
    }

    fn rate(&self) -> f64 {
        self.errors.max(0.5) / self.frames
    }
}

/// Floating point near each target, with the Eb/N0.
fn reference(options: &str, work: f64) -> Vec<(f64, Run)> {
    let (mut ebn0, mut rate) = (1.0, Run::new(options, 1.0, 256.0).rate());
    let near = |(target, errors): (f64, f64)| {
        let target = target.max(errors * work / MOST_WORK);
        // Short runs close in from below, as the rate falls by a factor of e in 0.15 dB at the fastest.
        while rate > 2.0 * target {
            ebn0 += (0.15 * (rate / target).ln()).max(0.2);
            rate = Run::new(options, ebn0, (60.0 / rate).min(10.0 / target)).rate();
        }
        (ebn0, Run::new(options, ebn0, errors / target))
    };
    TARGETS.map(near).into()
}

/// Every allowed pair of word lengths, in a seeded order.
fn word_lengths(rng: &mut Xoshiro256PlusPlus) -> Vec<(u32, u32)> {
    let mut all: Vec<(u32, u32)> =
        (3..=8).flat_map(|llr| (llr..=12).map(move |internal| (llr, internal))).collect();
    all.shuffle(rng);
    all
}

/// Tries each code with the default words, and then each pair of word lengths on one of the codes in turn.
fn sweep(core: &str, float: &str, codes: &[(&str, f64)], lists: &[u32]) {
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(1);
    let words = codes.iter().map(|_| None).chain(word_lengths(rng).into_iter().map(Some));
    let (mut references, mut failures, mut warned) = (HashMap::new(), Vec::new(), 0);
    for (words, (index, &(code, bits))) in words.zip(codes.iter().enumerate().cycle()) {
        let list = lists.iter().cycle().nth(index);
        let code = list.map_or(code.to_owned(), |list| format!("{code} --list {list}"));
        let mut options = format!("{core} {code}");
        if let Some((llr, internal)) = words {
            options += &format!(" --llr-bits {llr} --internal-bits {internal}");
            if list.is_some() && rng.random() {
                options += &format!(" --metric-bits {}", internal - 1 + [0, 1, 3].choose(rng).unwrap());
            }
        }
        if let Some(warning) = Run::new(&options, 0.0, 1.0).warning {
            println!("{options}: {warning}");
            warned += 1;
            if !warning.contains(" would lose ") {
                continue;
            }
            options = advised(&options, &warning);
        }
        let work = bits * f64::from(list.copied().unwrap_or(1));
        for (ebn0, float) in
            references.entry(index).or_insert_with(|| reference(&format!("{float} {code}"), work))
        {
            let fixed = Run::new(&options, *ebn0 + MOST_LOSS, float.frames);
            let line = format!(
                "{options}: {} errors, and floating point {} at {ebn0:.2} dB",
                fixed.errors, float.errors
            );
            println!("{line}");
            // Two standard deviations, for a decoder that loses just so much.
            if fixed.warning.is_some()
                || fixed.errors - float.errors > 2.0 * (fixed.errors + float.errors).sqrt()
            {
                failures.push(line);
            }
        }
    }
    println!("{warned} of {} sets of options have a warning", codes.len() + 45);
    assert!(
        failures.is_empty(),
        "these lose more than {MOST_LOSS} dB without a warning:\n{}",
        failures.join("\n")
    );
}

#[test]
#[ignore = "takes minutes"]
fn is_and_lli() {
    sweep("--arch is", "--decoder sc", &PCM_CODES, &[]);
}

#[test]
#[ignore = "takes minutes"]
fn fast_and_unrolled() {
    sweep("--arch fast", "--strategy joint", &PCM_CODES, &[]);
}

#[test]
#[ignore = "takes minutes"]
fn list() {
    sweep("--arch list", "--decoder scl --strategy joint", &PCM_CODES, &[8, 4, 2]);
}

#[test]
#[ignore = "takes minutes"]
fn nr() {
    sweep("--arch nr", "--decoder scl", &NR_CODES, &[8, 2, 4]);
}

#[test]
#[ignore = "takes minutes"]
fn a_5_bit_metric_loses_little_on_the_default_code_and_has_no_floor() {
    for (list, ebn0) in [(2, 3.7), (4, 3.3), (8, 3.0)] {
        let float = Run::new(&format!("--decoder scl --strategy joint --list {list}"), ebn0, 5e5);
        let core = format!("--arch list --list {list} --metric-bits 5");
        let [near, far] = [ebn0 + MOST_LOSS, 5.0].map(|ebn0| Run::new(&core, ebn0, 5e5).errors);
        println!(
            "a list of {list}: {} errors in floating point, {near} with {MOST_LOSS} dB more, {far} at 5 dB",
            float.errors
        );
        assert!(near <= float.errors && far <= 1.0);
    }
}
