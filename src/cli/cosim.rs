//! `pcm-rtl cosim`.

mod failure;
mod junit;
mod report;
mod series;

use std::path::PathBuf;

use super::Verdict;
use super::capture_args::CaptureArgs;
use super::core_args::CoreArgs;
use super::interrupt;
use super::output::{note, print, print_json, progress_bar};
use super::values::{Ebn0Points, ThreadArgs, choice_of, whole_number};
use crate::cosim::{Cosim, Pattern, Settings, Simulator};
use crate::error::{Result, ensure, invalid};
use crate::formats::atomic::{self, Output};
use crate::hdl::Core;
use report::Report;
use series::Series;

const MAX_FRAMES: u64 = 1 << 48;
const MAX_PAUSE_CHANCE: f64 = 0.99;

const EXAMPLES: &str = "\
Examples:
  pcm-rtl cosim --arch lli --ebn0 1:4:1 --frames 25000
  pcm-rtl cosim --arch is --n 64 --gaps 0.3 --stalls 0.3 --pattern mixed
  pcm-rtl cosim --rtl core --regress --junit cosim.xml
  pcm-rtl cosim --rtl core --input capture.f32";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    /// Check the files in this folder as they now are, with the code in its pcm.toml
    #[arg(long, value_name = "DIR")]
    rtl: Option<PathBuf>,
    /// Eb/N0 in dB: 3, 1,2.5 or 1:4:0.5 [default: 1:4:1; 3 with a --pattern]
    #[arg(long, value_name = "DB", allow_hyphen_values = true, conflicts_with_all = ["regress", "input"])]
    ebn0: Option<Ebn0Points>,
    /// Frames at each Eb/N0 [default: 1000; all of an --input; 200 for each random scenario of --regress]
    #[arg(long, value_name = "COUNT", allow_negative_numbers = true, value_parser = whole_number::<u64>)]
    frames: Option<u64>,
    /// Start at this frame, to replay a failure
    #[arg(long, value_name = "INDEX", default_value_t = 0, conflicts_with = "regress", allow_negative_numbers = true, value_parser = whole_number::<u64>)]
    first_frame: u64,
    /// Seeds the frames, the pauses and the power-up state
    #[arg(long, default_value_t = 1, allow_negative_numbers = true, value_parser = whole_number::<u64>)]
    seed: u64,
    /// What the frames hold [default: noise]
    #[arg(long, value_parser = choice_of::<Pattern>(), conflicts_with_all = ["regress", "input"])]
    pattern: Option<Pattern>,
    /// The chance of a gap in the input in each cycle; a few gaps are long
    #[arg(long, value_name = "CHANCE", default_value_t = 0.0, allow_negative_numbers = true, value_parser = chance, conflicts_with = "regress")]
    gaps: f64,
    /// The chance of a stall at the output in each cycle; a few stalls are long
    #[arg(long, value_name = "CHANCE", default_value_t = 0.0, allow_negative_numbers = true, value_parser = chance, conflicts_with = "regress")]
    stalls: f64,
    /// Replay a file of LLRs through the core
    #[arg(long, value_name = "FILE", conflicts_with = "regress")]
    input: Option<PathBuf>,
    /// Run the directed and random scenarios, and fail if a situation was not reached
    #[arg(long)]
    regress: bool,
    /// Run only this scenario of the regression
    #[arg(long, value_name = "NAME", requires = "regress")]
    scenario: Option<String>,
    /// What runs the RTL
    #[arg(long, default_value_t = Simulator::Verilator, value_parser = choice_of::<Simulator>())]
    simulator: Simulator,
    /// Accept any cycle count and latency, for a core whose timing you changed
    #[arg(long)]
    ignore_timing: bool,
    /// Count it as a hang if the simulator spends this long on one clock cycle
    #[arg(long, value_name = "SECONDS", default_value_t = Settings::DEFAULT_TIMEOUT, value_parser = clap::value_parser!(u32).range(1..))]
    timeout: u32,
    /// Where to save the waveform of a failure [default: NAME_decoder_failure.vcd]
    #[arg(long, value_name = "FILE")]
    waveform: Option<PathBuf>,
    /// Save no waveform of a failure
    #[arg(long, conflicts_with = "waveform")]
    no_waveform: bool,
    /// Measure line and toggle coverage, and write it for verilator_coverage
    #[arg(long, value_name = "FILE")]
    coverage: Option<PathBuf>,
    /// Leave toggles out of the coverage, since on a large core they take very long to compile
    #[arg(long, requires = "coverage")]
    no_toggles: bool,
    /// Write a JUnit report
    #[arg(long, value_name = "FILE")]
    junit: Option<PathBuf>,
    /// Print one JSON document
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    threads: ThreadArgs,
    #[command(flatten)]
    capture: CaptureArgs,
    #[command(flatten)]
    core: CoreArgs,
}

