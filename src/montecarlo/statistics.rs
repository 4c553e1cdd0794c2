//! Rates with 95% confidence intervals.
//!
//! Frames are independent, but the blocks and bits of one frame fail together. So the Wilson
//! interval is taken at an effective number of trials: their real number over Kish's design effect.

use super::engine::Counts;
use crate::code::Code;

/// 95% of a normal distribution lies within this many standard deviations.
pub(crate) const Z_95: f64 = 1.959_964;

/// A figure and its 95% confidence interval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Estimate {
    pub value: f64,
    pub low: f64,
    pub high: f64,
}

impl Estimate {
    pub fn around(value: f64, margin: f64) -> Self {
        Self { value, low: value - margin, high: value + margin }
    }

    /// Half the width of the interval.
    pub fn margin(self) -> f64 {
        (self.high - self.low) / 2.0
    }

    /// The figure times a constant that is not negative.
    pub fn times(self, factor: f64) -> Self {
        Self { value: self.value * factor, low: self.low * factor, high: self.high * factor }
    }

    /// The share of independent trials that were hits.
    pub fn proportion(hits: u64, trials: u64) -> Self {
        Self::wilson(hits as f64 / trials.max(1) as f64, trials as f64)
    }

    fn wilson(value: f64, trials: f64) -> Self {
        let z2 = Z_95 * Z_95;
        let centre = (value * trials + z2 / 2.0) / (trials + z2);
        let margin = Z_95 * (value * (1.0 - value) * trials + z2 / 4.0).sqrt() / (trials + z2);
        Self { value, low: (centre - margin).clamp(0.0, value), high: (centre + margin).clamp(value, 1.0) }
    }

    /// The error rate of `size` trials a frame, from the sums of each frame's errors and of their
    /// squares. A few errors say little of how they cluster, so a burst of `worst` is assumed too.
    fn clustered(frames: u64, size: usize, sums: [u64; 2], worst: f64) -> Self {
        let (size, [errors, squares]) = (size as f64, sums.map(|sum| sum as f64));
        let trials = frames as f64 * size;
        let value = errors / trials.max(1.0);
        let burst = (squares + worst * worst) / (errors + worst);
        let design_effect = if value < 1.0 { (burst - size * value) / (1.0 - value) } else { size };
        Self::wilson(value, trials / design_effect.clamp(1.0, size))
    }

    pub fn per(code: &Code, counts: Counts) -> Self {
        let sums = [counts.block_errors, counts.block_errors_squared];
        Self::clustered(counts.frames, code.blocks(), sums, code.blocks() as f64)
    }

    pub fn ber(code: &Code, counts: Counts) -> Self {
        // A lost frame is wrong in half of its bits.
        let bits = code.payload_bits();
        Self::clustered(
            counts.frames,
            bits,
            [counts.bit_errors, counts.bit_errors_squared],
            bits as f64 / 2.0,
        )
    }

    /// Takes blocks as independent, which they are unless they are decoded jointly.
    pub fn first_round_per(code: &Code, counts: Counts) -> Self {
        Self::proportion(counts.first_round_errors, counts.frames * code.blocks() as u64)
    }
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::random::rng_at;

    #[test]
    fn independent_trials_give_wilsons_interval() {
        // Newcombe 1998, table II.
        for (hits, trials, low, high) in
            [(81, 263, 0.2553, 0.3662), (0, 20, 0.0, 0.1611), (1, 29, 0.0061, 0.1718)]
        {
            for found in [Estimate::proportion(hits, trials), Estimate::clustered(trials, 1, [hits; 2], 1.0)]
            {
                assert!((found.low - low).abs() < 1e-4 && (found.high - high).abs() < 1e-4, "{found:?}");
            }
        }
    }

    /// The share of runs whose interval holds the truth, when a bad frame loses each of 8 blocks
    /// with chance `together`; and the same for an interval that takes blocks as independent.
    fn coverage(bad_frames: f64, together: f64) -> [f64; 2] {
        let (runs, frames, truth) = (1000, 500, bad_frames * together);
        let mut covered = [0.0; 2];
        for run in 0..runs {
            let (rng, mut sums) = (&mut rng_at(run, &[]), [0; 2]);
            for _ in 0..frames {
                if rng.random_bool(bad_frames) {
                    let errors = (0..8).filter(|_| rng.random_bool(together)).count() as u64;
                    sums = [sums[0] + errors, sums[1] + errors * errors];
                }
            }
            let found =
                [Estimate::clustered(frames, 8, sums, 8.0), Estimate::proportion(sums[0], 8 * frames)];
            for (covered, found) in covered.iter_mut().zip(found) {
                *covered += f64::from((found.low..=found.high).contains(&truth)) / runs as f64;
            }
        }
        covered
    }

    #[test]
    fn the_interval_covers_the_truth_when_blocks_fail_together() {
        for (bad_frames, together) in [(0.1, 1.0), (0.1, 0.5), (0.01, 0.7), (0.9, 0.9), (1.0, 0.2)] {
            let [ours, naive] = coverage(bad_frames, together);
            assert!((0.93..0.99).contains(&ours), "{bad_frames} {together}: {ours}");
            assert!(naive < 0.85 || bad_frames == 1.0, "{bad_frames} {together}: {naive}");
        }
    }

    #[test]
    fn no_errors_and_only_errors_count_each_frame_once() {
        assert_eq!(Estimate::clustered(20, 4, [0, 0], 4.0), Estimate::proportion(0, 20));
        assert_eq!(Estimate::clustered(20, 4, [80, 320], 4.0), Estimate::proportion(20, 20));
        assert_eq!(Estimate::clustered(0, 4, [0, 0], 4.0), Estimate { value: 0.0, low: 0.0, high: 1.0 });
    }
}
