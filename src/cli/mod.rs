//! The command line. Each subcommand parses, calls the library and prints.

mod capture_args;
mod channel;
mod channel_args;
mod code;
mod code_args;
mod code_file_args;
mod completions;
mod core_args;
mod cosim;
mod decode;
mod decoder_args;
mod design;
mod encode;
mod generate;
mod interrupt;
pub mod keywords;
mod man;
mod merge;
mod nr_args;
mod output;
mod output_args;
mod own_args;
mod plot;
mod queue_args;
mod rate_table;
mod reproduce;
mod sim;
mod stream_args;
mod synth;
pub(crate) mod values;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::error::Result;

const EXAMPLES: &str = "\
Examples:
  pcm-rtl design --arch fast --n 256 --payload 232 -o pcm.toml
  pcm-rtl code --n 256
  pcm-rtl gen --n 256 --arch lli --out core
  pcm-rtl cosim --rtl core --ebn0 1:4:1
  pcm-rtl sim --ebn0 1:4:0.5

Exit status: 0 done; 1 a mismatch or hang in cosim, a bad frame in decode, or a difference in gen --check;\n2 bad usage, bad input or a missing tool; 130 interrupted.";

/// Generates Verilog decoders for Polar Codes with Memory and proves them against a golden model
#[derive(Parser)]
#[command(name = "pcm-rtl", version, after_help = EXAMPLES, max_term_width = 110)]
pub(crate) struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Search for the code with which a core carries your payload at the lowest Eb/N0
    Design(design::Args),
    /// Show a code: its rate and its information, mutual and CRC positions
    Code(code::Args),
    /// Write a decoder core and all that goes with it
    Gen(generate::Args),
    /// Simulate a core and compare every bit with the golden model
    Cosim(Box<cosim::Args>),
    /// Measure a core's area and clock rate with Yosys and nextpnr
    Synth(synth::Args),
    /// Measure error rates over an AWGN channel
    Sim(sim::Args),
    /// Join the result files of a sharded simulation
    Merge(merge::Args),
    /// Draw result files in one plot
    Plot(plot::Args),
    /// Measure the paper's results again, and write a page that compares them
    Reproduce(reproduce::Args),
    /// Encode a file
    Encode(encode::Args),
    /// Send coded bits through an AWGN channel, giving LLRs
    Channel(channel::Args),
    /// Decode a file of LLRs
    Decode(decode::Args),
    /// Print a shell's completion script
    Completions(completions::Args),
    /// Write the man pages
    Man(man::Args),
}

/// How a command that ran to its end turned out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Verdict {
    Done,
    /// A mismatch, a hang or a frame that is not good.
    Failed,
}

impl Command {
    fn run(self, words: &[OsString]) -> Result<Verdict> {
        match self {
            Self::Design(args) => args.run(),
            Self::Code(args) => args.run(),
            Self::Gen(args) => args.run(),
            Self::Cosim(args) => args.run(words),
            Self::Synth(args) => args.run(),
            Self::Sim(args) => args.run(),
            Self::Merge(args) => args.run(),
            Self::Plot(args) => args.run(),
            Self::Reproduce(args) => args.run(),
            Self::Encode(args) => args.run(),
            Self::Channel(args) => args.run(),
            Self::Decode(args) => args.run(),
            Self::Completions(args) => args.run(),
            Self::Man(args) => args.run(),
        }
    }
}

/// The body of the `pcm-rtl` binary; no part of the library's API.
pub fn main() -> ExitCode {
    run(&std::env::args_os().collect::<Vec<_>>()).into()
}

/// [`main`] for a host with a command line of its own. It returns the exit status, or ends the process.
pub fn run(words: &[OsString]) -> u8 {
    let cli = Cli::try_parse_from(words).unwrap_or_else(|error| {
        if error.use_stderr() && words.get(1).is_some_and(|command| command == "cosim") {
            cosim::report_usage_error(words, &error);
        }
        error.exit()
    });
    interrupt::watch();
    match cli.command.run(words) {
        Ok(Verdict::Done) => 0,
        Ok(Verdict::Failed) => 1,
        Err(error) => {
            output::note(&format!("error: {error}"));
            2
        }
    }
}
