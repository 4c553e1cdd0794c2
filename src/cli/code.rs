//! `pcm-rtl code`.

mod table;

use std::path::PathBuf;

use super::Verdict;
use super::nr_args::AnyCodeArgs;
use super::output::{note, print, print_json};
use super::values::choice_of;
use crate::api::code::{Export, document, drawing};
use crate::api::describe::describe;
use crate::error::{Result, ensure};
use crate::formats::atomic;

const EXAMPLES: &str = "\
Examples:
  pcm-rtl code --n 1024 --construction 5g
  pcm-rtl code --nr dci --payload 40 --coded 216
  pcm-rtl code --frozen frozen.csv --blocks 1 --plot bits.svg
  pcm-rtl code --export frozen --export-base 1 --out frozen_for_matlab.csv
  pcm-rtl code --reliability order.npy --export config --out pcm.toml";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Write a set, the ranking or the options to --out
    #[arg(long, value_name = "WHAT", value_parser = choice_of::<Export>())]
    export: Option<Export>,
    /// The file for --export: .npy, .npz, .mat, .m, .py, .json, .hex, a row in .csv, else a value to a line [default: standard output]
    #[arg(long, short, value_name = "FILE", requires = "export")]
    out: Option<PathBuf>,
    /// Count exported positions from 0, or from 1 as MATLAB does [default: 0]
    #[arg(long, value_name = "BASE", requires = "export", value_parser = clap::value_parser!(u8).range(0..=1))]
    export_base: Option<u8>,
    /// Draw the reliability of each position as SVG, with the frozen, mutual and CRC bits marked
    #[arg(long, value_name = "FILE")]
    plot: Option<PathBuf>,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    code: AnyCodeArgs,
}

impl Args {
    pub fn run(self) -> Result<Verdict> {
        let config = self.code.config()?;
        let (code, format) = (config.code()?, config.format()?);
        let out = self.export.map(|_| self.out.unwrap_or_else(|| "-".into()));
        let on_stdout = out.iter().chain(&self.plot).filter(|path| atomic::is_stdout(path)).count();
        ensure!(
            on_stdout + usize::from(self.json) <= 1,
            "only one of --json, --export and --plot can have standard output; give --out or --plot a file"
        );
        if let (Some(out), Some(plot)) = (&out, &self.plot) {
            atomic::ensure_distinct(out, plot)?;
        }
        if let Some(plot) = &self.plot {
            drawing::write(&code, plot)?;
        }
        if let (Some(export), Some(out)) = (self.export, &out) {
            export.write(&code, format, self.export_base.map_or(0, usize::from), out)?;
        }
        if self.json {
            print_json(&document(&code, format))?;
        } else if on_stdout > 0 {
            note(&describe(&code));
        } else if out.is_some() || self.plot.is_some() {
            print(&describe(&code))?;
        } else {
            print(&table::table(&code, format))?;
        }
        Ok(Verdict::Done)
    }
}
