//! What the short and the long tests of the fast and list cores share.

use std::fs;
use std::path::Path;

use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::Value;
use tempfile::TempDir;

use super::json;
use super::tools::lint;

const CRC_BITS: usize = 3;

/// [`check_core`] for a fast core.
pub fn check_in(simulator: &str, frames: usize, folder: &Path, options: &str) -> Value {
    check_core(simulator, frames, folder, &format!("--arch fast {options}"))
}

/// Lints a core with every warning on, and co-simulates it at full speed and with pauses.
/// Returns what `gen` says of it.
pub fn check_core(simulator: &str, frames: usize, folder: &Path, options: &str) -> Value {
    let core = TempDir::new_in(folder).unwrap();
    let generated = json(folder, &format!("gen {options} --out '{}'", core.path().display()));
    lint(core.path(), "-f pcm_decoder.f").unwrap_or_else(|warnings| panic!("{options}: {warnings}"));

    for stimulus in ["--ebn0 2", "--pattern mixed --gaps 0.2 --stalls 0.6"] {
        let command =
            format!("cosim --rtl . --simulator {simulator} --frames {frames} --no-waveform {stimulus}");
        let point = &json(core.path(), &command)["points"][0];
        assert_eq!([&point["frames"], &point["mismatches"]], [frames, 0], "{options} {stimulus}");
    }
    generated
}

/// Runs of information and frozen positions of every size, anywhere in the block.
fn random_mask(rng: &mut Xoshiro256PlusPlus, size: usize, stop_chance: f64) -> Vec<bool> {
    if size == 1 || rng.random_bool(stop_chance) {
        return vec![rng.random_bool(0.55); size];
    }
    [random_mask(rng, size / 2, stop_chance), random_mask(rng, size / 2, stop_chance)].concat()
}

/// Writes random information and mutual sets, and returns the options that use them. With an even
/// seed each position is drawn by itself, which leaves few shortcuts.
pub fn write_random_code(folder: &Path, n: usize, seed: u64) -> String {
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    let stop_chance = if seed.is_multiple_of(2) { 0.0 } else { 0.3 };
    let info = loop {
        let mask = random_mask(rng, n, stop_chance);
        let info: Vec<usize> = (0..n).filter(|&position| mask[position]).collect();
        if (2 * CRC_BITS..n).contains(&info.len()) {
            break info;
        }
    };
    let blocks = if rng.random_bool(0.25) { 1 } else { 2 };
    let mut mutual = info[..info.len() - CRC_BITS].to_vec();
    mutual.shuffle(rng);
    mutual.truncate((blocks - 1) * rng.random_range(1..=mutual.len().div_ceil(4)));
    mutual.sort_unstable();
    let order = if rng.random_bool(0.5) { "natural" } else { "reversed" };
    let config = format!(
        "version = 1\nn = {n}\nblocks = {blocks}\ncrc = \"{CRC_BITS}:0x3\"\ninfo_set = {info:?}\nmutual_set = {mutual:?}\n"
    );
    fs::write(folder.join(format!("seed-{seed}.toml")), config).unwrap();
    format!("--config seed-{seed}.toml --bit-order {order}")
}
