//! The error rate of each bit channel, when all earlier bits are right.
//!
//! A core's LLRs take few values, so their whole distribution can be followed through the tree
//! (density evolution). Unlike the Gaussian approximation, that sees min-sum, rounding and saturation.

use std::f64::consts::SQRT_2;

use crate::code::FixedPoint;
use crate::code::gaussian::{error_probability, mean_llrs};

/// Wider words are scaled down to these limits, since a sum costs the square of its range.
const MAX_INPUT: usize = 31;
const MAX_INTERNAL: usize = 127;
/// Smaller chances are dropped, before they slow the processor down as subnormal numbers.
const NEGLIGIBLE: f64 = 1e-100;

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
        let mut level = vec![Density::of_channel(esn0, format)];
        while level.len() < n {
            level = level.iter().flat_map(|density| [density.f(), density.g()]).collect();
        }
        Self {
            alone: level.iter().map(Density::error).collect(),
            together: level.iter().map(|density| density.g().error()).collect(),
        }
    }
}

/// The chance of each LLR when 0 was sent, from the most negative to the most positive.
struct Density(Vec<f64>);

impl Density {
    fn of_channel(esn0: f64, format: FixedPoint) -> Self {
        let coarser = (format.max_input() as usize).div_ceil(MAX_INPUT + 1);
        let (input, scale) = (format.max_input() as usize / coarser, format.scale() / coarser as f64);
        let zero = (format.max_internal() as usize / coarser).min(MAX_INTERNAL);
        let mean = 4.0 * libm::exp10(esn0 / 10.0);
        let below = |index: usize| {
            let llr = (index as f64 - zero as f64 - 0.5) / scale;
            match index {
                _ if index <= zero - input => 0.0,
                _ if index > zero + input => 1.0,
                _ => 0.5 * libm::erfc((mean - llr) / (2.0 * mean).sqrt() / SQRT_2),
            }
        };
        Self((0..=2 * zero).map(|index| below(index + 1) - below(index)).collect())
    }

    fn zero(&self) -> usize {
        self.0.len() / 2
    }

    fn error(&self) -> f64 {
        self.0[..self.zero()].iter().sum::<f64>() + self.0[self.zero()] / 2.0
    }

    /// Of the min-sum of two such LLRs.
    fn f(&self) -> Self {
        let (zero, mut result) = (self.zero(), vec![0.0; self.0.len()]);
        let (mut larger_right, mut larger_wrong) = (0.0, 0.0);
        for size in (1..=zero).rev() {
            let (right, wrong) = (self.0[zero + size], self.0[zero - size]);
            result[zero + size] = right * (right + 2.0 * larger_right) + wrong * (wrong + 2.0 * larger_wrong);
            result[zero - size] = 2.0 * (right * wrong + right * larger_wrong + wrong * larger_right);
            (larger_right, larger_wrong) = (larger_right + right, larger_wrong + wrong);
        }
        result[zero] = self.0[zero] * (2.0 - self.0[zero]);
        Self::tidied(result)
    }

    /// Of their saturated sum.
    fn g(&self) -> Self {
        let (zero, length) = (self.zero(), self.0.len());
        let mut sums = vec![0.0; 2 * length - 1];
        for (index, &first) in self.0.iter().enumerate().filter(|&(_, &first)| first > 0.0) {
            sums[index..].iter_mut().zip(&self.0).for_each(|(sum, second)| *sum += first * second);
        }
        let mut result = sums[zero..][..length].to_vec();
        result[0] += sums[..zero].iter().sum::<f64>();
        result[length - 1] += sums[zero + length..].iter().sum::<f64>();
        Self::tidied(result)
    }

    fn tidied(chances: Vec<f64>) -> Self {
        Self(chances.into_iter().map(|chance| if chance < NEGLIGIBLE { 0.0 } else { chance }).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::arithmetic::Arithmetic;

    #[test]
    fn f_and_g_are_the_models_over_every_pair_of_llrs() {
        let format = FixedPoint::new(Some(4), Some(5), None).unwrap();
        let density = Density::of_channel(-1.0, format).g();
        let (mut f, mut g) = (vec![0.0; 31], vec![0.0; 31]);
        for (a, first) in (-15..).zip(&density.0) {
            for (b, second) in (-15..).zip(&density.0) {
                f[(format.f(a, b) + 15) as usize] += first * second;
                g[(format.g(a, b, false) + 15) as usize] += first * second;
            }
        }
        for (found, expected) in [(density.f().0, f), (density.g().0, g)] {
            assert!((found.iter().sum::<f64>() - 1.0).abs() < 1e-12);
            assert!(found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 1e-14));
        }
    }

    #[test]
    fn with_wide_words_a_repeated_bit_fails_as_a_gaussian_does() {
        let format = FixedPoint::new(Some(8), Some(12), Some(16.0)).unwrap();
        let (ours, exact) = (BitErrors::fixed_point(16, -6.0, format), BitErrors::gaussian(16, -6.0));
        assert!((ours.alone[15] / exact.alone[15] - 1.0).abs() < 0.03);
        assert!((ours.together[15] / exact.together[15] - 1.0).abs() < 0.06);
    }
}
