//! The error rate of each bit channel, when all earlier bits are right.

use crate::code::FixedPoint;
use crate::code::gaussian::{error_probability, mean_llrs};
use crate::quality::density::{Density, Grid, mean_llr};

/// Wider words are scaled down to these limits, since a sum costs the square of its range.
const MAX_INPUT: usize = 31;
const MAX_INTERNAL: usize = 127;

/// The chance of an error at each position of a block.
pub(super) struct BitErrors {
    /// When the block decides the bit by itself.
    pub alone: Vec<f64>,
    /// When two blocks add their LLRs.
    pub together: Vec<f64>,
}

impl BitErrors {
    /// By the Gaussian approximation, at this Es/N0 in dB.
    pub fn gaussian(n: usize, esn0: f64) -> Self {
        let means = mean_llrs(n, esn0);
        let at = |blocks: f64| means.iter().map(|mean| error_probability(blocks * mean)).collect();
        Self { alone: at(1.0), together: at(2.0) }
    }

    /// In the cores' arithmetic, with a tie counted as half an error.
    pub fn fixed_point(n: usize, esn0: f64, format: FixedPoint) -> Self {
        let mut level = vec![channel(esn0, format)];
        while level.len() < n {
            level = level.iter().flat_map(|density| [density.f(density), density.g(density)]).collect();
        }
        Self {
            alone: level.iter().map(Density::error).collect(),
            together: level.iter().map(|density| density.g(density).error()).collect(),
        }
    }
}

fn channel(esn0: f64, format: FixedPoint) -> Density {
    let coarser = (format.max_input() as usize).div_ceil(MAX_INPUT + 1);
    let (input, scale) = (format.max_input() as usize / coarser, format.scale() / coarser as f64);
    let limit = (format.max_internal() as usize / coarser).min(MAX_INTERNAL);
    Density::of_channel(mean_llr(esn0), Grid { scale, input, limit })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn with_wide_words_a_repeated_bit_fails_as_a_gaussian_does() {
        let format = FixedPoint::new(Some(8), Some(12), Some(16.0)).unwrap();
        let (ours, exact) = (BitErrors::fixed_point(16, -6.0, format), BitErrors::gaussian(16, -6.0));
        assert!((ours.alone[15] / exact.alone[15] - 1.0).abs() < 0.03);
        assert!((ours.together[15] / exact.together[15] - 1.0).abs() < 0.06);
    }
}
