//! Follows a code's curve down to a target PER, and finds the Eb/N0 at which it crosses.

use super::budget::Budget;
use crate::error::{Result, ensure};
use crate::montecarlo::engine::BATCH_FRAMES;
use crate::montecarlo::statistics::{Estimate, Z_95};
use crate::montecarlo::{Experiment, Metric, Plan, Results, Runner, Shard};

/// The walk ends once the PER is within this factor of the target, and the points within it fix the crossing.
const NEAR: f64 = 10.0;
/// A step of the walk aims at dividing the PER by this.
const FALL: f64 = 5.0;
/// The shares of the frames left that the runs at the crossing take. Each is aimed by those before.
const SHOTS: [f64; 3] = [0.15, 0.3, 1.0];
/// More block errors than these at one point add nothing that a user would read.
const ENOUGH_ERRORS: u64 = 20_000;
/// The least fall of ln PER in a dB that is believed.
const LEAST_SLOPE: f64 = 0.5;
/// No walk goes further from its start, in dB.
const MAX_DISTANCE: f64 = 30.0;

/// A measured curve.
#[derive(Clone, Debug)]
pub(crate) struct Curve {
    pub results: Results,
    /// The Eb/N0 at the target, in dB.
    pub crossing: Estimate,
    /// Where as many frames are lost as the target says, even if that counts blocks.
    pub by_frames: Estimate,
    /// How much ln PER falls in a dB there.
    pub(super) slope: f64,
}

/// One curve's part of the budget.
pub(super) struct Survey<'a> {
    pub budget: &'a Budget<'a>,
    pub threads: usize,
    pub seed: u64,
    /// The PER or the FER.
    pub metric: Metric,
    pub target: f64,
    pub frames: u64,
    /// The share of the time at which it must end.
    pub deadline: f64,
}

/// An Eb/N0, the logarithm of its PER over the target, and the inverse of that one's variance.
#[derive(Clone, Copy, Debug)]
struct Sample {
    ebn0: f64,
    excess: f64,
    weight: f64,
}

/// Where a weighted straight line through the samples nearest to the target crosses it, and its slope.
fn fit(mut samples: Vec<Sample>) -> (Estimate, f64) {
    samples.sort_by(|a, b| a.excess.abs().total_cmp(&b.excess.abs()));
    // The slope needs a point well above the target, even if that is not near.
    let anchor =
        samples.iter().position(|sample| sample.excess > samples[0].excess + 1.0).map_or(0, |i| i + 1);
    let near = samples.partition_point(|sample| sample.excess.abs() < libm::log(NEAR));
    samples.truncate(near.max(anchor).max(2));
    let sum = |of: &dyn Fn(&Sample) -> f64| samples.iter().map(|s| s.weight * of(s)).sum::<f64>();
    let weight = sum(&|_| 1.0);
    let (ebn0, excess) = (sum(&|s| s.ebn0) / weight, sum(&|s| s.excess) / weight);
    let spread = sum(&|s| (s.ebn0 - ebn0) * (s.ebn0 - ebn0)).max(1e-3);
    let slope = (-sum(&|s| (s.ebn0 - ebn0) * s.excess) / spread).max(LEAST_SLOPE);
    let beyond = excess / slope;
    (Estimate::around(ebn0 + beyond, Z_95 * (1.0 / weight + beyond * beyond / spread).sqrt() / slope), slope)
}

fn hundredths(decibels: f64) -> f64 {
    (decibels * 100.0).round() / 100.0 + 0.0
}

struct Walk<'a> {
    survey: &'a Survey<'a>,
    runner: Runner,
    results: Results,
    left: u64,
}

