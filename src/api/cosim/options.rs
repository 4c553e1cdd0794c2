//! What to send through a core, and what to keep of the run.

use std::path::PathBuf;

use crate::api::limits;
use crate::channel::Channel;
use crate::code::Code;
use crate::cosim::{Pattern, Settings, Simulator};
use crate::error::{Result, ensure, invalid};
use crate::formats::atomic;
use crate::hdl::{Core, Fitted, nr, numbered};
use crate::link::CaptureOptions;

pub(super) const MAX_FRAMES: u64 = 1 << 48;
pub(crate) const MAX_PAUSE_CHANCE: f64 = 0.99;

/// The options of [`cosim`](super::cosim()).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CosimOptions {
    /// Eb/N0 in dB; by default 1, 2, 3 and 4, or 3 with a pattern.
    pub ebn0: Option<Vec<f64>>,
    /// Frames at each Eb/N0; by default 1000, all of an input, or 200 for each random scenario.
    pub frames: Option<u64>,
    /// Start at this frame, to replay a failure.
    pub first_frame: u64,
    /// Seeds the frames, the pauses and the power-up state; 1 by default.
    pub seed: u64,
    /// What the frames hold; noisy codewords by default.
    pub pattern: Option<Pattern>,
    /// For the `nr` architecture, the code of every frame; by default each has a random one.
    pub code: Option<Code>,
    /// For a core with modes, the mode of every frame; by default each has a random one.
    pub use_mode: Option<usize>,
    /// The chance of a gap in the input in each cycle.
    pub gaps: f64,
    /// The chance of a stall at the output in each cycle.
    pub stalls: f64,
    /// Replay this file of LLRs through the core.
    pub input: Option<PathBuf>,
    /// How to read that file.
    pub capture: CaptureOptions,
    /// Run the directed and random scenarios, and fail if a situation was not reached.
    pub regress: bool,
    /// Run only this scenario of the regression.
    pub scenario: Option<String>,
    /// What runs the RTL; Verilator by default.
    pub simulator: Simulator,
    /// Accept any cycle count and latency.
    pub ignore_timing: bool,
    /// The seconds in one clock cycle that count as a hang; 60 by default.
    pub timeout: u32,
    /// Where to save the waveform of a failure; by default `NAME_decoder_failure.vcd`.
    pub waveform: Option<PathBuf>,
    /// Save no waveform of a failure.
    pub no_waveform: bool,
    /// Write the waveform of the run to this file, whether it passes or fails.
    pub trace: Option<PathBuf>,
    /// After a failure, do not look for the first signal that differs from the generated core's.
    pub no_locate: bool,
    /// Measure line and toggle coverage, and write it to this file.
    pub coverage: Option<PathBuf>,
    /// Leave toggles out of the coverage.
    pub no_toggles: bool,
    /// Write a JUnit report to this file, whether the run passes, fails or ends in an error.
    pub junit: Option<PathBuf>,
    /// Worker threads; by default one for each core. Results do not depend on their number.
    pub threads: Option<usize>,
    pub(crate) channel: Channel,
    /// The command that started the run, if one did. A failure's replay is then made from it.
    pub(crate) command_line: Option<Vec<String>>,
}

impl Default for CosimOptions {
    fn default() -> Self {
        Self {
            ebn0: None,
            frames: None,
            first_frame: 0,
            seed: 1,
            pattern: None,
            code: None,
            use_mode: None,
            gaps: 0.0,
            stalls: 0.0,
            input: None,
            capture: CaptureOptions::default(),
            regress: false,
            scenario: None,
            simulator: Simulator::Verilator,
            ignore_timing: false,
            timeout: Settings::DEFAULT_TIMEOUT,
            waveform: None,
            no_waveform: false,
            trace: None,
            no_locate: false,
            coverage: None,
            no_toggles: false,
            junit: None,
            threads: None,
            channel: Channel::DEFAULT,
            command_line: None,
        }
    }
}

