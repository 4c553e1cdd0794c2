//! The decoding time of the paper's two cores, counted in Verilator as they are checked.

use super::Effort;
use crate::config::Config;
use crate::cosim::{Cosim, Job, Pacing, Pattern, Settings, Spread, Tally, frames_per_job};
use crate::error::{Error, Result};
use crate::hdl::{Arch, CoreOptions};
use crate::montecarlo::statistics::{Estimate, Z_95};

pub(super) const EBN0: [f64; 7] = [1.0, 1.5, 2.0, 2.5, 3.0, 3.5, 4.0];
/// The mean of fewer counts is too far from normal for its interval to hold.
const LEAST_COUNT: u64 = 30;
/// The paper gives latency per block, and a frame has two.
const PER_BLOCK: f64 = 0.5;

/// One core's counts at each of [`EBN0`].
pub(super) struct CoreRuns(Vec<Tally>);

pub(crate) struct Latencies {
    pub(super) is: CoreRuns,
    pub(super) lli: CoreRuns,
}

fn mean(cycles: Spread) -> Option<Estimate> {
    let mean = cycles.mean().filter(|_| cycles.count >= LEAST_COUNT)?;
    let variance = (cycles.sum_of_squares as f64 / cycles.count as f64 - mean * mean).max(0.0);
    Some(Estimate::around(mean, Z_95 * (variance / (cycles.count - 1) as f64).sqrt()))
}

impl CoreRuns {
    fn measure(arch: Arch, effort: &Effort, threads: usize, status: &dyn Fn(&str)) -> Result<Self> {
        let core = Config::from(CoreOptions { arch: Some(arch), ..CoreOptions::default() }).core()?.fitted();
        let frames = effort.core_frames;
        let settings = Settings::new(&core, frames * EBN0.len() as u64, effort.seed, threads);
        let cosim = Cosim::new(&core, settings, status)?;
        let run = |&ebn0: &f64| {
            status(&format!("the {arch} core at {ebn0} dB"));
            let jobs =
                Job::point(Pattern::Noise, ebn0, 0..frames, Pacing::default()).split(frames_per_job(&core));
            match cosim.run(jobs.map(Ok), &|_| ())? {
                (tally, None) => Ok(tally),
                (_, Some(failure)) => Err(Error::Tool(format!(
                    "the {arch} core differs from its model at {ebn0} dB: {}",
                    failure.fault.message
                ))),
            }
        };
        EBN0.iter().map(run).collect::<Result<_>>().map(Self)
    }

    fn mean_at(&self, ebn0: f64, of: fn(&Tally) -> Spread) -> Option<Estimate> {
        mean(of(&self.0[EBN0.iter().position(|&point| point == ebn0)?]))
    }

    /// Cycles per block.
    pub fn average(&self, ebn0: f64) -> Option<Estimate> {
        Some(self.mean_at(ebn0, |tally| tally.cycles)?.times(PER_BLOCK))
    }

    /// Cycles per block of the quickest frame.
    pub fn least(&self) -> f64 {
        self.0.iter().map(|tally| tally.cycles.min as f64).fold(f64::INFINITY, f64::min) * PER_BLOCK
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
    fn a_mean_needs_enough_counts_and_narrows_with_their_root() {
        // Half of the counts are 9 and half are 11.
        let cycles = |count: u64| Spread {
            count,
            sum: 10 * count,
            sum_of_squares: 101 * u128::from(count),
            min: 9,
            max: 11,
        };
        assert_eq!(
            mean(cycles(50)).map(|found| (found.value, (1e3 * found.margin()).round())),
            Some((10.0, 280.0))
        );
        assert_eq!([mean(cycles(0)), mean(cycles(28))], [None; 2]);
    }
}
