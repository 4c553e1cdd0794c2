//! Times whole simulation chains, from random payload to error counts: `pcm-rtl sim` at each SIMD
//! level, the scalar model, and AFF3CT. docs/internals/software.md describes the method.

#[path = "chains/timing.rs"]
mod timing;

use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::process::Command;

use clap::{Parser, ValueEnum};
use pcm_rtl::{Algorithm, CodeOptions, Decoder, DecoderSettings, FixedPoint, Kernel, Numbers, Strategy};
use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_xoshiro::Xoshiro256PlusPlus;
use timing::{Speed, Timer, own_cpu_seconds};

const EBN0: f64 = 4.0;
/// Here SC fails on more than one frame in ten, so an adaptive decoder runs its list often.
const LOW_EBN0: f64 = 2.5;
const LEVELS: [&str; 3] = ["avx512", "avx2", "portable"];

#[derive(Parser)]
struct Args {
    /// The tables to print; all by default
    tables: Vec<Table>,
    /// An AFF3CT 3 program. Give several builds, and the fastest counts
    #[arg(long, value_name = "FILE")]
    aff3ct: Vec<PathBuf>,
    /// How long to time each figure for
    #[arg(long, default_value_t = 0.7)]
    seconds: f64,
    /// Cargo passes this, except when it runs benchmarks as tests
    #[arg(long, hide = true)]
    bench: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Table {
    Chains,
    Aff3ct,
    Threads,
    Lengths,
}

/// `pcm-rtl sim` on a number of blocks, two to a frame.
fn sim(options: &str, ebn0: f64, threads: usize, blocks: u64) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_pcm-rtl"));
    let frames = blocks / 2;
    let run = format!("sim --json --ebn0 {ebn0} --min-errors 0 --max-frames {frames} --threads {threads}");
    command.args(run.split(' ')).args(options.split_whitespace());
    command
}

fn our_speed(timer: Timer, options: &str, ebn0: f64, threads: usize) -> Speed {
    timer.speed(|blocks| sim(options, ebn0, threads, blocks)).unwrap_or_else(|error| panic!("{error}"))
}

/// Blocks a second of the same chain on the scalar model.
fn scalar_speed(seconds: f64, settings: DecoderSettings) -> pcm_rtl::Result<f64> {
    let code = CodeOptions::default().build()?;
    let (decoder, mut rng) = (Decoder::new(&code, settings)?, Xoshiro256PlusPlus::seed_from_u64(1));
    let mean = (4.0 * code.rate() * 10_f64.powf(EBN0 / 10.0)) as f32;
    let (start, mut blocks) = (own_cpu_seconds(), 0);
    while own_cpu_seconds() - start < seconds {
        let payload: Vec<bool> = (0..code.payload_bits()).map(|_| rng.random()).collect();
        let send = |bit| {
            (if bit { -mean } else { mean }) + (2.0 * mean).sqrt() * rng.sample::<f32, _>(StandardNormal)
        };
        let llrs: Vec<f32> = code.encode(&payload)?.into_iter().map(send).collect();
        black_box(decoder.decode(&llrs)?.payload == payload);
        blocks += code.blocks();
    }
    Ok(blocks as f64 / (own_cpu_seconds() - start))
}

fn rounded(blocks_a_second: f64) -> String {
    match blocks_a_second {
        rate if rate >= 1e6 => format!("{:.2}M", rate / 1e6),
        rate if rate >= 1e5 => format!("{:.0}k", rate / 1e3),
        rate => format!("{:.1}k", rate / 1e3),
    }
}

