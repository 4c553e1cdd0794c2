//! Seeded sets of options, corners first. Each is refused with a reason, or lints and co-simulates clean.
//!
//! `make sweep` runs them all. `PCM_RTL_SWEEP=FIRST..END` picks some by their numbers.

mod common;

use common::pcm_rtl;
use common::tools::{ARCHITECTURES, lint};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

const SETS_THAT_MUST_PASS: usize = 300;
/// The list core is slow to build, so its sets have numbers of their own, and the quick slice has none.
const FIRST_LIST_SET: usize = 10_000;
const LIST_SETS_THAT_MUST_PASS: usize = 40;
/// The 5G core has no code among its options, and its sets come last.
const FIRST_NR_SET: usize = 20_000;
const NR_SETS_THAT_MUST_PASS: usize = 14;
/// A longer regression would take most of the sweep's time, so these get a short run of mixed frames.
const SHORTEST_WITHOUT_REGRESSION: usize = 128;

/// N and the other options. Each corner is tried on every architecture.
const CORNERS: [(usize, &str); 19] = [
    (16, "--k 7 --mutual 1 --lanes 1 --out-bytes 1 --llr-bits 3 --internal-bits 3 --encoder"),
    (16, "--k 16 --mutual 10 --lanes 32 --out-bytes 64 --llr-bits 8 --internal-bits 12"),
    (16, "--k 2 --mutual 0 --crc 1:0x1 --llr-bits 8 --internal-bits 8"),
    (16, "--blocks 1 --k 1 --crc none --lanes 16 --encoder"),
    (16, "--blocks 1 --k 16 --crc none --lanes 2 --llr-bits 3 --internal-bits 12"),
    (16, "--blocks 8 --k 12 --mutual 6 --sharing direct --lanes 128 --encoder"),
    (16, "--blocks 7 --k 12 --mutual 6 --lanes 16 --out-bytes 3 --encoder"),
    (32, "--k 32 --mutual 8 --crc crc24c --crc-init 0xffffff --sharing direct"),
    (64, "--k 40 --crc 32:0x04c11db7 --crc-init 0xffffffff --mutual 8 --bit-order natural"),
    (64, "--k 8 --crc crc6 --mutual 2 --lanes 128"),
    (16, "--k 6"),
    (32, "--lanes 128"),
    (64, "--k 58 --lanes 1"),
    (128, "--construction pw --lanes 2"),
    (256, "--construction bhattacharyya --lanes 64 --out-bytes 7"),
    (512, "--construction 5g --bit-order natural --llr-bits 4 --internal-bits 4"),
    (1024, "--llr-bits 4 --internal-bits 4"),
    (2048, "--llr-bits 3 --internal-bits 3"),
    (4096, ""),
];

fn random_set(rng: &mut Xoshiro256PlusPlus, arch: &str) -> (usize, String) {
    let sizes = [(16, 40), (32, 32), (64, 18), (128, 7), (256, 3)];
    let n: usize = sizes.choose_weighted(rng, |&(_, weight)| weight).unwrap().0;
    let blocks = match arch {
        "is" => rng.random_range(1..=8),
        "lli" => 2,
        _ => rng.random_range(1..=2),
    };
    let crcs =
        [("3:0x3", 3), ("4:0x3", 4), ("crc6", 6), ("8:0x07", 8), ("crc11", 11), ("crc12", 12), ("crc16", 16)];
    let (crc, width): (&str, usize) = *crcs.choose(rng).unwrap();
    let k = rng.random_range((width + 1).min(n)..=n);
    let mutual = if blocks == 1 { 0 } else { rng.random_range(0..=k.saturating_sub(width).min(n / 3)) };
    let llr_bits = rng.random_range(3..=8);
    let mut options = format!(
        "--k {k} --mutual {mutual} --blocks {blocks} --crc {crc} --crc-init {} --llr-bits {llr_bits} --internal-bits {} \
         --lanes {} --out-bytes {} --sharing {} --bit-order {} --construction {}",
        rng.random_range(0..8),
        llr_bits + rng.random_range(0..=3),
        1 << rng.random_range(0..=(n * blocks).trailing_zeros()),
        [1, 1, 2, 3, 4, 8, 33].choose(rng).unwrap(),
        ["xor", "direct"].choose(rng).unwrap(),
        ["reversed", "natural"].choose(rng).unwrap(),
        ["ga", "bhattacharyya", "pw", "5g"].choose(rng).unwrap(),
    );
    match arch {
        "fast" => {
            let (pes, frames) = (1 << rng.random_range(3..n.ilog2()), rng.random_range(1..=4));
            options += &format!(" --pes {pes} --interleave {frames}");
        }
        "unrolled" => options += &format!(" --stage-depth {}", rng.random_range(1..=4)),
        "list" => {
            let most = (n * blocks).ilog2().min(8) - 1;
            let (list, pes) = (2 << rng.random_range(0..3), 1 << rng.random_range(most.min(4)..=most));
            options +=
                &format!(" --list {list} --pes {pes} --metric-bits {}", llr_bits + rng.random_range(2..=5));
        }
        _ => {}
    }
    (n, options + if rng.random_bool(0.2) { " --encoder" } else { "" })
}

