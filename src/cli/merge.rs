//! `pcm-rtl merge`.

use std::path::PathBuf;

use super::Verdict;
use super::output::{notes, print, print_json};
use super::output_args::OutputArgs;
use super::rate_table;
use crate::api::merge::merge;
use crate::api::result_files::ResultFiles;
use crate::error::Result;

const EXAMPLES: &str = "\
Examples:
  pcm-rtl merge shard-*.json -o all.json -o all.svg
  pcm-rtl merge run.json -o run.csv";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The .json files of one code and decoder. Frames that several of them hold are counted once
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    #[command(flatten)]
    outputs: OutputArgs,
}

impl Args {
    pub fn run(self) -> Result<Verdict> {
        let mut outputs = ResultFiles::new(&self.outputs.out)?;
        let merged = merge(&self.files, &notes())?;
        let saved = outputs.write(&merged.0);
        if self.outputs.json {
            print_json(&merged)?;
        } else if saved.is_ok() {
            print(&rate_table::header(&merged.0.experiment))?;
            merged.points().iter().try_for_each(|point| print(&rate_table::row(point)))?;
        }
        saved.map(|()| Verdict::Done)
    }
}
