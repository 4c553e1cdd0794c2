//! Where on the curve a search works.

/// Candidates are not compared at a higher PER than this, unless the target is.
const HIGHEST_PER: f64 = 0.05;

/// The curve of a good code near the target, as a straight line.
#[derive(Clone, Copy, Debug)]
pub(super) struct Aim {
    pub target: f64,
    /// The Es/N0 at which the target is met, in dB.
    pub esn0: f64,
    /// How much ln PER falls in a dB.
    pub slope: f64,
}

/// The PER nearest to the target at which this many blocks hold this many errors.
pub(super) fn per_for(target: f64, errors: f64, blocks: u64) -> f64 {
    (errors / blocks as f64).min(HIGHEST_PER).max(target)
}

impl Aim {
    /// The Es/N0 nearest to the target's at which this many blocks hold this many errors.
    pub fn esn0_for(self, errors: f64, blocks: u64) -> f64 {
        self.esn0 - libm::log(per_for(self.target, errors, blocks) / self.target) / self.slope
    }
}