impl Walk<'_> {
    fn sample(&self, metric: Metric, ebn0: f64) -> Sample {
        let (counts, code) = (self.results.counts_at(ebn0), &self.results.experiment.code);
        let per = metric.estimate(code, counts);
        // A point without errors counts as half of one, and for little.
        let value = per.value.max(0.5 / (counts.frames * code.blocks() as u64) as f64);
        let deviation = per.margin() / Z_95 / value;
        Sample { ebn0, excess: libm::log(value / self.survey.target), weight: 1.0 / (deviation * deviation) }
    }

    fn fit(&self, metric: Metric) -> (Estimate, f64) {
        fit(self.results.points.iter().map(|point| self.sample(metric, point.ebn0)).collect())
    }

    /// Adds up to `frames` to a point, until it has `errors` or the time is up.
    fn run(&mut self, ebn0: f64, frames: u64, errors: u64) -> Result<Sample> {
        let Survey { budget, seed, deadline, .. } = *self.survey;
        let before = self.results.counts_at(ebn0).frames;
        let plan = Plan::new(seed, (before + frames).max(BATCH_FRAMES), errors, Shard::WHOLE);
        let mut counted = before;
        let mut observe = |results: &Results| {
            let counts = results.counts_at(ebn0);
            budget.spend(counts.frames - std::mem::replace(&mut counted, counts.frames))?;
            Ok(counts.block_errors < 10 || !budget.is_later_than(deadline))
        };
        self.runner.run(&mut self.results, ebn0, &plan, &mut observe)?;
        observe(&self.results)?;
        self.left = self.left.saturating_sub(counted - before);
        Ok(self.sample(self.survey.metric, ebn0))
    }
}

impl Survey<'_> {
    /// `start` is an Eb/N0 at which the PER should be high.
    pub fn measure(&self, experiment: Experiment, start: f64) -> Result<Curve> {
        let at_target = self.frames as f64 * self.target * experiment.code.blocks() as f64;
        let errors = ((at_target / 4.0) as u64).clamp(20, 1000);
        let (runner, results) = (Runner::new(self.threads), Results::new(experiment));
        let mut walk = Walk { survey: self, runner, results, left: self.frames };

        let start = (start * 4.0).floor() / 4.0 + 0.0;
        let mut last = walk.run(start, (walk.left / 50).min(errors * 50), errors)?;
        let top = libm::log((0.2 / self.target).min(NEAR * NEAR));
        while last.excess < top && last.ebn0 > start - MAX_DISTANCE {
            last = walk.run(last.ebn0 - 0.5, (walk.left / 50).min(errors * 50), errors)?;
        }
        let mut slope = LEAST_SLOPE;
        while last.excess > libm::log(NEAR) - 0.2 {
            ensure!(
                last.ebn0 < start + MAX_DISTANCE,
                "the code does not reach --target-{} {:e} by {} dB; check --llr-scale and the word lengths",
                self.metric,
                self.target,
                last.ebn0
            );
            let fall = libm::log(FALL).min(last.excess - libm::log(FALL));
            let step = (fall / slope).clamp(0.1, 0.5);
            let next = walk.run(hundredths(last.ebn0 + step), walk.left / 4, errors)?;
            slope = ((last.excess - next.excess) / step).max(LEAST_SLOPE);
            last = next;
        }
        for share in SHOTS {
            let aim = hundredths(walk.fit(self.metric).0.value.clamp(last.ebn0 - 1.5, last.ebn0 + 1.5));
            // Frames at a point close by are worth more than a new point.
            let ebn0 = if (aim - last.ebn0).abs() < 0.045 { last.ebn0 } else { aim };
            last = walk.run(ebn0, (share * walk.left as f64) as u64, ENOUGH_ERRORS)?;
        }
        let ((crossing, slope), (by_frames, _)) = (walk.fit(self.metric), walk.fit(Metric::Fer));
        walk.results.complete = true;
        Ok(Curve { results: walk.results, crossing, by_frames, slope })
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;
    use rand_distr::StandardNormal;

    use super::*;
    use crate::random::rng_at;

    #[test]
    fn the_interval_covers_the_crossing_of_a_bent_curve() {
        let excess_at = |ebn0: f64| -3.7 * (ebn0 - 4.0) - 0.4 * (ebn0 - 4.0).powi(2);
        let covers = |&run: &u64| {
            let rng = &mut rng_at(run, &[]);
            let sample = |(ebn0, weight): (f64, f64)| {
                let noise = rng.sample::<f64, _>(StandardNormal) / weight.sqrt();
                Sample { ebn0, excess: excess_at(ebn0) + noise, weight }
            };
            let points = [(2.0, 300.0), (3.0, 300.0), (3.55, 300.0), (4.05, 100.0), (3.98, 600.0)];
            let (crossing, _) = fit(points.map(sample).to_vec());
            assert!(crossing.margin() < 0.03);
            (crossing.low..crossing.high).contains(&4.0)
        };
        let covered = (0..1000).filter(covers).count();
        assert!((925..975).contains(&covered), "{covered}");
    }
}
