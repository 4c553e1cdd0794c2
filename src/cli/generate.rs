//! `pcm-rtl gen`.

use std::path::PathBuf;

use super::Verdict;
use super::code_args::Caller;
use super::core_args::CoreArgs;
use super::output::{notes, print, print_json};
use crate::api::describe::{describe, describe_core};
use crate::api::generate::ModeReport;
use crate::api::{self, GenerateOptions, GenerateReport, Monitor};
use crate::error::Result;
use crate::hdl::{Core, Mode};

const EXAMPLES: &str = "\
Examples:
  pcm-rtl gen --n 256 --arch lli
  pcm-rtl gen --arch fast --blocks 1 --construction 5g --bit-order natural --name polar --out polar
  pcm-rtl gen --config polar/pcm.toml --lanes 8 --out polar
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
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    core: CoreArgs,
}

impl Args {
    pub fn run(self) -> Result<Verdict> {
        let (core, json) = (self.core.core()?, self.json);
        let report = self.generate(&core, &notes())?;
        if json { print_json(&report) } else { print(&summary(&core, &report)) }?;
        Ok(Verdict::Done)
    }

    pub fn call(self, caller: Caller) -> Result<GenerateReport> {
        let monitor = caller.monitor.clone();
        self.generate(&self.core.clone().called_by(caller).core()?, &monitor)
    }

    fn generate(&self, core: &Core, monitor: &Monitor) -> Result<GenerateReport> {
        let report = api::generate(core, &GenerateOptions { out: self.out.clone(), force: self.force })?;
        monitor.warn(&report.warnings);
        Ok(report)
    }
}

fn summary(core: &Core, report: &GenerateReport) -> String {
    let variation = match report.cycles.max - report.cycles.min {
        0 => "whatever the noise".to_owned(),
        extra => format!("a second round adds up to {extra}"),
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
        core.arch,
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
