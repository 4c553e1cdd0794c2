//! `pcm-rtl gen`.

use std::path::PathBuf;

use serde::Serialize;

use super::Verdict;
use super::code_args::Caller;
use super::core_args::CoreArgs;
use super::output::{notes, print, print_json};
use crate::api::describe::{describe, describe_core};
use crate::api::generate::{ModeReport, generate_telling};
use crate::api::{self, CheckReport, GenerateOptions, GenerateReport};
use crate::config;
use crate::error::{Result, invalid};
use crate::handoff::{Different, State};
use crate::hdl::{Core, Mode};

const EXAMPLES: &str = "\
Examples:
  pcm-rtl gen --n 256 --arch lli
  pcm-rtl gen --arch fast --blocks 1 --construction 5g --bit-order natural --name polar --out polar
  pcm-rtl gen --config polar/pcm.toml --lanes 8 --out polar
  pcm-rtl gen --check --out polar
  pcm-rtl gen --arch list --mode robust.toml --mode fast.toml --id-bits 8 --encoder";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// The folder to write [default: NAME_ARCH, such as pcm_lli]
    #[arg(long, short, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Replace files that were edited, or that gen did not write
    #[arg(long)]
    force: bool,
    /// Write nothing, and exit 1 if the folder is not what these options give, or without any, its own pcm.toml
    #[arg(long, conflicts_with = "force")]
    check: bool,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    core: CoreArgs,
}

/// What `gen` did, for a program that called it.
#[derive(Serialize)]
#[serde(untagged)]
pub(super) enum Report {
    Written(GenerateReport),
    Checked(CheckReport),
}

impl Args {
    pub fn run(self) -> Result<Verdict> {
        if self.check {
            let report = self.check()?;
            if self.json { print_json(&report) } else { print(&findings(&report)) }?;
            return Ok(if report.passed() { Verdict::Done } else { Verdict::Failed });
        }
        let core = self.core.core()?;
        let report = generate_telling(&core, &self.options(), &notes())?;
        if self.json { print_json(&report) } else { print(&summary(&core, &report)) }?;
        Ok(Verdict::Done)
    }

    pub fn call(mut self, caller: Caller) -> Result<Report> {
        let monitor = caller.monitor.clone();
        self.core = self.core.called_by(caller);
        match self.check {
            true => self.check().map(Report::Checked),
            false => generate_telling(&self.core.core()?, &self.options(), &monitor).map(Report::Written),
        }
    }

    fn options(&self) -> GenerateOptions {
        GenerateOptions { out: self.out.clone(), force: self.force, config: self.core.config_file() }
    }

    fn check(&self) -> Result<CheckReport> {
        let core = self.core.core_if_given()?;
        let folder = core.as_ref().map(|core| self.options().folder(core)).or(self.out.clone());
        api::check(&folder.ok_or_else(|| invalid!("--check needs a folder; add --out DIR"))?, core.as_ref())
    }
}

fn findings(report: &CheckReport) -> String {
    let folder = report.out.display();
    if report.passed() {
        return format!("PASSED   {folder} is up to date");
    }
    let is_edited = |file: &&Different| file.state == State::Edited && file.path != config::FILE_NAME;
    let edits =
        report.differences.files.iter().find(is_edited).map_or("", |_| ", with --force to drop the edits");
    format!(
        "{}\nFAILED   {folder} is not what gen would write; run gen again{edits}",
        report.problems().join("\n")
    )
}

fn summary(core: &Core, report: &GenerateReport) -> String {
    let variation = match (report.cycles.max - report.cycles.min, report.worst_latency) {
        (0, _) => "whatever the noise".to_owned(),
        (extra, None) => format!("a second round adds up to {extra}"),
        (extra, Some(worst)) => format!("the list adds {extra}, and no latency is above {worst}"),
    };
    let of_mode = |(number, (mode, report)): (usize, (&Mode, &ModeReport))| {
        let ModeReport { llr_scale, cycles, latency, interval, .. } = report;
        format!(
            "Mode {number:<3} {}\n         LLRs scaled by {llr_scale}, {cycles} cycles to decode, latency {latency}, a frame every {interval}\n",
            describe(mode.code())
        )
    };
    let modes: String = core.modes().iter().zip(&report.modes).enumerate().map(of_mode).collect();
    format!(
        "Code     {}\n\
         Core     {} ({}), {}/{}-bit LLRs scaled by {}, {} LLRs in and {} bytes out per beat\n\
         Cycles   {} to decode, latency {} from last beat in to last beat out, a frame every {}; {variation}\n\
         {modes}Wrote    {} files to {}",
        describe_core(core),
        report.top,
        core.kind(),
        core.format.llr_bits(),
        core.format.internal_bits(),
        core.format.scale(),
        core.lanes,
        core.out_bytes,
        report.cycles.min,
        report.latency,
        report.interval,
        report.files.len(),
        report.out.display(),
    )
}
