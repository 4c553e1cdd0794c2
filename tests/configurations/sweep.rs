//! Seeded sets of options around each configuration, corners first. Each lints and co-simulates clean,
//! unless the limits that this file states say that it must be refused.

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::Tier;
use crate::common::configurations::{Configuration, all, value_of};
use crate::common::{refuses, succeeds};
use crate::versions::{self, Tools};

/// A longer regression would take most of the sweep's time, so these get a short run of mixed frames.
const SHORTEST_WITHOUT_REGRESSION: usize = 128;
/// Of the smallest sets of a quick configuration: those that run in the newest Verilator, and in Icarus. CI runs the first.
const SAMPLED: usize = 3;
const SAMPLED_IN_ICARUS: usize = 6;

/// N and the other options. They are tried on each quick or adaptive configuration that has a sweep.
const CORNERS: [(usize, &str); 20] = [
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
    (8192, ""),
];

#[derive(Clone, Copy)]
enum Simulator {
    Verilator,
    NewestVerilator,
    Icarus,
}

#[derive(Clone)]
pub struct Set {
    options: String,
    seed: usize,
    simulator: Simulator,
}

fn number(options: &str, flag: &str) -> Option<usize> {
    value_of(options, flag).map(|value| value.parse().unwrap())
}

fn longest_n(arch: &str) -> usize {
    match arch {
        "unrolled" => 1024,
        "list" => 4096,
        _ => 2048,
    }
}

/// The flag whose value breaks a documented limit, if one does.
fn broken_limit(options: &str) -> Option<&'static str> {
    let (arch, n) = (value_of(options, "--arch")?, number(options, "--n")?);
    let blocks = number(options, "--blocks").unwrap_or(2);
    let is_adaptive = options.contains("--adaptive");
    let limits = [
        ("--k", value_of(options, "--crc").is_none() && number(options, "--k").is_some_and(|k| k <= 6)),
        ("--n", n > longest_n(if is_adaptive { "fast" } else { arch })),
        ("--adaptive", is_adaptive && blocks <= 2 && value_of(options, "--crc") == Some("none")),
        ("--blocks", arch == "lli" && blocks != 2 || arch != "is" && blocks > 2),
        (
            "--lanes",
            number(options, "--lanes")
                .is_some_and(|lanes| lanes > n * blocks && !options.contains("--coded")),
        ),
    ];
    limits.into_iter().find_map(|(flag, is_broken)| is_broken.then_some(flag))
}

fn random_code(rng: &mut Xoshiro256PlusPlus, arch: &str) -> String {
    let sizes = [(16, 40), (32, 32), (64, 18), (128, 7), (256, 3)];
    let n: usize = sizes.choose_weighted(rng, |&(_, weight)| weight).unwrap().0;
    let blocks = random_blocks(rng, arch);
    let crcs =
        [("3:0x3", 3), ("4:0x3", 4), ("crc6", 6), ("8:0x07", 8), ("crc11", 11), ("crc12", 12), ("crc16", 16)];
    let (crc, width) = *crcs[..crcs.partition_point(|&(_, width)| width < n)].choose(rng).unwrap();
    let k = rng.random_range(width + 1..=n);
    let mutual = if blocks == 1 { 0 } else { rng.random_range(0..=(k - width).min(n / 3)) };
    let llr_bits = rng.random_range(3..=8);
    let internal_bits = llr_bits + rng.random_range(0..=3);
    let mut options = format!(
        "--n {n} --k {k} --mutual {mutual} --blocks {blocks} --crc {crc} --crc-init {} --llr-bits {llr_bits} \
         --internal-bits {internal_bits} --lanes {} --out-bytes {} --sharing {} --bit-order {} --construction {}",
        rng.random_range(0..8),
        1 << rng.random_range(0..=(n * blocks).trailing_zeros()),
        [1, 1, 2, 3, 4, 8, 33].choose(rng).unwrap(),
        ["xor", "direct"].choose(rng).unwrap(),
        ["reversed", "natural"].choose(rng).unwrap(),
        ["ga", "bhattacharyya", "pw", "5g"].choose(rng).unwrap(),
    );
    options += &random_own_options(rng, arch, [n, blocks], internal_bits);
    options + if rng.random_bool(0.2) { " --encoder" } else { "" }
}

