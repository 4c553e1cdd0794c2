//! The error rate of each bit channel, when all earlier bits are right.

use crate::code::gaussian::{error_probability, mean_llrs};
use crate::code::{Code, FixedPoint, Role};
use crate::quality::density::{Grid, mean_llr};
use crate::quality::level::Level;

/// Wider words are scaled down to these limits, since a sum costs the square of its range.
const MAX_INPUT: usize = 31;
const MAX_INTERNAL: usize = 127;

/// The chance of an error at each position of a block.
pub(crate) struct BitErrors {
    /// When the block decides the bit by itself.
    pub alone: Vec<f64>,
    /// When two blocks add their LLRs.
    pub together: Vec<f64>,
}

impl BitErrors {
    /// By the Gaussian approximation, at this Es/N0 in dB. `full` is the code that uses every position that can be used.
    pub fn gaussian(full: &Code, esn0: f64) -> Self {
        let means = mean_llrs(&full.gains(), esn0);
        Self::of(full, |position| [1.0, 2.0].map(|blocks| error_probability(blocks * means[position])))
    }

    /// In the cores' arithmetic, with a tie counted as half an error.
    pub fn fixed_point(full: &Code, esn0: f64, format: FixedPoint) -> Self {
        let leaves = Level::on_grid(full, 1, mean_llr(esn0), grid(format), true).leaves();
        Self::of(full, |position| [leaves[position].error(), leaves[position].g(&leaves[position]).error()])
    }

    /// A union bound on the frames that SC loses if it decodes the blocks jointly. It may exceed 1.
    pub fn of_joint_frame(&self, code: &Code) -> f64 {
        let error = |&position: &usize| match code.roles()[position] {
            Role::Mutual => self.together[position],
            _ => code.blocks() as f64 * self.alone[position],
        };
        code.info_positions().iter().map(error).sum()
    }

    /// A position that the matching spoils ranks below all others.
    fn of(full: &Code, errors: impl Fn(usize) -> [f64; 2]) -> Self {
        let at = |position: usize| {
            if full.roles()[position] == Role::Frozen { [1.0; 2] } else { errors(position) }
        };
        let (alone, together) = (0..full.n()).map(|position| <(f64, f64)>::from(at(position))).unzip();
        Self { alone, together }
    }
}

fn grid(format: FixedPoint) -> Grid {
    let coarser = (format.max_input() as usize).div_ceil(MAX_INPUT + 1);
    let (input, scale) = (format.max_input() as usize / coarser, format.scale() / coarser as f64);
    Grid { scale, input, limit: (format.max_internal() as usize / coarser).min(MAX_INTERNAL) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::code::CodeOptions;

    #[test]
    fn with_wide_words_a_repeated_bit_fails_as_a_gaussian_does() {
        let format = FixedPoint::new(Some(8), Some(12), Some(16.0)).unwrap();
        let full = CodeOptions { n: Some(16), k: Some(16), ..CodeOptions::default() }.build().unwrap();
        let (ours, exact) = (BitErrors::fixed_point(&full, -6.0, format), BitErrors::gaussian(&full, -6.0));
        assert!((ours.alone[15] / exact.alone[15] - 1.0).abs() < 0.03);
        assert!((ours.together[15] / exact.together[15] - 1.0).abs() < 0.06);
    }
}
