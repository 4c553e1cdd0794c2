//! Measures error rates.

mod progress;

use std::path::{Path, PathBuf};

use serde::{Serialize, Serializer};

use self::progress::Progress;
use super::result_files::{ResultFiles, Saver, resume};
use super::{Monitor, limits};
use crate::channel::{Channel, esn0_of, symbol_gain};
use crate::code::Code;
use crate::error::{Result, ensure, invalid};
use crate::hdl::Core;
use crate::model::DecoderSettings;
use crate::montecarlo::{Experiment, MAX_FRAMES, Plan, Results, Runner, Shard, Summary};
use crate::quality;

/// The options of [`simulate`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SimulateOptions {
    /// Eb/N0 in dB, at the payload rate; by default 1 to 4 in steps of 0.5.
    pub ebn0: Vec<f64>,
    /// For a code of 5G NR, Es/N0 in dB for each QPSK symbol, in place of `ebn0`.
    pub esn0: Option<Vec<f64>>,
    /// The block errors that end a point, 100 by default; 0 runs all of `max_frames`.
    pub min_errors: u64,
    /// The frames that end a point; a million by default.
    pub max_frames: u64,
    /// The same seed gives the same frames; 1 by default.
    pub seed: u64,
    /// Run only this share of the frames.
    pub shard: Option<Shard>,
    /// Go on from the `.json` file in `out`, if it is there.
    pub resume: bool,
    /// The `.json`, `.csv` and `.svg` files to keep up to date during the run.
    pub out: Vec<PathBuf>,
    /// Worker threads; by default one for each core. Results do not depend on their number.
    pub threads: Option<usize>,
    /// The adaptive core that has this code and decoder. Each point then has its throughput, latency and skips.
    pub core: Option<Core>,
    pub(crate) channel: Channel,
}

impl Default for SimulateOptions {
    fn default() -> Self {
        Self {
            ebn0: vec![1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0],
            esn0: None,
            min_errors: 100,
            max_frames: 1_000_000,
            seed: 1,
            shard: None,
            resume: false,
            out: Vec::new(),
            threads: None,
            core: None,
            channel: Channel::DEFAULT,
        }
    }
}

impl SimulateOptions {
    /// The output that a run can be resumed from.
    pub(crate) fn checkpoint(&self) -> Result<Option<PathBuf>> {
        Ok(ResultFiles::new(&self.out)?.checkpoint().map(Path::to_owned))
    }

    /// The Eb/N0 of each point.
    fn points(&self, code: &Code) -> Result<Vec<f64>> {
        let Some(esn0) = &self.esn0 else { return limits::ebn0_points(&self.ebn0) };
        let gain = symbol_gain(code)
            .ok_or_else(|| invalid!("--esn0 is for the QPSK symbols of --nr; use --ebn0 with this code"))?;
        let ebn0: Vec<f64> = esn0.iter().map(|esn0| esn0 - gain).collect();
        limits::ebn0_points(&ebn0).map_err(|error| invalid!("--esn0 stands for an Eb/N0, and {error}"))
    }

    fn plan(&self) -> Result<Plan> {
        let Self { seed, max_frames, min_errors, .. } = *self;
        ensure!(max_frames > 0, "--max-frames 0 leaves nothing to simulate; try 1e6");
        ensure!(max_frames <= MAX_FRAMES, "--max-frames {max_frames} is more than {MAX_FRAMES:e}; try 1e6");
        Ok(Plan::new(seed, max_frames, min_errors, self.shard.unwrap_or(Shard::WHOLE)))
    }
}

/// What [`simulate`] counted. It serialises to a result file, which `pcm-rtl plot` and `merge` read.
#[derive(Clone, Debug)]
pub struct SimulateReport(pub(crate) Results);

impl SimulateReport {
    /// False if the run was cancelled before its last point ended.
    pub fn is_complete(&self) -> bool {
        self.0.complete
    }

    /// The error rates at each Eb/N0 that has been counted.
    pub fn points(&self) -> Vec<Summary> {
        self.0.summaries()
    }
}

