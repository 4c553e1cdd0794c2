//! The schemes that the paper simulates, two comparisons that it lacks, and how far each is run.

use super::Effort;
use crate::code::CodeOptions;
use crate::error::Result;
use crate::model::{Algorithm, DecoderSettings, Kernel, Numbers, Strategy};
use crate::montecarlo::statistics::Estimate;
use crate::montecarlo::{Experiment, Metric, Plan, Results};
use crate::report::Mark;

/// The paper gives neither the iterations nor the kernel of its BP decoder.
const BP_ITERATIONS: usize = 50;
/// Even a point with errors to spare gets this fraction of the most frames, for a smooth curve.
const LEAST_SHARE: u64 = 1024;
/// The paper's curves of PCM-SC-2 are followed to here, for alpha.
const LAST_ALPHA_EBN0: f64 = 5.0;

/// A curve of the paper. The plain codes have the rate of the PCM that they are compared with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Scheme {
    Pcm2(Algorithm),
    PlainForPcm2(Algorithm),
    Pcm3,
    PlainForPcm3(Algorithm),
    Pcm2With(Strategy),
    /// One block as long as a frame of PCM-SC-2, with the same payload.
    Long,
}

pub(super) const SC: Algorithm = Algorithm::Sc;
pub(super) const BP: Algorithm = Algorithm::Bp { iterations: BP_ITERATIONS };

pub(super) const fn scl(list: usize) -> Algorithm {
    Algorithm::Scl { list }
}

impl Scheme {
    pub const ALL: [Self; 18] = [
        Self::Pcm2(SC),
        Self::Pcm2With(Strategy::Joint),
        Self::Pcm2With(Strategy::RetryJoint),
        Self::Pcm2(BP),
        Self::Pcm2(scl(2)),
        Self::Pcm2(scl(4)),
        Self::Pcm2(scl(8)),
        Self::PlainForPcm2(SC),
        Self::PlainForPcm2(BP),
        Self::PlainForPcm2(scl(2)),
        Self::PlainForPcm2(scl(4)),
        Self::PlainForPcm2(scl(8)),
        Self::PlainForPcm2(scl(16)),
        Self::Long,
        Self::Pcm3,
        Self::PlainForPcm3(SC),
        Self::PlainForPcm3(BP),
        Self::PlainForPcm3(scl(2)),
    ];

    pub fn experiment(self) -> Result<Experiment> {
        let (n, k, blocks, algorithm) = match self {
            Self::Pcm2(algorithm) => (256, 140, 2, algorithm),
            Self::Pcm2With(_) => (256, 140, 2, SC),
            Self::PlainForPcm2(algorithm) => (256, 128, 1, algorithm),
            Self::Pcm3 => (256, 140, 3, SC),
            Self::PlainForPcm3(algorithm) => (256, 132, 1, algorithm),
            Self::Long => (512, 244, 1, SC),
        };
        let design_snr = Some(if self == Self::Long { 0.0 } else { -3.0 });
        let code = CodeOptions {
            n: Some(n),
            k: Some(k),
            blocks: Some(blocks),
            design_snr,
            ..CodeOptions::default()
        };
        let kernel = if algorithm == BP { Kernel::Exact } else { Kernel::MinSum };
        let strategy = if let Self::Pcm2With(strategy) = self { strategy } else { Strategy::Retry };
        Experiment::new(code.build()?, DecoderSettings::new(algorithm, Numbers::Float(kernel), strategy)?)
    }

    /// The Eb/N0 points that a curve may need.
    pub fn grid() -> impl Iterator<Item = f64> {
        (4..=24).map(|quarters| f64::from(quarters) / 4.0)
    }

    /// Whether a curve whose last point is this one has gone as far as the paper's claims do.
    pub fn ends_at(self, results: &Results, ebn0: f64) -> bool {
        let per = Estimate::per(&results.experiment.code, results.counts_at(ebn0)).value;
        match self {
            Self::Pcm2(SC) => ebn0 >= LAST_ALPHA_EBN0,
            Self::PlainForPcm3(BP) => per < 1e-3,
            _ => per < 1e-4,
        }
    }
}

impl Effort {
    /// What each point runs: a least number of frames, and then on to its errors.
    pub fn plans(&self, experiment: &Experiment) -> [Plan; 2] {
        let most = self.work / experiment.work_per_frame();
        let plan = |frames: u64, min_errors| Plan {
            seed: self.seed,
            frames: 0..self.max_frames.unwrap_or(u64::MAX).min(frames),
            min_errors,
        };
        [plan(most / LEAST_SHARE, 0), plan(most, self.errors)]
    }
}

pub(crate) struct Curve {
    pub scheme: Scheme,
    pub results: Results,
}

impl Curve {
    /// A name for its result file, such as `256-140-pcm-scl-2-l-4`.
    pub fn file_stem(&self) -> String {
        let label = self.results.experiment.label().to_lowercase();
        let words =
            label.split(|letter: char| !letter.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
        words.collect::<Vec<_>>().join("-")
    }
}

/// A curve for each of [`Scheme::ALL`].
pub(crate) struct Curves(pub Vec<Curve>);

impl Curves {
    pub(super) fn of(&self, scheme: Scheme) -> &Results {
        &self.0.iter().find(|curve| curve.scheme == scheme).expect("every scheme has a curve").results
    }

    /// The Eb/N0 at which a scheme reaches a rate.
    pub(super) fn needs(&self, scheme: Scheme, metric: Metric, level: f64) -> Option<Estimate> {
        crossing(&self.of(scheme).marks(metric), level)
    }
}

/// Where a curve falls through a level, taking it as straight on a log axis between two points.
fn crossing(marks: &[Mark], level: f64) -> Option<Estimate> {
    let &[above, below] = marks.array_windows().find(|[above, below]| above.y >= level && below.y < level)?;
    // With fewer than about ten errors, a point does not even give the slope.
    if [above, below].iter().any(|mark| mark.high >= 4.0 * mark.low) {
        return None;
    }
    let (fall, step) = ((above.y / below.y).ln(), below.x - above.x);
    let share = (above.y / level).ln() / fall;
    let [upper, lower] = [above, below].map(|mark| (mark.high / mark.low).ln() / 2.0);
    Some(Estimate::around(above.x + share * step, step / fall * ((1.0 - share) * upper).hypot(share * lower)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn compared_schemes_have_equal_rates() {
        let rate = |scheme: Scheme| scheme.experiment().unwrap().code.rate();
        assert_eq!([rate(Scheme::PlainForPcm2(SC)), rate(Scheme::Long)], [rate(Scheme::Pcm2(SC)); 2]);
        assert_eq!(rate(Scheme::PlainForPcm3(SC)), rate(Scheme::Pcm3));
    }

    #[test]
    fn a_crossing_is_interpolated_and_never_guessed() {
        let curve = |spread: f64| {
            [(1.0, 1e-2), (2.0, 1e-3), (3.0, 1e-5)].map(|(x, y)| Mark {
                x,
                y,
                low: y / spread,
                high: y * spread,
            })
        };
        let found = crossing(&curve(1.1), 1e-4).unwrap();
        assert!((found.value - 2.5).abs() < 1e-12);
        assert!((found.margin() - 1.1_f64.log10() / 2.0 / 2.0_f64.sqrt()).abs() < 1e-12);
        assert_eq!(
            [crossing(&curve(1.1), 0.1), crossing(&curve(1.1), 1e-6), crossing(&curve(3.0), 1e-4)],
            [None; 3]
        );
    }
}