/// The sets take each choice of links in turn. They count as N = 0, so that each gets a regression.
fn nr_set(round: usize) -> (usize, String) {
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(round as u64);
    let links = ["bch", "dci", "uci", "bch,dci", "bch,uci", "dci,uci", "bch,dci,uci"][round % 7];
    let llr_bits = 3 + round % 6;
    let internal_bits = llr_bits + rng.random_range(0..=4);
    let options = format!(
        "--arch nr --links {links} --list {} --llr-bits {llr_bits} --internal-bits {internal_bits} \
         --metric-bits {} --lanes {} --out-bytes {}",
        [2, 4, 2, 8][round % 4],
        internal_bits - 1 + rng.random_range(0..=4),
        [1, 256, 2, 64, 8][round % 5],
        [1, 2, 3, 8, 33].choose(rng).unwrap(),
    );
    (0, options)
}

fn option_set(number: usize) -> (usize, String) {
    if let Some(round) = number.checked_sub(FIRST_NR_SET) {
        return nr_set(round);
    }
    let (arch, round) = match number.checked_sub(FIRST_LIST_SET) {
        Some(round) => ("list", round),
        None => (ARCHITECTURES[number % ARCHITECTURES.len()], number / ARCHITECTURES.len()),
    };
    let (n, options) = match CORNERS.get(round) {
        Some(&(n, options)) if arch == "fast" => (n, format!("{options} --interleave {}", 1 + round % 4)),
        Some(&(n, options)) => (n, options.to_owned()),
        None => random_set(&mut Xoshiro256PlusPlus::seed_from_u64(number as u64), arch),
    };
    (n, format!("--arch {arch} --n {n} {options}"))
}

/// Whether the set was built, or what went wrong with it.
fn check(number: usize, simulator: &str) -> Result<bool, String> {
    let ((n, options), folder) = (option_set(number), tempfile::tempdir().unwrap());
    let failed = |output: std::process::Output| {
        format!(
            "{number}: {options}\n{}{}",
            String::from_utf8_lossy(&output.stdout),
            String::from_utf8_lossy(&output.stderr)
        )
    };
    let generated = pcm_rtl(folder.path(), &format!("gen {options} --out .")).output().unwrap();
    if generated.status.code() == Some(2)
        && String::from_utf8_lossy(&generated.stderr).starts_with("error: --")
    {
        println!("{number} refused: {options}: {}", String::from_utf8_lossy(&generated.stderr).trim());
        return Ok(false);
    } else if !generated.status.success() {
        return Err(failed(generated));
    }

    for list in
        ["pcm_decoder.f", "pcm_encoder.f"].into_iter().filter(|list| folder.path().join(list).exists())
    {
        lint(folder.path(), &format!("-f {list}"))
            .map_err(|warnings| format!("{number}: {options}\n{warnings}"))?;
    }
    let run = match simulator {
        "verilator" if n < SHORTEST_WITHOUT_REGRESSION => "--regress --frames 16",
        _ => "--pattern mixed --frames 16 --gaps 0.2 --stalls 0.2",
    };
    let command =
        format!("cosim --rtl . {run} --simulator {simulator} --seed {number} --threads 1 --no-waveform");
    let simulated = pcm_rtl(folder.path(), &command).output().unwrap();
    if !simulated.status.success() {
        return Err(failed(simulated));
    }
    println!("{number} passed in {simulator}: {options}");
    Ok(true)
}

/// Checks sets until `wanted` have been built, and returns how many were.
fn sweep(numbers: impl IntoIterator<Item = usize>, simulator: &str, wanted: usize) -> usize {
    let (mut built, mut failures) = (0, Vec::new());
    for number in numbers {
        match check(number, simulator) {
            Ok(is_built) => built += usize::from(is_built),
            Err(failure) => {
                println!("FAILED {failure}");
                failures.push(number);
            }
        }
        if built + failures.len() == wanted {
            break;
        }
    }
    assert!(failures.is_empty(), "these sets failed: {failures:?}");
    println!("{built} sets passed in {simulator}");
    built
}

fn chosen() -> Option<std::ops::Range<usize>> {
    let text = std::env::var("PCM_RTL_SWEEP").ok()?;
    let (first, end) = text.split_once("..").expect("PCM_RTL_SWEEP is FIRST..END");
    Some(first.parse().unwrap()..end.parse().unwrap())
}

/// The small sets, from the corners on.
fn sample() -> impl Iterator<Item = usize> {
    (0..).step_by(5).filter(|&number| option_set(number).0 <= 32)
}

#[test]
fn a_slice_passes() {
    assert_eq!(sweep(sample(), "verilator", 12), 12);
}

#[test]
#[ignore = "takes a quarter of an hour: make sweep"]
fn every_set_passes() {
    match chosen() {
        Some(numbers) => assert!(sweep(numbers, "verilator", usize::MAX) > 0),
        None => assert_eq!(sweep(0.., "verilator", SETS_THAT_MUST_PASS), SETS_THAT_MUST_PASS),
    }
}

#[test]
#[ignore = "takes a quarter of an hour: make sweep"]
fn every_list_set_passes() {
    if chosen().is_none() {
        assert_eq!(sweep(FIRST_LIST_SET.., "verilator", LIST_SETS_THAT_MUST_PASS), LIST_SETS_THAT_MUST_PASS);
    }
}

#[test]
#[ignore = "takes minutes: make sweep"]
fn every_nr_set_passes() {
    if chosen().is_none() {
        assert_eq!(sweep(FIRST_NR_SET.., "verilator", NR_SETS_THAT_MUST_PASS), NR_SETS_THAT_MUST_PASS);
    }
}

#[test]
#[ignore = "takes minutes: make sweep"]
fn a_sample_passes_in_icarus() {
    assert_eq!(sweep(sample(), "icarus", 24), 24);
}
