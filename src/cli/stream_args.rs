//! What `encode`, `channel` and `decode` share: one input, one output, and a summary.

use std::path::{Path, PathBuf};

use super::output::{Bar, note, print, print_json};
use super::values::ThreadArgs;
use crate::api::Monitor;
use crate::error::{Result, ensure};
use crate::formats::atomic;

#[derive(clap::Args)]
pub(super) struct StreamArgs {
    /// The file to read, or - for standard input
    #[arg(value_name = "IN")]
    pub input: PathBuf,
    /// The file to write, or - for standard output
    #[arg(long, short, value_name = "OUT")]
    pub out: PathBuf,
    /// In bytes, packed and hex files, the first bit of a byte or word is its highest, as numpy.packbits has it
    #[arg(long)]
    pub msb_first: bool,
    /// Print one JSON document
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub threads: ThreadArgs,
}

impl StreamArgs {
    /// Runs `job` under a progress bar. If the reader of the output goes away, it ends quietly with `None`.
    pub fn run<T>(&self, job: impl FnOnce(&Monitor) -> Result<T>) -> Result<Option<T>> {
        self.check_output(&self.out)?;
        atomic::unless_pipe_closed(Bar::run(job))
    }

    /// Refuses an output that would get mixed with the JSON document.
    pub fn check_output(&self, path: &Path) -> Result<()> {
        ensure!(
            !(self.json && atomic::is_stdout(path)),
            "--json and the output {} would share standard output; name a file, or drop --json",
            path.display()
        );
        Ok(())
    }

    /// The output as a summary names it.
    pub fn written(&self, format: impl std::fmt::Display) -> String {
        match atomic::is_stdout(&self.out) {
            true => format!("standard output ({format})"),
            false => format!("{} ({format})", self.out.display()),
        }
    }

    /// Prints the document or the summary, which makes way if data goes to standard output.
    pub fn report(&self, summary: &str, document: &impl serde::Serialize) -> Result<()> {
        if self.json { print_json(document) } else { print_summary(summary, atomic::is_stdout(&self.out)) }
    }
}

pub(super) fn print_summary(summary: &str, stdout_taken: bool) -> Result<()> {
    if stdout_taken {
        note(summary);
        return Ok(());
    }
    print(summary)
}

/// "1 frame" or "2 frames".
pub(super) fn frames(count: u64) -> String {
    format!("{count} frame{}", if count == 1 { "" } else { "s" })
}

pub(super) fn remark(notes: &[String], warnings: &[String]) {
    notes.iter().for_each(|text| note(&format!("note: {text}")));
    warnings.iter().for_each(|warning| note(&format!("warning: {warning}")));
}
