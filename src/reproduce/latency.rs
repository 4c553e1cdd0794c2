//! The decoding time of the paper's two cores, counted in Verilator as they are checked.

use std::ops::Range;

use super::Effort;
use crate::config::Config;
use crate::cosim::{Cosim, Job, Pacing, Pattern, Settings, Spread, Tally, frames_per_job};
use crate::error::{Error, Result};
use crate::hdl::Arch;
use crate::montecarlo::statistics::Estimate;

pub(super) const EBN0: [f64; 7] = [1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0];
/// A point is run in this many batches, whose scatter gives its uncertainty.
const BATCHES: u64 = 20;
/// Student's t for 95% with one degree of freedom fewer than there are batches.
const T_95: f64 = 2.093;
/// The paper gives latency per block, and a frame has two.
const PER_BLOCK: f64 = 0.5;

/// One core's batches at each of [`EBN0`].
pub(super) struct CoreRuns(Vec<Vec<Tally>>);

pub(crate) struct Latencies {
    pub(super) is: CoreRuns,
    pub(super) lli: CoreRuns,
}

/// The mean of all cycle counts. There is none unless most batches hold a count.
fn mean(batches: &[Spread]) -> Option<Estimate> {
    let size = batches.len() as f64;
    let count: f64 = batches.iter().map(|batch| batch.count as f64).sum();
    let mean = batches.iter().map(|batch| batch.sum as f64).sum::<f64>() / count;
    let scatter: f64 =
        batches.iter().map(|batch| (batch.sum as f64 - mean * batch.count as f64).powi(2)).sum();
    let margin = T_95 * (scatter * size / (size - 1.0)).sqrt() / count;
    (2 * batches.iter().filter(|batch| batch.count > 0).count() > batches.len())
        .then(|| Estimate::around(mean, margin))
}

impl CoreRuns {
    fn measure(arch: Arch, effort: &Effort, threads: usize, status: &dyn Fn(&str)) -> Result<Self> {
        let core = Config { arch: Some(arch), ..Config::default() }.core()?;
        let frames = effort.core_frames;
        let settings = Settings::new(&core, frames * EBN0.len() as u64, effort.seed, threads);
        let cosim = Cosim::new(&core, settings, status)?;
        let run = |ebn0: f64, frames: Range<u64>| {
            status(&format!("the {arch} core at {ebn0} dB"));
            let jobs =
                Job::point(Pattern::Noise, ebn0, frames, Pacing::default()).split(frames_per_job(&core));
            match cosim.run(jobs.map(Ok), &|_| ())? {
                (tally, None) => Ok(tally),
                (_, Some(failure)) => Err(Error::Tool(format!(
                    "the {arch} core differs from its model at {ebn0} dB: {}",
                    failure.fault.message
                ))),
            }
        };
        let batch = |index: u64| frames * index / BATCHES..frames * (index + 1) / BATCHES;
        let point = |&ebn0: &f64| (0..BATCHES).map(|index| run(ebn0, batch(index))).collect();
        EBN0.iter().map(point).collect::<Result<_>>().map(Self)
    }

    fn mean_at(&self, ebn0: f64, of: fn(&Tally) -> Spread) -> Option<Estimate> {
        let batches = &self.0[EBN0.iter().position(|&point| point == ebn0)?];
        mean(&batches.iter().map(of).collect::<Vec<_>>())
    }

    /// Cycles per block.
    pub fn average(&self, ebn0: f64) -> Option<Estimate> {
        Some(self.mean_at(ebn0, |tally| tally.cycles)?.times(PER_BLOCK))
    }

    /// Cycles per block of the quickest frame.
    pub fn least(&self) -> f64 {
        let batches = self.0.iter().flatten().filter(|tally| tally.cycles.count > 0);
        batches.map(|tally| tally.cycles.min as f64).fold(f64::INFINITY, f64::min) * PER_BLOCK
    }
}

impl Latencies {
    /// `status` is told what is being done.
    pub fn measure(effort: &Effort, threads: usize, status: &dyn Fn(&str)) -> Result<Self> {
        let measure = |arch| CoreRuns::measure(arch, effort, threads, status);
        Ok(Self { is: measure(Arch::Is)?, lli: measure(Arch::Lli)? })
    }

    /// The average latency of LLI over that of IS.
    pub(super) fn ratio(&self, ebn0: f64) -> Option<Estimate> {
        let (is, lli) = (self.is.average(ebn0)?, self.lli.average(ebn0)?);
        let relative = (is.margin() / is.value).hypot(lli.margin() / lli.value);
        Some(Estimate::around(1.0, relative).times(lli.value / is.value))
    }

    /// By how many percent a second round of LLI is shorter than one of IS, which starts afresh.
    pub(super) fn saving(&self, ebn0: f64) -> Option<Estimate> {
        let [whole, resumed] =
            [&self.is, &self.lli].map(|core| core.mean_at(ebn0, |tally| tally.second_round));
        let share = resumed?.times(100.0 / whole?.value);
        Some(Estimate::around(100.0 - share.value, share.margin()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn batch_means_give_students_interval() {
        let batch = |index: u64| Spread { count: 10, sum: 90 + 20 * (index % 2), min: 0, max: 0 };
        let found = mean(&(0..BATCHES).map(batch).collect::<Vec<_>>()).unwrap();
        assert_eq!(found.value, 10.0);
        assert!((found.margin() - T_95 / 19_f64.sqrt()).abs() < 1e-12);
        assert_eq!(mean(&[batch(0), Spread::default(), Spread::default()]), None);
    }
}