impl CosimOptions {
    pub(super) fn check(&self) -> Result<()> {
        self.check_ranges()?;
        self.check_stimulus()?;
        ensure!(
            self.coverage.is_none() || self.simulator == Simulator::Verilator,
            "--coverage is Verilator's; drop --simulator {}",
            self.simulator
        );
        ensure!(
            self.trace.is_none() || self.waveform.is_none() && !self.no_waveform,
            "--trace takes the waveform of a failure too; drop --waveform and --no-waveform"
        );
        let outputs =
            Vec::from_iter([&self.junit, &self.coverage, &self.waveform, &self.trace].into_iter().flatten());
        for (index, output) in outputs.iter().enumerate() {
            ensure!(
                !atomic::is_stdout(output),
                "the report goes to standard output; give a file's name in place of -"
            );
            let mut others = self.input.iter().chain(outputs[..index].iter().copied());
            others.try_for_each(|other| atomic::ensure_distinct(other, output))?;
        }
        Ok(())
    }

    /// The core as it is for the frames of this run. Refuses what only a core that takes words can do.
    pub(super) fn fit(&self, core: &Core) -> Result<Fitted> {
        let arch = core.arch;
        self.use_mode.map(|mode| numbered(core.modes(), mode)).transpose()?;
        if core.links().is_empty() {
            ensure!(self.code.is_none(), "--arch {arch} does not decode a code of --nr; use --arch nr");
            let is_known = |pattern: Pattern| {
                !pattern.needs_words() || pattern == Pattern::IllegalWords && core.has_modes()
            };
            if let Some(pattern) = self.pattern.filter(|&pattern| !is_known(pattern)) {
                return Err(invalid!("--pattern {pattern} is for --arch nr, not {arch}; choose another"));
            }
            ensure!(
                self.use_mode.is_none() || !self.regress,
                "--regress chooses its own modes; drop --use-mode"
            );
            ensure!(
                self.input.is_none() || self.use_mode.is_some() || !core.has_modes(),
                "--input holds only LLRs, so give their mode too, such as --use-mode 0"
            );
            return Ok(self.use_mode.map_or_else(|| core.fitted(), |mode| core.fitted_to_mode(mode)));
        }
        let Some(code) = &self.code else {
            ensure!(
                self.input.is_none(),
                "--input holds only LLRs, so give their code too, such as --nr dci --payload 40 --coded 216"
            );
            return Ok(core.fitted());
        };
        ensure!(!self.regress, "--regress chooses its own codes; drop --nr and its options");
        nr::ensure_decodes(core.links(), code)?;
        Ok(core.fitted_to(code.clone()))
    }

    /// Whether a core that takes words gets the same one with every frame.
    pub(super) fn keeps_code(&self) -> bool {
        self.code.is_some() || self.use_mode.is_some()
    }

    fn check_ranges(&self) -> Result<()> {
        let Self { first_frame, gaps, stalls, .. } = *self;
        let frames = self.frames.unwrap_or(1);
        ensure!(
            (1..=MAX_FRAMES).contains(&frames),
            "--frames {frames} is not from 1 to {MAX_FRAMES}; try 1000"
        );
        ensure!(first_frame <= MAX_FRAMES, "--first-frame {first_frame} is more than {MAX_FRAMES}");
        for (flag, chance) in [("--gaps", gaps), ("--stalls", stalls)] {
            ensure!(
                (0.0..=MAX_PAUSE_CHANCE).contains(&chance),
                "{flag} {chance} is not a chance from 0 to {MAX_PAUSE_CHANCE}; try 0.3"
            );
        }
        ensure!(self.timeout > 0, "--timeout 0 would call every cycle a hang; try 60");
        limits::threads(self.threads).map(drop)
    }

    /// An option that the chosen stimulus would ignore is refused.
    fn check_stimulus(&self) -> Result<()> {
        let makes_frames = self.ebn0.is_some() || self.pattern.is_some();
        let is_paced = self.gaps > 0.0 || self.stalls > 0.0;
        ensure!(
            !(self.regress && (makes_frames || is_paced || self.input.is_some() || self.first_frame > 0)),
            "--regress chooses its own frames and pauses; drop --ebn0, --pattern, --input, --first-frame, \
             --gaps and --stalls"
        );
        ensure!(
            self.regress || self.scenario.is_none(),
            "--scenario is part of the regression; add --regress"
        );
        ensure!(
            !(makes_frames && self.input.is_some()),
            "--input gives the frames; drop --ebn0 and --pattern"
        );
        ensure!(
            self.input.is_some() || !self.capture.describes_a_file(),
            "--in-format, --flip-sign, --drop-partial and their like describe a file; add --input FILE"
        );
        Ok(())
    }
}
