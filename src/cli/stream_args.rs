//! What `encode`, `channel` and `decode` share: one input, one output, and a summary.

use std::path::{Path, PathBuf};

use indicatif::{ProgressBar, ProgressFinish};

use super::Verdict;
use super::interrupt;
use super::output::{note, print, print_json, progress_bar};
use super::values::ThreadArgs;
use crate::error::{Result, ensure};
use crate::formats::atomic;
use crate::formats::input::Input;

#[derive(clap::Args)]
pub(super) struct StreamArgs {
    /// The file to read, or - for standard input
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// The file to write, or - for standard output
    #[arg(long, short, value_name = "OUT")]
    pub out: PathBuf,
    /// In bytes and packed files, the first bit of a byte is its highest, as numpy.packbits has it
    #[arg(long)]
    pub msb_first: bool,
    /// Print one JSON document
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub threads: ThreadArgs,
}

impl StreamArgs {
    /// Opens the input and runs `job` on it, with a progress bar that `job` may end early.
    /// If the reader of the output goes away, the command ends quietly.
    pub fn run(&self, job: impl FnOnce(Input, &ProgressBar) -> Result<Verdict>) -> Result<Verdict> {
        self.check_output(&self.out)?;
        interrupt::end_at_once();
        let mut input = Input::open(&self.input)?;
        let bar =
            input.size().map_or_else(ProgressBar::hidden, progress_bar).with_finish(ProgressFinish::AndClear);
        let watched = bar.clone();
        input.watch(move |bytes| watched.inc(bytes));
        Ok(atomic::unless_pipe_closed(job(input, &bar))?.unwrap_or(Verdict::Done))
    }

    /// Refuses an output that would destroy the input or get mixed with the JSON document.
    pub fn check_output(&self, path: &Path) -> Result<()> {
        ensure!(
            !(self.json && atomic::is_stdout(path)),
            "--json and the output {} would share standard output; name a file, or drop --json",
            path.display()
        );
        atomic::ensure_distinct(&self.input, path)
    }

    /// The output as a summary names it.
    pub fn written(&self, format: impl std::fmt::Display) -> String {
        match atomic::is_stdout(&self.out) {
            true => format!("standard output ({format})"),
            false => format!("{} ({format})", self.out.display()),
        }
    }

    /// Prints the document or the summary, which makes way if data goes to standard output.
    pub fn report(&self, summary: &str, document: &serde_json::Value) -> Result<()> {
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

pub(super) fn warn(warnings: &[String]) {
    warnings.iter().for_each(|warning| note(&format!("warning: {warning}")));
}