fn heading(title: &str, columns: &[&str]) {
    println!("\n{title}\n\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

fn chains(timer: Timer) -> pcm_rtl::Result<()> {
    let fixed = Numbers::Fixed(FixedPoint::new(None, None, None)?);
    let [min_sum, exact] = [Kernel::MinSum, Kernel::Exact].map(Numbers::Float);
    let (sc, bp) = (Algorithm::Sc, Algorithm::Bp { iterations: 50 });
    let scl = |list| Algorithm::Scl { list };
    let retry = |algorithm, numbers| DecoderSettings::new(algorithm, numbers, Strategy::Retry);
    let joint = |algorithm, numbers| DecoderSettings::new(algorithm, numbers, Strategy::Joint);
    let chains = [
        ("--arithmetic fixed", retry(sc, fixed)?),
        ("--arithmetic fixed --strategy joint", joint(sc, fixed)?),
        ("--arch fast", joint(Algorithm::Pruned, fixed)?),
        ("--arithmetic float", retry(sc, min_sum)?),
        ("--kernel exact", retry(sc, exact)?),
        ("--decoder scl --list 2", retry(scl(2), min_sum)?),
        ("--decoder scl --list 8", retry(scl(8), min_sum)?),
        ("--decoder scl --list 32", retry(scl(32), min_sum)?),
        ("--decoder scl --list 8 --strategy joint", joint(scl(8), min_sum)?),
        ("--decoder scl --list 8 --strategy joint --arithmetic fixed", joint(scl(8), fixed)?),
        ("--decoder scl --list 8 --adaptive", retry(scl(8), min_sum)?.adaptive()?),
        ("--arch list --list 4", joint(Algorithm::ListCore { list: 4 }, fixed)?),
        ("--arch list --list 8", joint(Algorithm::ListCore { list: 8 }, fixed)?),
        ("--decoder bp --iterations 50", retry(bp, min_sum)?),
        ("--decoder bp --iterations 50 --kernel exact", retry(bp, exact)?),
    ];
    heading("Blocks a second on one core", &[&["Options of `sim`"], &LEVELS[..], &["Scalar model"]].concat());
    for (options, settings) in chains {
        let speeds = LEVELS.map(|level| {
            let speed = timer.speed(|blocks| {
                let mut command = sim(options, EBN0, 1, blocks);
                command.env("PCM_RTL_SIMD", level);
                command
            });
            match speed {
                Ok(speed) => rounded(speed.per_cpu_second),
                Err(error) if error.contains("PCM_RTL_SIMD") => "not on this machine".to_owned(),
                Err(error) => panic!("{error}"),
            }
        });
        let scalar = scalar_speed(timer.seconds / 2.0, settings)?;
        println!("| `{options}` | {} | {} |", speeds.join(" | "), rounded(scalar));
    }
    Ok(())
}

/// AFF3CT on the same length, dimension and CRC, with the fast form of every module that has one.
fn aff3ct(program: &Path, options: &str, ebn0: f64, blocks: u64) -> Command {
    let mut command = Command::new(program);
    let run = format!(
        "-C POLAR -N 256 -K 140 --crc-poly 0xF13 --crc-size 12 -m {ebn0} -M {ebn0} -t 1 -n {blocks} \
         -e 1000000000 --ter-freq 0 --src-implem FAST --crc-implem FAST --mdm-implem FAST \
         --chn-implem FAST --dec-implem FAST {options}"
    );
    command.args(run.split_whitespace());
    command
}

fn against_aff3ct(timer: Timer, programs: &[PathBuf]) {
    const INT8: &str = "-p 8 --qnt-implem FAST --dec-simd INTER";
    let all_zero = format!("{INT8} --src-type AZCW");
    let lists = ["-L 8 -D SCL", "-L 8 -D SCL --dec-simd INTRA", "-L 8 -D SCL_MEM --dec-simd INTRA"];
    let adaptive = ["-L 8 -D ASCL --dec-simd INTRA", "-L 8 -D ASCL --dec-simd INTRA --dec-partial-adaptive"];
    let our_lists = ["--decoder scl --list 8", "--decoder scl --list 8 --strategy joint"];
    let our_adaptive =
        ["--decoder scl --list 8 --adaptive", "--decoder scl --list 8 --strategy joint --adaptive"];
    let rows: [(&[&str], f64, &str, &[&str]); 7] = [
        (&["--arithmetic fixed"], EBN0, "int8 SC", &[INT8]),
        (&["--arithmetic fixed"], EBN0, "int8 SC, all-zero codeword", &[&all_zero]),
        (&["--arithmetic float"], EBN0, "float SC", &["-p 32 --dec-simd INTER"]),
        (&our_lists, EBN0, "float CA-SCL, list 8", &lists),
        (&our_lists, LOW_EBN0, "float CA-SCL, list 8", &lists),
        (&our_adaptive, EBN0, "float adaptive SCL, list up to 8", &adaptive),
        (&our_adaptive, LOW_EBN0, "float adaptive SCL, list up to 8", &adaptive),
    ];
    let columns = [
        "Options of `sim`",
        "Eb/N0",
        "Ours",
        "Our memory",
        "AFF3CT's chain",
        "AFF3CT",
        "Ratio",
        "Its fastest run",
    ];
    heading("Blocks a second on one core, against AFF3CT", &columns);
    for (our_chains, ebn0, chain, candidates) in rows {
        let mut runs = Vec::new();
        for (program, options) in
            programs.iter().flat_map(|program| candidates.iter().map(move |c| (program, c)))
        {
            match timer.speed(|blocks| aff3ct(program, options, ebn0, blocks)) {
                Ok(speed) => runs.push((speed.per_cpu_second, program, options)),
                Err(error) => eprintln!("left out: {error}"),
            }
        }
        let fastest = runs.into_iter().max_by(|a, b| a.0.total_cmp(&b.0));
        let (theirs, program, options) = fastest.expect("no --aff3ct program ran this chain");
        let name = program.file_name().unwrap_or_default().display();
        for ours in our_chains {
            let Speed { per_cpu_second, megabytes, .. } = our_speed(timer, ours, ebn0, 1);
            let ([our_rate, their_rate], ratio) =
                ([per_cpu_second, theirs].map(rounded), per_cpu_second / theirs);
            println!(
                "| `{ours}` | {ebn0} dB | {our_rate} | {megabytes:.0} MB | {chain} | {their_rate} | {ratio:.1} \
                 | `{name} {options}` |"
            );
        }
    }
}

fn threads(timer: Timer) {
    let columns =
        ["Options of `sim`", "One thread", "Two threads", "Ratio", "Memory", "In a run 4 times as long"];
    heading("Blocks a second by the wall clock, and the peak memory of two threads", &columns);
    for options in ["--arithmetic fixed", "--arithmetic float", "--decoder scl --list 8", "--decoder bp"] {
        let [one, two] = [1, 2].map(|threads| our_speed(timer, options, EBN0, threads));
        let long = our_speed(Timer { seconds: 4.0 * timer.seconds }, options, EBN0, 2);
        let [slow, fast] = [one.per_wall_second, two.per_wall_second].map(rounded);
        let ratio = two.per_wall_second / one.per_wall_second;
        println!(
            "| `{options}` | {slow} | {fast} | {ratio:.2} | {:.0} MB | {:.0} MB |",
            two.megabytes, long.megabytes
        );
    }
}

fn lengths(timer: Timer) {
    heading(
        "Picoseconds a block over N log2 N, and peak memory, on one core",
        &["N", "Fixed SC", "Float SC", "SCL, list 8"],
    );
    for n in [64_u32, 256, 1024, 4096, 16384, 32768] {
        let cells = ["--arithmetic fixed", "--arithmetic float", "--decoder scl --list 8"].map(|options| {
            let speed = our_speed(timer, &format!("--n {n} {options}"), EBN0, 1);
            format!(
                "{:.0} ({:.0} MB)",
                1e12 / speed.per_cpu_second / f64::from(n * n.ilog2()),
                speed.megabytes
            )
        });
        println!("| {n} | {} |", cells.join(" | "));
    }
}

fn main() -> pcm_rtl::Result<()> {
    let args = Args::parse();
    let wanted = |table| args.bench && (args.tables.is_empty() || args.tables.contains(&table));
    let timer = Timer { seconds: args.seconds };
    if wanted(Table::Chains) {
        chains(timer)?;
    }
    if wanted(Table::Aff3ct) && args.aff3ct.is_empty() {
        eprintln!("\nAFF3CT was not timed; name its program with --aff3ct FILE");
    } else if wanted(Table::Aff3ct) {
        against_aff3ct(timer, &args.aff3ct);
    }
    if wanted(Table::Threads) {
        threads(timer);
    }
    if wanted(Table::Lengths) {
        lengths(timer);
    }
    Ok(())
}
