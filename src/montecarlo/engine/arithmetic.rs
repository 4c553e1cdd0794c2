//! The model's f and g functions on a row of lanes. Sets of lanes come and go as bit masks.

use std::ops::Neg;

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i8x64, i16x32, i32x16, u8x64};

use crate::model::arithmetic::{Exact, MinSum};
use crate::model::boxplus::{MANTISSA_BITS, Real, box_plus, softplus_of_negative};

/// A row of signed numbers.
pub(super) trait Vector<S: Simd>: SimdBase<S, ByteVector = u8x64<S>> + Neg<Output = Self> {
    /// The lanes in which the sum of these rows, taken without saturation, is below zero.
    #[inline(always)]
    fn negative_sum(rows: &[Self]) -> u64 {
        let mut sum = rows[0];
        for &row in &rows[1..] {
            sum += row;
        }
        sum.negatives()
    }

    #[inline(always)]
    fn zero(simd: S) -> Self {
        Self::from_bytes(u8x64::splat(simd, 0))
    }

    #[inline(always)]
    fn negatives(self) -> u64 {
        self.simd_lt(Self::zero(self.token())).to_bitmask()
    }

    #[inline(always)]
    fn zeros(self) -> u64 {
        self.simd_eq(Self::zero(self.token())).to_bitmask()
    }

    /// Takes these lanes from `other`.
    #[inline(always)]
    fn replace(self, lanes: u64, other: Self) -> Self {
        Self::Mask::from_bitmask(self.token(), lanes).select(other, self)
    }

    /// The smaller magnitude with the product of the signs, without taking the two apart.
    #[inline(always)]
    fn min_sum(self, other: Self) -> Self {
        self.min(other).max(-self.max(other))
    }
}

impl<S: Simd> Vector<S> for f32x16<S> {}

/// Eight LLRs of 12 bits add up within 16.
impl<S: Simd> Vector<S> for i16x32<S> {}

impl<S: Simd> Vector<S> for i8x64<S> {
    #[inline(always)]
    fn negative_sum(rows: &[Self]) -> u64 {
        let (mut low, mut high) = rows[0].widen();
        for row in &rows[1..] {
            let halves = row.widen();
            (low, high) = (low + halves.0, high + halves.1);
        }
        low.negatives() | high.negatives() << 32
    }
}

/// A number format for rows of LLRs.
pub(super) trait RowArithmetic<S: Simd>: Copy + Send + 'static {
    type Row: Vector<S>;

    /// Whether f is zero only if one of its inputs is.
    const NEVER_UNDERFLOWS: bool = true;

    #[inline(always)]
    fn f(self, a: Self::Row, b: Self::Row) -> Self::Row {
        a.min_sum(b)
    }

    #[inline(always)]
    fn add(self, a: Self::Row, b: Self::Row) -> Self::Row {
        a + b
    }

    #[inline(always)]
    fn g(self, a: Self::Row, b: Self::Row, partial_sums: u64) -> Self::Row {
        self.add(b, a.replace(partial_sums, -a))
    }
}

/// A floating-point format, which SCL and BP need.
pub(super) trait FloatArithmetic<S: Simd>: RowArithmetic<S, Row = f32x16<S>> {
    /// A path's metric after a bit that agrees with an LLR of this magnitude.
    fn agreeing(self, metric: f32x16<S>, magnitude: f32x16<S>) -> f32x16<S>;
}

impl<S: Simd> RowArithmetic<S> for MinSum {
    type Row = f32x16<S>;
}

impl<S: Simd> FloatArithmetic<S> for MinSum {
    #[inline(always)]
    fn agreeing(self, metric: f32x16<S>, _: f32x16<S>) -> f32x16<S> {
        metric
    }
}

impl<S: Simd> RowArithmetic<S> for Exact {
    type Row = f32x16<S>;

    const NEVER_UNDERFLOWS: bool = false;

    #[inline(always)]
    fn f(self, a: f32x16<S>, b: f32x16<S>) -> f32x16<S> {
        let signs = a.bitcast::<i32x16<S>>() ^ b.bitcast::<i32x16<S>>();
        box_plus(a.abs().min(b.abs()), a.abs().max(b.abs())).copysign(signs.bitcast::<f32x16<S>>())
    }
}

impl<S: Simd> FloatArithmetic<S> for Exact {
    #[inline(always)]
    fn agreeing(self, metric: f32x16<S>, magnitude: f32x16<S>) -> f32x16<S> {
        metric + softplus_of_negative(magnitude)
    }
}

/// The cores' fixed point, with its largest magnitude in every lane.
#[derive(Clone, Copy)]
pub(super) struct Saturating<V>(pub V);

impl<S: Simd, V: Vector<S> + SimdInt<S>> RowArithmetic<S> for Saturating<V> {
    type Row = V;

    #[inline(always)]
    fn add(self, a: V, b: V) -> V {
        a.saturating_add(b).min(self.0).max(-self.0)
    }
}

impl<S: Simd> Real for f32x16<S> {
    #[inline(always)]
    fn constant(self, value: f32) -> Self {
        Self::splat(self.simd, value)
    }

    #[inline(always)]
    fn at_most(self, limit: f32) -> Self {
        self.min(limit)
    }

    #[inline(always)]
    fn shift_into_exponent(self, offset: i32) -> Self {
        ((self.bitcast::<i32x16<S>>() << MANTISSA_BITS) + offset).bitcast()
    }

    #[inline(always)]
    fn exponent_above(self, offset: i32) -> Self {
        Self::float_from((self.bitcast::<i32x16<S>>() - offset) >> MANTISSA_BITS)
    }
}
