//! What the fuzz targets call. Only the fuzzer's build and the tests have this module.
//!
//! An input starts with a few bytes that choose the parser and its options. Any error is fine;
//! what a parser accepts must keep the promises that the rest of the program relies on.

mod tools;

use std::path::Path;

use clap::Parser;

pub use self::tools::*;
use crate::cli::Cli;
use crate::cli::values::Ebn0Points;
use crate::code::Crc;
use crate::config::Config;
pub use crate::formats::fuzzing::*;
use crate::formats::text::decode as decode_text;
use crate::montecarlo::{Metric, Results, Shard, plot};

/// Longer codes take too long to construct, and their files are read by the same code.
const MAX_BUILT_N: usize = 128;

fn name() -> &'static Path {
    Path::new("input")
}

/// `pcm.toml`.
pub fn config(data: &[u8]) {
    let Ok(text) = decode_text(data, name()) else { return };
    let Ok(config) = Config::parse(&text) else { return };
    if config.code.room().is_ok_and(|room| room.n > MAX_BUILT_N) {
        return;
    }
    if let (Ok(code), Ok(format)) = (config.code(), config.format()) {
        let stored = Config::parse(&Config::of_code(&code, format).to_toml().unwrap()).unwrap();
        let updated = stored.written_into(&text).unwrap();
        assert_eq!(Config::parse(&updated).unwrap(), stored);
        assert_eq!((stored.code().unwrap(), stored.format().unwrap()), (code, format));
        let _ = config.core();
    }
}

/// The result files of `sim`, which are its checkpoints too.
pub fn results(data: &[u8]) {
    let Ok(text) = decode_text(data, name()) else { return };
    let Ok(results) = Results::from_json(&text) else { return };
    let stored = results.to_json().unwrap();
    assert_eq!(Results::from_json(&stored).unwrap().to_json().unwrap(), stored);
    results.to_csv().unwrap();
    let _ = plot(&[(results.experiment.label(), &results)], Metric::Per, "");
    let _ = results.clone().merge(results);
}

/// Option values alone, and whole command lines with an argument on each line. No command is run.
pub fn options(data: &[u8]) {
    let Ok(text) = str::from_utf8(data) else { return };
    if let Ok(crc) = text.parse::<Crc>() {
        assert_eq!(crc.to_string().parse::<Crc>().unwrap(), crc);
    }
    if let Ok(Ebn0Points(points)) = text.parse() {
        assert!(!points.is_empty() && points.iter().all(|point| point.is_finite()));
    }
    let _ = text.parse::<Shard>();
    if text.contains('\n') {
        let _ = Cli::try_parse_from(["pcm-rtl"].into_iter().chain(text.lines()));
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::random::{FrameRng, rng_at};

    type Target = fn(&[u8]);

    const ROUNDS: u64 = 300;
    const INSERTS: [&[u8]; 10] =
        [b"0", b"-", b",", b"\n", b"(", b"nan", b"\xff", b"\0", b"\xe2\x88\x92", b"18446744073709551615"];

    fn damage(file: &mut Vec<u8>, rng: &mut FrameRng) {
        let start = rng.random_range(0..=file.len());
        let end = rng.random_range(start..=file.len().min(start + 8));
        let replacement = match rng.random_range(0..4) {
            0 => Vec::new(),
            1 => file[start..end].repeat(2),
            2 => (start..end).map(|_| rng.random()).collect(),
            _ => INSERTS[rng.random_range(0..INSERTS.len())].to_vec(),
        };
        file.splice(start..end, replacement);
    }

    #[test]
    fn every_parser_keeps_its_promises_on_damaged_files() {
        let targets: [(&str, Target); _] = [
            ("text", text),
            ("npy", npy),
            ("binary", binary),
            ("arrays", arrays),
            ("dumps", dumps),
            ("code_files", code_files),
            ("config", config),
            ("results", results),
            ("options", options),
            ("folder", folder),
            ("tools", tools),
        ];
        for (name, target) in targets {
            let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/seeds").join(name);
            for seed in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
                let whole = std::fs::read(&seed).unwrap();
                for round in 0..ROUNDS {
                    let (mut file, mut rng) = (whole.clone(), rng_at(1, &[round]));
                    (0..round % 4).for_each(|_| damage(&mut file, &mut rng));
                    let survived = std::panic::catch_unwind(|| target(&file)).is_ok();
                    assert!(survived, "{}, round {round}: {}", seed.display(), file.escape_ascii());
                }
            }
        }
    }
}
