//! The f and g functions, in floating point and in the cores' fixed point.

use std::fmt::Debug;

use super::boxplus::{box_plus, softplus_of_negative};
use crate::code::{FixedPoint, Matching};

/// Float inputs are clamped to this, so that no sum within a block reaches infinity.
pub(crate) const MAX_FLOAT_LLR: f32 = 1e30;

/// A number format for LLRs. Positive means bit 0.
pub(crate) trait Arithmetic: Copy + Send + 'static {
    type Llr: Copy + Debug + Default + Into<f32> + Send;

    /// Converts a channel LLR.
    fn input(self, llr: f32) -> Self::Llr;

    /// Converts what a matching recovers from channel LLRs that were converted already. It may be infinite.
    fn saturate(self, sum: f32, matching: &Matching) -> Self::Llr;

    /// The LLR of the xor of two bits.
    fn f(self, a: Self::Llr, b: Self::Llr) -> Self::Llr;

    /// `b + (1 - 2 partial_sum) a`.
    fn g(self, a: Self::Llr, b: Self::Llr, partial_sum: bool) -> Self::Llr;

    /// What the hard decision on `llr` adds to a path's metric. The opposite adds `|llr|` more.
    fn agreement_penalty(self, _llr: Self::Llr) -> f32 {
        0.0
    }
}

/// Floating point with `f = sign(a) sign(b) min(|a|, |b|)`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MinSum;

/// Floating point with `f = ln((1 + e^(a+b)) / (e^a + e^b))`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Exact;

fn with_product_sign(magnitude: f32, a: f32, b: f32) -> f32 {
    if (a < 0.0) != (b < 0.0) { -magnitude } else { magnitude }
}

impl Arithmetic for MinSum {
    type Llr = f32;

    fn input(self, llr: f32) -> f32 {
        llr.clamp(-MAX_FLOAT_LLR, MAX_FLOAT_LLR)
    }

    fn saturate(self, sum: f32, _: &Matching) -> f32 {
        self.input(sum)
    }

    fn f(self, a: f32, b: f32) -> f32 {
        with_product_sign(a.abs().min(b.abs()), a, b)
    }

    fn g(self, a: f32, b: f32, partial_sum: bool) -> f32 {
        b + if partial_sum { -a } else { a }
    }
}

impl Arithmetic for Exact {
    type Llr = f32;

    fn input(self, llr: f32) -> f32 {
        MinSum.input(llr)
    }

    fn saturate(self, sum: f32, _: &Matching) -> f32 {
        self.input(sum)
    }

    fn f(self, a: f32, b: f32) -> f32 {
        with_product_sign(box_plus(a.abs().min(b.abs()), a.abs().max(b.abs())), a, b)
    }

    fn g(self, a: f32, b: f32, partial_sum: bool) -> f32 {
        MinSum.g(a, b, partial_sum)
    }

    fn agreement_penalty(self, llr: f32) -> f32 {
        softplus_of_negative(llr.abs())
    }
}

impl Arithmetic for FixedPoint {
    type Llr = i16;

    fn input(self, llr: f32) -> i16 {
        self.quantise(llr).into()
    }

    fn saturate(self, sum: f32, matching: &Matching) -> i16 {
        (sum as i16).clamp(-self.max_recovered(matching), self.max_recovered(matching))
    }

    fn f(self, a: i16, b: i16) -> i16 {
        let magnitude = a.abs().min(b.abs());
        if (a < 0) != (b < 0) { -magnitude } else { magnitude }
    }

    fn g(self, a: i16, b: i16, partial_sum: bool) -> i16 {
        let sum = if partial_sum { b - a } else { b + a };
        sum.min(self.max_internal()).max(-self.max_internal())
    }
}

/// The hard decision: 1 only below zero.
pub(crate) fn decide(llr: impl Into<f32>) -> bool {
    llr.into() < 0.0
}
