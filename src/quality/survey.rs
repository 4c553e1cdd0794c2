//! The points at which fixed point is compared with floating point.

use super::estimate::{Estimator, crossing};
use crate::code::Code;
use crate::model::{Algorithm, DecoderSettings};

/// Frame error rates, since rounding costs most at a weak signal and clipping at a strong one. Beside each is what
/// a list may lose there beyond the usual, in dB: so far down, its estimate can only tell a floor.
const TARGETS: [(f64, f64); 3] = [(1e-2, 0.0), (1e-4, 0.0), (1e-5, 0.35)];
/// In dB. A greater loss is not measured.
pub(super) const MOST_LOSS: f64 = 3.0;

pub(super) struct Survey<'a> {
    codes: Vec<(Estimator<'a>, [Point; TARGETS.len()])>,
}

#[derive(Clone, Copy)]
struct Point {
    target: f64,
    /// Where floating point reaches it.
    esn0: f64,
    slack: f64,
}

pub(super) struct Loss<'a> {
    pub code: &'a Code,
    pub target: f64,
    /// In dB.
    pub loss: f64,
}

impl<'a> Survey<'a> {
    pub fn new(codes: &'a [Code], algorithm: Algorithm) -> Self {
        let of = |code| {
            let (estimator, mut above) = (Estimator::new(code, algorithm), None);
            let points = TARGETS.map(|(target, slack)| {
                let esn0 = *above.insert(estimator.working_point(target, above));
                Point { target, esn0, slack: if estimator.is_rough() { slack } else { 0.0 } }
            });
            (estimator, points)
        };
        Self { codes: codes.iter().map(of).collect() }
    }

    fn points(&self) -> impl Iterator<Item = (&Estimator<'a>, Point)> {
        self.codes.iter().flat_map(|(estimator, points)| points.iter().map(move |&point| (estimator, point)))
    }

    /// The highest Es/N0 of any point.
    pub fn strongest(&self) -> f64 {
        self.points().map(|(_, point)| point.esn0).fold(f64::MIN, f64::max)
    }

    /// By how many times `settings` misses a target at worst, given `allowed` dB more than floating point.
    pub fn shortfall(&self, settings: DecoderSettings, allowed: f64) -> f64 {
        let ratio = |(estimator, Point { target, esn0, slack }): (&Estimator, Point)| {
            estimator.rate(esn0 + allowed + slack, Some(settings)) / target
        };
        self.points().map(ratio).fold(0.0, f64::max)
    }

    /// The loss that is furthest beyond `allowed` dB, if any is.
    pub fn worst_beyond(&self, settings: DecoderSettings, allowed: f64) -> Option<Loss<'a>> {
        let (mut worst, mut least) = (None, allowed);
        for (estimator, Point { target, esn0, slack }) in self.points() {
            let rate_at = |loss: f64| estimator.rate(esn0 + loss, Some(settings));
            if least + slack < MOST_LOSS && rate_at(least + slack) > target {
                let loss = crossing([least + slack, MOST_LOSS], target, rate_at);
                (worst, least) = (Some(Loss { code: estimator.code, target, loss }), loss - slack);
            }
        }
        worst
    }
}
