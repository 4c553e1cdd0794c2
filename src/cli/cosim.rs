//! `pcm-rtl cosim`.

mod table;

use std::ffi::OsString;
use std::path::PathBuf;

use super::Verdict;
use super::capture_args::CaptureArgs;
use super::channel_args::ChannelArgs;
use super::code_args::Caller;
use super::core_args::CoreArgs;
use super::nr_args::NrArgs;
use super::output::{Bar, print, print_json};
use super::values::{Ebn0Points, ThreadArgs, choice_of, whole_number};
use crate::api::cosim::junit::{self, Junit};
use crate::api::cosim::options::MAX_PAUSE_CHANCE;
use crate::api::{self, CosimOptions, CosimReport, Pattern, Rtl, Simulator};
use crate::error::{Result, invalid};

const EXAMPLES: &str = "\
Examples:
  pcm-rtl cosim --arch lli --ebn0 1:4:1 --frames 25000
  pcm-rtl cosim --arch is --n 64 --gaps 0.3 --stalls 0.3 --pattern mixed
  pcm-rtl cosim --rtl core --regress --junit cosim.xml
  pcm-rtl cosim --rtl core --input capture.f32
  pcm-rtl cosim --arch nr --nr dci --payload 40 --coded 216 --rnti 0x4601";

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
    #[arg(long, value_name = "SECONDS", default_value_t = CosimOptions::default().timeout, value_parser = clap::value_parser!(u32).range(1..))]
    timeout: u32,
    /// Where to save the waveform of a failure [default: NAME_decoder_failure.vcd]
    #[arg(long, value_name = "FILE")]
    waveform: Option<PathBuf>,
    /// Save no waveform of a failure
    #[arg(long, conflicts_with = "waveform")]
    no_waveform: bool,
    /// Write the waveform of the run, whether it passes or fails, with the expected outputs
    #[arg(long, value_name = "FILE")]
    trace: Option<PathBuf>,
    /// After a failure, do not run the generated core beside the edited one to find the first signal that differs
    #[arg(long)]
    no_locate: bool,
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
    medium: ChannelArgs,
    #[command(flatten)]
    threads: ThreadArgs,
    #[command(flatten)]
    capture: CaptureArgs,
    #[command(flatten)]
    core: CoreArgs,
    #[command(flatten)]
    nr: NrArgs,
}

fn chance(text: &str) -> Result<f64> {
    let value = text.parse().ok().filter(|value| (0.0..=MAX_PAUSE_CHANCE).contains(value));
    value.ok_or_else(|| invalid!("{text:?} is not a chance from 0 to {MAX_PAUSE_CHANCE}; try 0.3"))
}

impl Args {
    fn job(mut self, command_line: Option<Vec<String>>) -> Result<(Rtl, CosimOptions)> {
        let options = CosimOptions {
            ebn0: self.ebn0.map(|points| points.0),
            frames: self.frames,
            first_frame: self.first_frame,
            seed: self.seed,
            pattern: self.pattern,
            code: None,
            use_mode: self.core.take_mode(),
            gaps: self.gaps,
            stalls: self.stalls,
            input: self.input,
            capture: self.capture.options(self.core.llr_scale_flag(), self.core.variables()),
            regress: self.regress,
            scenario: self.scenario,
            simulator: self.simulator,
            ignore_timing: self.ignore_timing,
            timeout: self.timeout,
            waveform: self.waveform,
            no_waveform: self.no_waveform,
            trace: self.trace,
            no_locate: self.no_locate,
            coverage: self.coverage,
            no_toggles: self.no_toggles,
            junit: self.junit,
            threads: self.threads.threads,
            channel: self.medium.channel,
            command_line,
        };
        let subject = self.core.rtl_and_code(self.rtl, self.nr);
        let (rtl, code) = subject.inspect_err(|error| Junit::new(&options).write_error(error))?;
        Ok((rtl, CosimOptions { code, ..options }))
    }

    pub fn call(mut self, caller: Caller) -> Result<CosimReport> {
        let monitor = caller.monitor.clone();
        self.core = self.core.called_by(caller);
        let (rtl, options) = self.job(None)?;
        api::cosim(&rtl, &options, &monitor)
    }

    pub fn run(self, words: &[OsString]) -> Result<Verdict> {
        let json = self.json;
        let (rtl, options) =
            self.job(Some(words.iter().map(|word| word.to_string_lossy().into_owned()).collect()))?;
        let report = Bar::count_frames(|monitor| api::cosim(&rtl, &options, monitor))?;
        if json { print_json(&report) } else { print(&table::table(&report)) }?;
        Ok(if report.passed() { Verdict::Done } else { Verdict::Failed })
    }
}

/// A command line that does not parse must not leave an earlier run's JUnit report either.
pub(super) fn report_usage_error(words: &[OsString], error: &clap::Error) {
    let value_of = |flag: &str| -> Option<PathBuf> {
        let joined = |word: &OsString| Some(word.to_str()?.strip_prefix(flag)?.strip_prefix('=')?.into());
        let apart =
            words.windows(2).find(|pair| pair[0] == flag && !pair[1].as_encoded_bytes().starts_with(b"-"));
        apart.map(|pair| PathBuf::from(&pair[1])).or_else(|| words.iter().find_map(joined))
    };
    // Such a line may mean anything, so nothing but a file that is a report already is replaced.
    let junit = value_of("--junit").filter(|path| !path.exists() || junit::is_report(path));
    Junit::new(&CosimOptions { junit, ..CosimOptions::default() }).write_error(&error.render());
}