/// A frame of any length, whose blocks may end anywhere in a beat, with an encoder and often with IDs.
fn random_slot(rng: &mut Xoshiro256PlusPlus, arch: &str, round: usize) -> String {
    let n: usize = *[16, 16, 32, 32, 64].choose(rng).unwrap();
    let blocks = random_blocks(rng, arch);
    let (matching, sent) = match round % 4 {
        0 => ("shorten", rng.random_range(9..n)),
        1 => ("puncture", rng.random_range(9..n)),
        2 => ("repeat", rng.random_range(n + 1..2 * n)),
        _ => ("repeat", rng.random_range(2 * n..=4 * n)),
    };
    let (coded, k, llr_bits) = (blocks * sent, rng.random_range(8..=sent.min(n)), rng.random_range(3..=8));
    let options = format!(
        "--n {n} --coded {coded} --matching {matching} --k {k} --mutual {} --blocks {blocks} --crc crc6 \
         --llr-bits {llr_bits} --lanes {} --out-bytes {} --bit-order {} --encoder{}",
        if blocks == 1 { 0 } else { rng.random_range(0..=(k - 6).min(4)) },
        1 << rng.random_range(0..=coded.next_power_of_two().ilog2()),
        [1, 2, 4].choose(rng).unwrap(),
        ["reversed", "natural"].choose(rng).unwrap(),
        ["", " --id-bits 1", " --id-bits 11", " --id-bits 32"].choose(rng).unwrap(),
    );
    options + &random_own_options(rng, arch, [n, blocks], llr_bits + 1)
}

/// Codes of different lengths, matchings and CRCs in one core.
fn random_modes(rng: &mut Xoshiro256PlusPlus, arch: &str, round: usize) -> String {
    let (blocks, llr_bits) = (random_blocks(rng, arch), rng.random_range(3..=8));
    let count = if round == 0 { 16 } else { rng.random_range(2..=5) };
    let lengths: Vec<usize> = (0..count).map(|_| *[16, 16, 32, 32, 64, 128].choose(rng).unwrap()).collect();
    let mut mode = |&n: &usize| {
        let (matching, sent) = match rng.random_range(0..5) {
            0 => ("shorten", rng.random_range(10..n)),
            1 => ("puncture", rng.random_range(10..n)),
            2 => ("repeat", rng.random_range(n + 1..2 * n)),
            3 => ("repeat", rng.random_range(2 * n..=4 * n)),
            _ => ("repeat", n),
        };
        let k = rng.random_range(9..=sent.min(n));
        format!(
            "--mode n={n},coded={},matching={matching},k={k},mutual={},crc={},crc_init={} ",
            blocks * sent,
            if blocks == 1 { 0 } else { rng.random_range(0..=(k - 8).min(4)) },
            ["4:0x3", "crc6", "8:0x07"].choose(rng).unwrap(),
            rng.random_range(0..8),
        )
    };
    let modes: String = lengths.iter().map(&mut mode).collect();
    let options = format!(
        "{modes}--blocks {blocks} --llr-bits {llr_bits} --lanes {} --out-bytes {} --bit-order {} --encoder{}",
        1 << rng.random_range(0..=lengths.iter().min().unwrap().ilog2()),
        [1, 2, 4, 9].choose(rng).unwrap(),
        ["reversed", "natural"].choose(rng).unwrap(),
        ["", " --id-bits 7"].choose(rng).unwrap(),
    );
    options + &random_own_options(rng, arch, [*lengths.iter().max().unwrap(), blocks], llr_bits + 1)
}

fn random_blocks(rng: &mut Xoshiro256PlusPlus, arch: &str) -> usize {
    match arch {
        "is" => rng.random_range(1..=8),
        "lli" => 2,
        _ => rng.random_range(1..=2),
    }
}

fn random_own_options(
    rng: &mut Xoshiro256PlusPlus,
    arch: &str,
    [n, blocks]: [usize; 2],
    internal_bits: i32,
) -> String {
    match arch {
        "fast" => {
            let (pes, frames) = (1 << rng.random_range(3..n.ilog2()), rng.random_range(1..=4));
            format!(" --pes {pes} --interleave {frames}")
        }
        "unrolled" => format!(" --stage-depth {}", rng.random_range(1..=4)),
        "list" => {
            let most = (n * blocks).ilog2().min(8) - 1;
            let (pes, metric_bits) =
                (1 << rng.random_range(most.min(4)..=most), internal_bits - 1 + rng.random_range(0..=3));
            format!(" --pes {pes} --metric-bits {metric_bits} --interleave {}", rng.random_range(1..=4))
        }
        _ => String::new(),
    }
}

fn random_queue(rng: &mut Xoshiro256PlusPlus) -> String {
    format!(
        " --queue {} --when-full {} --fast-interleave {}{}",
        [1, 1, 2, 3, 7].choose(rng).unwrap(),
        ["wait", "skip"].choose(rng).unwrap(),
        rng.random_range(1..=4),
        ["", " --fast-pes 8"].choose(rng).unwrap(),
    )
}