fn chance(text: &str) -> Result<f64> {
    let value = text.parse().ok().filter(|value| (0.0..=MAX_PAUSE_CHANCE).contains(value));
    value.ok_or_else(|| invalid!("{text:?} is not a chance from 0 to {MAX_PAUSE_CHANCE}; try 0.3"))
}

impl Args {
    pub fn run(self) -> Result<Verdict> {
        let core = self.core.core_or_folder(self.rtl.as_deref())?;
        self.check()?;
        interrupt::end_at_once();
        // Opened first, so that a wrong path costs no run.
        let [junit, coverage] =
            [&self.junit, &self.coverage].map(|path| path.as_deref().map(Output::create).transpose());
        let (junit, coverage) = (junit?, coverage?);
        let mut capture = self.open_capture(&core)?;
        let all_series = match &mut capture {
            Some((capture, length)) => vec![self.replay(&core, capture, *length)],
            None if self.regress => self.scenarios(&core)?,
            None => self.points(&core),
        };

        let length = all_series.iter().map(|series| series.length).sum();
        let cosim = Cosim::new(&core, self.settings(&core, length)?, &note)?;
        let mut report =
            Report::new(&core, self.simulator, self.seed, self.regress && self.scenario.is_none());
        let bar = progress_bar(length);
        for Series { subject, jobs, .. } in all_series {
            bar.set_message(subject.to_string());
            let (tally, failure) = cosim.run(jobs, &|frames| bar.inc(frames))?;
            ensure!(
                tally.frames > 0 || failure.is_some(),
                "{subject} has no frame to check; lower --first-frame"
            );
            report.failure =
                failure.map(|failure| bar.suspend(|| self.explain(&cosim, &core, &failure, &subject)));
            report.add(subject, tally);
            if report.failure.is_some() {
                break;
            }
        }
        bar.finish_and_clear();

        for warning in capture.iter().flat_map(|(capture, _)| capture.warnings(true)) {
            note(&format!("warning: {warning}"));
        }
        for (output, text) in [(junit, junit::document(&report)?), (coverage, report.coverage().to_text())] {
            if let Some(mut output) = output {
                output.write(text.as_bytes())?;
                output.commit()?;
            }
        }
        if self.json { print_json(&report.document()) } else { print(&report.table()) }?;
        Ok(if report.has_passed() { Verdict::Done } else { Verdict::Failed })
    }

    fn check(&self) -> Result<()> {
        let frames = self.frames.unwrap_or(1);
        ensure!(
            (1..=MAX_FRAMES).contains(&frames),
            "--frames {frames} is not from 1 to {MAX_FRAMES}; try 1000"
        );
        ensure!(
            self.first_frame <= MAX_FRAMES,
            "--first-frame {} is more than {MAX_FRAMES}",
            self.first_frame
        );
        ensure!(
            self.input.is_some() || self.capture == CaptureArgs::default(),
            "--in-format, --flip-sign and --drop-partial describe a file; add --input FILE"
        );
        ensure!(
            self.coverage.is_none() || self.simulator == Simulator::Verilator,
            "--coverage is Verilator's; drop --simulator {}",
            self.simulator
        );
        for output in [&self.junit, &self.coverage, &self.waveform].into_iter().flatten() {
            ensure!(
                !atomic::is_stdout(output),
                "the report goes to standard output; give a file's name in place of -"
            );
            self.input.iter().try_for_each(|input| atomic::ensure_distinct(input, output))?;
        }
        Ok(())
    }

    fn settings(&self, core: &Core, frames: u64) -> Result<Settings> {
        Ok(Settings {
            folder: self.rtl.clone(),
            simulator: self.simulator,
            coverage: self.coverage.is_some(),
            toggles: !self.no_toggles,
            checks_timing: !self.ignore_timing,
            timeout: self.timeout,
            ..Settings::new(core, frames, self.seed, self.threads.count()?)
        })
    }
}
