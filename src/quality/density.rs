//! The distribution of an LLR, and what f and g make of it (density evolution).
//!
//! A core's LLRs take few values, so their whole distribution can be followed through the tree. Unlike
//! the Gaussian approximation, that sees min-sum, rounding and saturation.

use std::f64::consts::SQRT_2;

/// Smaller chances are dropped, before they slow the processor down as subnormal numbers.
const NEGLIGIBLE: f64 = 1e-100;

/// The chance of each LLR when 0 was sent, from `-limit` to `limit`.
#[derive(Clone)]
pub(crate) struct Density(Vec<f64>);

/// How an LLR is made a whole number.
#[derive(Clone, Copy)]
pub(crate) struct Grid {
    pub scale: f64,
    /// Where an LLR of the channel is clamped.
    pub input: usize,
    /// Where a sum is clamped.
    pub limit: usize,
}

/// Of the channel at this Es/N0 in dB.
pub(crate) fn mean_llr(esn0: f64) -> f64 {
    4.0 * libm::exp10(esn0 / 10.0)
}

impl Density {
    /// Of a Gaussian channel whose LLRs have this mean.
    pub fn of_channel(mean: f64, Grid { scale, input, limit }: Grid) -> Self {
        let below = |index: usize| {
            let llr = (index as f64 - limit as f64 - 0.5) / scale;
            match index {
                _ if index <= limit - input => 0.0,
                _ if index > limit + input => 1.0,
                _ => 0.5 * libm::erfc((mean - llr) / (2.0 * mean).sqrt() / SQRT_2),
            }
        };
        Self((0..=2 * limit).map(|index| below(index + 1) - below(index)).collect())
    }

    /// Of an LLR that is always `value`.
    pub(super) fn certain(value: usize, limit: usize) -> Self {
        Self((0..=2 * limit).map(|index| f64::from(index == limit + value)).collect())
    }

    pub(super) fn limit(&self) -> usize {
        self.0.len() / 2
    }

    /// Whether the LLR is always 0.
    pub(super) fn is_erased(&self) -> bool {
        self.by_magnitude().skip(1).all(|(right, wrong)| right + wrong == 0.0)
    }

    /// A tie counts as half an error.
    pub fn error(&self) -> f64 {
        self.0[..self.limit()].iter().sum::<f64>() + self.0[self.limit()] / 2.0
    }

    /// The chances of the right and of the wrong sign at each magnitude, from 0 up. Half of the zeros are wrong.
    pub(super) fn by_magnitude(&self) -> impl Iterator<Item = (f64, f64)> {
        let (zero, half) = (self.limit(), self.0[self.limit()] / 2.0);
        std::iter::once((half, half))
            .chain((1..=zero).map(move |size| (self.0[zero + size], self.0[zero - size])))
    }

    /// Of the min-sum of two independent LLRs with the same limit.
    pub fn f(&self, other: &Self) -> Self {
        let (zero, mut result) = (self.limit(), vec![0.0; self.0.len()]);
        // For each operand, the chances of a larger magnitude with the right and with the wrong sign.
        let mut larger = [(0.0, 0.0); 2];
        for size in (1..=zero).rev() {
            let here = [self, other].map(|density| (density.0[zero + size], density.0[zero - size]));
            let both_ways = |term: &dyn Fn(usize, usize) -> f64| term(0, 1) + term(1, 0);
            result[zero + size] = both_ways(&|a, b| here[a].0 * (here[b].0 / 2.0 + larger[b].0))
                + both_ways(&|a, b| here[a].1 * (here[b].1 / 2.0 + larger[b].1));
            result[zero - size] =
                both_ways(&|a, b| here[a].0 * here[b].1 + here[a].0 * larger[b].1 + here[b].1 * larger[a].0);
            larger = [0, 1].map(|a| (larger[a].0 + here[a].0, larger[a].1 + here[a].1));
        }
        let (a, b) = (self.0[zero], other.0[zero]);
        result[zero] = a * (1.0 - b / 2.0) + b * (1.0 - a / 2.0);
        Self(result).tidied()
    }

    /// Of their sum, clamped at the limit of `other`.
    pub fn g(&self, other: &Self) -> Self {
        let mut sums = vec![0.0; self.0.len() + other.0.len() - 1];
        for (index, &first) in self.0.iter().enumerate().filter(|&(_, &first)| first > 0.0) {
            sums[index..].iter_mut().zip(&other.0).for_each(|(sum, second)| *sum += first * second);
        }
        Self(sums).clamped(other.limit()).tidied()
    }

    /// The same LLR, with room up to a larger limit.
    pub(super) fn widened(&self, limit: usize) -> Self {
        let margin = vec![0.0; limit - self.limit()];
        Self([&margin[..], &self.0, &margin].concat())
    }

    /// `limit` is at most its own.
    pub(super) fn clamped(&self, limit: usize) -> Self {
        let (first, last) = (self.limit() - limit, self.limit() + limit);
        let mut result = self.0[first..=last].to_vec();
        result[0] += self.0[..first].iter().sum::<f64>();
        result[2 * limit] += self.0[last + 1..].iter().sum::<f64>();
        Self(result)
    }

    fn tidied(self) -> Self {
        Self(self.0.into_iter().map(|chance| if chance < NEGLIGIBLE { 0.0 } else { chance }).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::code::FixedPoint;
    use crate::model::arithmetic::Arithmetic;

    #[test]
    fn f_and_g_are_the_models_over_every_pair_of_llrs() {
        let format = FixedPoint::new(Some(4), Some(5), None).unwrap();
        let channel = Density::of_channel(3.0, Grid { scale: format.scale(), input: 7, limit: 15 });
        let sum = channel.g(&channel);
        let (mut f, mut g) = (vec![0.0; 31], vec![0.0; 31]);
        for (a, first) in (-15..).zip(&sum.0) {
            for (b, second) in (-15..).zip(&channel.0) {
                f[(format.f(a, b) + 15) as usize] += first * second;
                g[(format.g(a, b, false) + 15) as usize] += first * second;
            }
        }
        for (found, expected) in [(sum.f(&channel).0, f), (sum.g(&channel).0, g)] {
            assert!((found.iter().sum::<f64>() - 1.0).abs() < 1e-12);
            assert!(found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 1e-14));
        }
    }
}
