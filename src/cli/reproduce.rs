//! `pcm-rtl reproduce`.

use std::path::PathBuf;

use super::Verdict;
use super::interrupt;
use super::output::{Bar, print, print_json};
use super::values::{ThreadArgs, count, whole_number};
use crate::api::reproduce::{ReproduceOptions, Reproduction, document};
use crate::error::{Error, Result};
use crate::reproduce::Claim;

const EXAMPLES: &str = "\
Examples:
  pcm-rtl reproduce --out paper
  pcm-rtl reproduce --out paper --full --resume";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The folder for index.html, its plots and their counts
    #[arg(short, long, value_name = "DIR")]
    out: PathBuf,
    /// Run about three times as long, to decide the claims at an error rate of 1e-4
    #[arg(long)]
    full: bool,
    /// Go on from the counts in the folder
    #[arg(long)]
    resume: bool,
    /// Leave out the latency of the cores, which needs Verilator
    #[arg(long)]
    no_cores: bool,
    /// End every point after this many frames, for a quick look
    #[arg(long, value_name = "COUNT", allow_negative_numbers = true, value_parser = count)]
    max_frames: Option<u64>,
    /// The same seed gives the same frames
    #[arg(long, default_value_t = 1, allow_negative_numbers = true, value_parser = whole_number::<u64>)]
    seed: u64,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    threads: ThreadArgs,
}

impl Args {
    pub fn run(self) -> Result<Verdict> {
        let Self { out, full, resume, no_cores, max_frames, seed, json, threads: ThreadArgs { threads } } =
            self;
        let options = ReproduceOptions { out, full, resume, no_cores, max_frames, seed, threads };
        let claims = Bar::run(|monitor| {
            let reproduction = Reproduction::start(options, monitor)?;
            interrupt::catch(monitor);
            reproduction.finish(monitor)
        });
        let claims = match claims {
            Err(Error::Cancelled) => interrupt::exit("the same command with --resume goes on from here"),
            claims => claims?,
        };
        if json { print_json(&document(&claims)) } else { print(&table(&claims)) }?;
        Ok(Verdict::Done)
    }
}

/// The claims in aligned columns, which are also a Markdown table.
fn table(claims: &[Claim]) -> String {
    let mut rows = vec![Claim::HEADINGS.map(str::to_owned)];
    rows.extend(claims.iter().map(Claim::cells));
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths = std::array::from_fn(width);
    rows.insert(1, widths.map(|width| "-".repeat(width)));
    let line = |row: &[String; 5]| {
        let cells = row.iter().zip(widths).map(|(cell, width)| format!("| {cell:width$} "));
        cells.collect::<String>() + "|"
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}
