//! The Gaussian approximation of density evolution (Trifonov 2012), with Chung's two-piece phi.
//!
//! All functions come from `libm`, so that every platform ranks the bits alike.

use std::f64::consts::PI;

use libm::{erfc, exp, exp10, expm1, log, log1p, pow, sqrt};

/// Chung's fit exceeds 1 near 0, which would let the worst bits of a long code outrank better
/// ones. Below this mean, ln phi runs straight to 0 instead. A higher guard would change the
/// paper's code, in which position 31 owes its place to the fit's values just above.
const GUARD: f64 = 0.06;
const SECOND_PIECE: f64 = 10.0;

fn ln_first_piece(mean: f64) -> f64 {
    0.0218 - 0.4527 * pow(mean, 0.86)
}

fn ln_second_piece(mean: f64) -> f64 {
    0.5 * log(PI / mean) - mean / 4.0 + log1p(-10.0 / (7.0 * mean))
}

fn ln_phi(mean: f64) -> f64 {
    if mean < GUARD {
        mean * ln_first_piece(GUARD) / GUARD
    } else if mean < SECOND_PIECE {
        ln_first_piece(mean)
    } else {
        ln_second_piece(mean)
    }
}

fn inverse_ln_phi(target: f64) -> f64 {
    if target > ln_first_piece(GUARD) {
        return target.abs() * GUARD / -ln_first_piece(GUARD);
    }
    if target > ln_first_piece(SECOND_PIECE) {
        return pow((0.0218 - target) / 0.4527, 1.0 / 0.86);
    }
    // Newton's method: the piece is nearly straight, so five steps reach full precision.
    (0..5).fold(-4.0 * target, |mean, _| {
        let slope = 10.0 / (mean * (7.0 * mean - 10.0)) - 0.5 / mean - 0.25;
        mean - (ln_second_piece(mean) - target) / slope
    })
}

/// ln(1 - (1 - y)(1 - z)) from ln y and ln z, without cancellation at either end.
pub(super) fn ln_degraded(ln_y: f64, ln_z: f64) -> f64 {
    let (low, high) = (ln_y.min(ln_z), ln_y.max(ln_z));
    if high > -0.5 { log1p(-expm1(low) * expm1(high)) } else { high + log(1.0 + exp(low - high) - exp(low)) }
}

/// The strength of each bit channel, from that of a bit that is sent once and the `Matching::gains` of a block. The better
/// half of two channels has their sum, and the other half is `worse`. A position that is known to be 0 is of no use, and gets 0.
pub(super) fn polarise(gains: &[f64], channel: f64, worse: impl Fn(f64, f64) -> f64) -> Vec<f64> {
    let mut strengths: Vec<f64> = gains.iter().map(|gain| gain * channel).collect();
    // Most neighbours are equal, and `worse` is slow.
    let (mut last_pair, mut last_result) = ((0.0, 0.0), 0.0);
    for level in (0..gains.len().ilog2()).rev() {
        for node in strengths.chunks_exact_mut(2 << level) {
            let (left, right) = node.split_at_mut(1 << level);
            for (a, b) in left.iter_mut().zip(right) {
                if (*a, *b) != last_pair {
                    last_pair = (*a, *b);
                    last_result = if (*a + *b).is_finite() { worse(*a, *b) } else { a.min(*b) };
                }
                (*a, *b) = (last_result, *a + *b);
            }
        }
    }
    strengths.into_iter().map(|strength| if strength.is_finite() { strength } else { 0.0 }).collect()
}

/// The mean LLR of each bit channel at the given Es/N0 in dB.
pub(crate) fn mean_llrs(gains: &[f64], esn0: f64) -> Vec<f64> {
    polarise(gains, 4.0 * exp10(esn0 / 10.0), |a, b| inverse_ln_phi(ln_degraded(ln_phi(a), ln_phi(b))))
}

/// The chance that a bit of this mean LLR is decided wrongly when all earlier bits are right.
pub(crate) fn error_probability(mean: f64) -> f64 {
    0.5 * erfc(sqrt(mean) / 2.0)
}

/// The estimated block error rate of SC on the `k` best bits.
fn estimated_per(gains: &[f64], k: usize, esn0: f64) -> f64 {
    let mut means = mean_llrs(gains, esn0);
    means.sort_by(f64::total_cmp);
    -expm1(means[gains.len() - k..].iter().map(|&mean| log1p(-error_probability(mean))).sum())
}

/// The lowest Es/N0, in steps of 0.01 dB, at which the estimated block error rate is 1e-2 or less.
pub(crate) fn esn0_for_one_percent(gains: &[f64], k: usize) -> f64 {
    let (mut too_low, mut enough) = (-5000, 2000);
    while enough - too_low > 1 {
        let middle: i32 = (too_low + enough) / 2;
        if estimated_per(gains, k, f64::from(middle) / 100.0) > 1e-2 {
            too_low = middle;
        } else {
            enough = middle;
        }
    }
    f64::from(enough) / 100.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn phi_is_inverted_on_every_piece() {
        for mean in [0.0, 1e-30, 0.03, 0.2, 3.0, 9.9, 10.2, 50.0, 1e6] {
            assert!((inverse_ln_phi(ln_phi(mean)) - mean).abs() <= 1e-12 * mean, "{mean}");
        }
    }

    #[test]
    fn the_worse_half_is_always_worse() {
        for exponent in -300..60 {
            let mean = exp10(f64::from(exponent) / 10.0);
            assert!(inverse_ln_phi(ln_degraded(ln_phi(mean), ln_phi(mean))) < mean, "{mean}");
        }
    }

    #[test]
    fn the_default_design_point_straddles_one_percent() {
        let esn0 = esn0_for_one_percent(&[1.0; 1024], 512);
        assert!(estimated_per(&[1.0; 1024], 512, esn0) <= 1e-2);
        assert!(estimated_per(&[1.0; 1024], 512, esn0 - 0.01) > 1e-2);
    }
}