impl Serialize for SimulateReport {
    fn serialize<S: Serializer>(&self, to: S) -> std::result::Result<S::Ok, S::Error> {
        self.0.document().map_err(serde::ser::Error::custom)?.serialize(to)
    }
}

/// Measures a decoder's error rates on random frames, as `pcm-rtl sim` does.
///
/// A run that is cancelled saves and returns what it has counted.
pub fn simulate(
    code: &Code,
    decoder: DecoderSettings,
    options: &SimulateOptions,
    monitor: &Monitor,
) -> Result<SimulateReport> {
    let mut simulation = Simulation::start(code, decoder, options)?;
    simulation.run(monitor)?;
    let (report, saved) = simulation.finish();
    saved.map(|()| report)
}

/// [`simulate`] in steps, for a caller that wants the counts even if they cannot be saved.
pub(crate) struct Simulation {
    points: Vec<f64>,
    /// Whether the user gave them as Es/N0.
    is_per_symbol: bool,
    plan: Plan,
    runner: Runner,
    results: Results,
    saver: Saver,
}

impl Simulation {
    pub fn start(code: &Code, decoder: DecoderSettings, options: &SimulateOptions) -> Result<Self> {
        let (points, plan) = (options.points(code)?, options.plan()?);
        let (runner, files) =
            (Runner::new(limits::threads(options.threads)?), ResultFiles::new(&options.out)?);
        let experiment = Experiment::new(code.clone(), decoder)?.over(options.channel);
        let mut results = Results::new(experiment.in_core(options.core.as_ref())?);
        match files.checkpoint() {
            Some(path) if options.resume => resume(&mut results, path, &plan)?,
            Some(path) => {
                let is_unfinished = |earlier: Results| !earlier.complete && !earlier.points.is_empty();
                ensure!(
                    !(path.is_file() && Results::read(path).is_ok_and(is_unfinished)),
                    "{} holds an unfinished run; add --resume to go on with it, or delete it",
                    path.display()
                );
            }
            None => {
                ensure!(!options.resume, "--resume goes on from the run's .json output; add -o FILE.json");
            }
        }
        // An output that cannot be written should fail now, and not after hours.
        let mut saver = Saver::new(files);
        saver.save(&results)?;
        Ok(Self { points, is_per_symbol: options.esn0.is_some(), plan, runner, results, saver })
    }

    pub fn experiment(&self) -> &Experiment {
        &self.results.experiment
    }

    pub fn run(&mut self, monitor: &Monitor) -> Result<()> {
        let Self { points, is_per_symbol, plan, runner, results, saver } = self;
        monitor.warn(quality::of_decoder(&results.experiment.code, results.experiment.settings));
        let mut progress = Progress::new(monitor, points, plan, results);
        for (index, &ebn0) in points.iter().enumerate() {
            let is_finished = !monitor.is_cancelled()
                && runner.run(results, ebn0, plan, |results| {
                    progress.report_if_due(results, index);
                    saver.save_if_due(results).map(|()| !monitor.is_cancelled())
                })?;
            progress.report(results, index, true);
            if !is_finished {
                return Ok(());
            }
        }
        results.complete = true;
        let is_short = |ebn0: &&f64| results.counts_at(**ebn0).block_errors < plan.min_errors;
        let as_given =
            |&ebn0: &f64| esn0_of(&results.experiment.code, ebn0).filter(|_| *is_per_symbol).unwrap_or(ebn0);
        let short: Vec<String> =
            points.iter().filter(is_short).map(|ebn0| as_given(ebn0).to_string()).collect();
        if !short.is_empty() {
            monitor.note(&format!("note: --max-frames came before --min-errors at {} dB", short.join(", ")));
        }
        Ok(())
    }

    /// The counts, and whether their files were written.
    pub fn finish(mut self) -> (SimulateReport, Result<()>) {
        let saved = self.saver.files.write(&self.results);
        (SimulateReport(self.results), saved)
    }
}
