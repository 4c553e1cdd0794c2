//! `pcm-rtl merge`.

use std::path::PathBuf;

use super::Verdict;
use super::output::{note, print};
use super::rate_table;
use super::result_files::OutputArgs;
use crate::error::{Result, invalid};
use crate::montecarlo::Results;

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
        let mut merged: Option<Results> = None;
        for path in &self.files {
            let (results, name) = (Results::read(path)?, path.display());
            if !results.complete {
                note(&format!("note: {name} is of an unfinished run; what it has counted is used"));
            }
            let Some(merged) = &mut merged else {
                merged = Some(results);
                continue;
            };
            let shared = merged.merge(results).map_err(|error| {
                invalid!("cannot merge {name} with the files before it: {error}; leave it out, or compare them with plot")
            })?;
            if shared > 0 {
                note(&format!(
                    "note: {name} and the files before it share {shared} frames, which count once"
                ));
            }
        }
        let mut merged = merged.ok_or_else(|| invalid!("name the files to merge"))?;
        merged.points.sort_by(|a, b| a.ebn0.total_cmp(&b.ebn0));
        self.outputs.finish(&merged)?;
        if !self.outputs.json {
            print(&rate_table::header(&merged.experiment))?;
            for point in &merged.points {
                print(&rate_table::row(&merged.experiment, point.ebn0, point.counts()))?;
            }
        }
        Ok(Verdict::Done)
    }
}
