//! The exact kernel, from additions, products and quotients alone.
//!
//! The system's `exp` and `ln` differ in their last bit between machines, and have no vector form.
//! These functions give the same bits for one `f32` and for a vector of them, everywhere.

use std::f32::consts::{FRAC_1_SQRT_2, LN_2, LOG2_E};
use std::ops::{Add, Div, Mul, Sub};

pub(crate) const MANTISSA_BITS: u32 = f32::MANTISSA_DIGITS - 1;
/// Adding this rounds a small number to an integer, and leaves that integer in the lowest bits.
const ROUNDER: f32 = (3 << (MANTISSA_BITS - 1)) as f32;

/// An `f32`, or a vector of them.
pub(crate) trait Real:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Div<Output = Self>
    + Add<f32, Output = Self>
    + Sub<f32, Output = Self>
    + Mul<f32, Output = Self>
{
    /// A constant of the same shape.
    fn constant(self, value: f32) -> Self;

    fn at_most(self, limit: f32) -> Self;

    /// The number with the bits `(bits << MANTISSA_BITS) + offset`.
    fn shift_into_exponent(self, offset: i32) -> Self;

    /// The value of the integer `(bits - offset) >> MANTISSA_BITS`.
    fn exponent_above(self, offset: i32) -> Self;
}

impl Real for f32 {
    fn constant(self, value: f32) -> f32 {
        value
    }

    fn at_most(self, limit: f32) -> f32 {
        self.min(limit)
    }

    fn shift_into_exponent(self, offset: i32) -> f32 {
        f32::from_bits((self.to_bits() << MANTISSA_BITS).wrapping_add_signed(offset))
    }

    fn exponent_above(self, offset: i32) -> f32 {
        ((self.to_bits().cast_signed() - offset) >> MANTISSA_BITS) as f32
    }
}

/// Evaluates a polynomial whose coefficients start with the highest power's.
#[inline(always)]
pub(crate) fn polynomial<R: Real, const TERMS: usize>(x: R, coefficients: [f32; TERMS]) -> R {
    let mut sum = x * coefficients[0] + coefficients[1];
    let mut term = 2;
    while term < TERMS {
        sum = sum * x + coefficients[term];
        term += 1;
    }
    sum
}

/// `2^k`, given `k + ROUNDER`.
#[inline(always)]
fn power_of_two<R: Real>(rounded: R) -> R {
    rounded.shift_into_exponent(1_f32.to_bits().cast_signed())
}

/// The `k` and `2^-k` that bring `x 2^-k` within a factor of `sqrt(2)` of 1.
#[inline(always)]
fn normaliser<R: Real>(x: R) -> (R, R) {
    let k = x.exponent_above(FRAC_1_SQRT_2.to_bits().cast_signed());
    (k, power_of_two(x.constant(ROUNDER) - k))
}

/// `ln(2^k (1 + d))` for a small `d`, by the series of `2 atanh(d / (2 + d))`.
#[inline(always)]
fn ln_of_parts<R: Real>(k: R, d: R) -> R {
    let z = d / (d + 2.0);
    k * LN_2 + z * polynomial(z * z, [2.0 / 7.0, 2.0 / 5.0, 2.0 / 3.0, 2.0])
}

/// The logarithm of a positive, normal number.
#[inline(always)]
pub(crate) fn ln<R: Real>(x: R) -> R {
    let (k, scale) = normaliser(x);
    ln_of_parts(k, x * scale - 1.0)
}

#[inline(always)]
fn ln_1p<R: Real>(x: R) -> R {
    let (k, scale) = normaliser(x + 1.0);
    ln_of_parts(k, x * scale + (scale - 1.0))
}

/// `e^x - 1` for `x` from 0 to 80.
#[inline(always)]
fn exp_m1<R: Real>(x: R) -> R {
    let rounded = x * LOG2_E + ROUNDER;
    let rest = x - (rounded - ROUNDER) * LN_2;
    let series = rest * polynomial(rest, [1.0 / 720.0, 1.0 / 120.0, 1.0 / 24.0, 1.0 / 6.0, 0.5, 1.0]);
    let scale = power_of_two(rounded);
    scale * series + (scale - 1.0)
}

/// The box-plus of two magnitudes, as `ln(1 + p q / (p + q + 2))` with `p = e^smaller - 1` and
/// `q = e^larger - 1`. That form subtracts nothing, so it stays accurate for the weakest LLRs.
#[inline(always)]
pub(crate) fn box_plus<R: Real>(smaller: R, larger: R) -> R {
    // Beyond these limits the result follows the smaller magnitude to within a rounding error.
    let low = smaller.at_most(10.0);
    let (p, q) = (exp_m1(low), exp_m1(low + (larger - smaller).at_most(20.0)));
    (smaller - low) + ln_1p(p * q / (p + q + 2.0))
}

/// `ln(1 + e^-magnitude)`: what a path pays for a bit that agrees with its LLR.
#[inline(always)]
pub(crate) fn softplus_of_negative<R: Real>(magnitude: R) -> R {
    ln_1p(magnitude.constant(1.0) / (exp_m1(magnitude.at_most(40.0)) + 1.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn magnitudes() -> impl Iterator<Item = f32> {
        (-300..=120).map(|step| 1.07_f32.powi(step)).chain([0.0, 1e30])
    }

    fn assert_close(actual: f32, expected: f64, tolerance: f64) {
        let error = (f64::from(actual) - expected).abs();
        assert!(error <= tolerance * expected.abs(), "{actual} should be {expected}");
    }

    #[test]
    fn box_plus_has_six_digits_from_the_weakest_llrs_to_the_strongest() {
        for larger in magnitudes() {
            for smaller in magnitudes().filter(|&smaller| smaller <= larger) {
                let (x, y) = (f64::from(smaller), f64::from(larger));
                let expected = if x < 1.0 {
                    2.0 * ((x / 2.0).tanh() * (y / 2.0).tanh()).atanh()
                } else {
                    x + (-x - y).exp().ln_1p() - (x - y).exp().ln_1p()
                };
                assert_close(box_plus(smaller, larger), expected, 1e-6);
            }
        }
    }

    #[test]
    fn the_logarithms_match_the_systems() {
        for x in magnitudes().filter(|&x| x > 0.0) {
            assert_close(ln(x), f64::from(x).ln(), 1e-6);
            assert_close(softplus_of_negative(x), f64::from(-x.min(40.0)).exp().ln_1p(), 4e-6);
        }
    }
}