/// The sets take each choice of links and of frames in flight in turn, and lists of 4 and 8 if the configuration leaves that open.
fn random_nr(rng: &mut Xoshiro256PlusPlus, round: usize, has_list: bool) -> String {
    let links = ["bch,dci,uci", "uci", "dci", "bch", "bch,dci", "bch,uci", "dci,uci"][round % 7];
    let llr_bits = 3 + round % 6;
    let internal_bits = llr_bits + rng.random_range(0..=4);
    format!(
        "--links {links} --llr-bits {llr_bits} --internal-bits {internal_bits} --metric-bits {} --lanes {} --out-bytes {} \
         --interleave {}{}",
        internal_bits - 1 + rng.random_range(0..=4),
        [1, 256, 2, 64, 8][round % 5],
        [1, 2, 3, 8, 33].choose(rng).unwrap(),
        [1, 2, 4, 3][round % 4],
        if has_list { "" } else { [" --list 4", " --list 8"][round % 2] },
    )
}

fn all_options(configuration: &Configuration) -> Vec<String> {
    let (arch, mut all) = (configuration.arch(), Vec::new());
    let is_adaptive = configuration.options.contains("--adaptive");
    if (configuration.quick || is_adaptive) && configuration.sweep > 0 && arch != "nr" {
        let interleave = |round: usize| {
            if matches!(arch, "fast" | "list") {
                format!(" --interleave {}", 1 + round % 4)
            } else {
                String::new()
            }
        };
        all.extend(
            CORNERS
                .iter()
                .enumerate()
                .map(|(round, (n, more))| format!("--n {n} {more}{}", interleave(round))),
        );
    }
    let seed = configuration.name.bytes().fold(0, |hash: u64, byte| hash.wrapping_mul(257) ^ u64::from(byte));
    let rng = &mut Xoshiro256PlusPlus::seed_from_u64(seed);
    all.extend((0..configuration.sweep).map(|round| match arch {
        "nr" => random_nr(rng, round, configuration.options.contains("--list")),
        _ => random_code(rng, arch),
    }));
    all.extend((0..configuration.slots).map(|round| random_slot(rng, arch, round)));
    all.extend((0..configuration.modes).map(|round| random_modes(rng, arch, round)));
    let mut queue = || if is_adaptive { random_queue(rng) } else { String::new() };
    all.into_iter().map(|more| format!("{} {more}{}", configuration.options, queue())).collect()
}

/// The name and the tier of each set that is to be built.
pub fn sets(configuration: &Configuration) -> Vec<(String, Tier, Set)> {
    let (mut sets, mut small) = (Vec::new(), 0);
    for (seed, options) in all_options(configuration).into_iter().enumerate() {
        if broken_limit(&options).is_some() {
            continue;
        }
        let is_small = configuration.quick && number(&options, "--n").is_some_and(|n| n <= 32);
        small += usize::from(is_small);
        let mut add = |suffix: &str, tier, simulator| {
            sets.push((
                format!("{seed:02}{suffix}"),
                tier,
                Set { options: options.clone(), seed, simulator },
            ));
        };
        let is_sampled = is_small && small <= SAMPLED;
        add("", if is_small && small == 1 { Tier::Ci } else { Tier::Long }, Simulator::Verilator);
        if is_sampled {
            add("-newest", Tier::Long, Simulator::NewestVerilator);
        }
        if is_small && small <= SAMPLED_IN_ICARUS {
            add("-icarus", Tier::Long, Simulator::Icarus);
        }
    }
    sets
}

/// The sets that break a limit are refused by its flag. Any other that is refused fails its own test.
pub fn knows_what_is_refused() {
    let (folder, mut refused) = (tempfile::tempdir().unwrap(), 0);
    for options in all().iter().flat_map(all_options) {
        if let Some(flag) = broken_limit(&options) {
            refuses(folder.path(), &format!("gen {options} --out ."), &[flag]);
            refused += 1;
        }
    }
    assert!((20..50).contains(&refused), "{refused} sets are refused");
}

impl Set {
    pub fn check(&self) {
        let (Self { options, seed, simulator }, core) = (self, tempfile::tempdir().unwrap());
        println!("{options}");
        succeeds(core.path(), &format!("gen {options} --out ."));
        let tools = match simulator {
            Simulator::NewestVerilator => Tools::with("verilator", versions::newest("Verilator")),
            _ => Tools::on_path(),
        };
        let lint = "for list in *.f; do \"${PCM_RTL_VERILATOR:-verilator}\" --lint-only -Wall -f $list || exit 1; done";
        tools.prints(core.path(), lint, "");
        let mixed = "--pattern mixed --frames 16 --gaps 0.2 --stalls 0.2";
        let run = match (simulator, number(options, "--n")) {
            (Simulator::Icarus, _) => format!("{mixed} --simulator icarus"),
            (_, Some(SHORTEST_WITHOUT_REGRESSION..)) => mixed.to_owned(),
            _ => "--regress --frames 16".to_owned(),
        };
        tools.prints(
            core.path(),
            &format!("pcm_rtl cosim --rtl . {run} --seed {seed} --threads 1 --no-waveform"),
            "PASSED",
        );
    }
}
