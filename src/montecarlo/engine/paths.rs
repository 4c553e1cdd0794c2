//! The paths of several list decoders side by side, one in each of 32 slots.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, u8x64, u32x16};

use super::arithmetic::Vector;
use super::sliced::lanes_of;

pub(super) const SLOTS: usize = 32;

/// A value for each slot.
pub(super) type Slots<V> = [V; 2];

/// Evaluates an expression for each half of the slots. Unlike a closure, it is always inlined.
macro_rules! halves {
    (|$half:ident| $body:expr) => {
        [
            {
                let $half = 0;
                $body
            },
            {
                let $half = 1;
                $body
            },
        ]
    };
}
pub(super) use halves;

#[inline(always)]
pub(super) fn join([low, high]: Slots<u64>) -> u64 {
    low | high << 16
}

#[inline(always)]
pub(super) fn load<S: Simd>(simd: S, values: &[u32; SLOTS]) -> Slots<u32x16<S>> {
    halves!(|half| u32x16::load_array_ref(simd, &values.as_chunks().0[half]))
}

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::x86_64::{__m256i, _mm256_permutevar8x32_epi32, _mm512_permutex2var_epi32};

    use fearless_simd::prelude::*;
    use fearless_simd::{Avx2, Avx512, kernel, u32x8, u32x16};

    kernel!(
        #[inline(always)]
        pub fn pick_of_32(simd: Avx512, values: [u32x16<Avx512>; 2], from: u32x16<Avx512>) -> u32x16<Avx512> {
            _mm512_permutex2var_epi32(values[0].into(), from.into(), values[1].into()).simd_into(simd)
        }
    );

    kernel!(
        #[inline(always)]
        fn pick_of_8(simd: Avx2, values: u32x8<Avx2>, from: u32x8<Avx2>) -> u32x8<Avx2> {
            let picked: __m256i = _mm256_permutevar8x32_epi32(values.into(), from.into());
            picked.simd_into(simd)
        }
    );

    /// Picks from the eight slots that each slot is among.
    #[inline(always)]
    pub fn pick_nearby(simd: Avx2, values: u32x16<Avx2>, from: u32x16<Avx2>) -> u32x16<Avx2> {
        let (values, from) = (values.split(), from.split());
        pick_of_8(simd, values.0, from.0).combine(pick_of_8(simd, values.1, from.1))
    }

    #[inline(always)]
    pub fn pick_anywhere(simd: Avx2, values: [u32x16<Avx2>; 2], from: u32x16<Avx2>) -> u32x16<Avx2> {
        let ((a, b), (c, d)) = (values[0].split(), values[1].split());
        let mut picked = pick_nearby(simd, a.combine(a), from);
        picked = (from >> 3).simd_eq(1).select(pick_nearby(simd, b.combine(b), from), picked);
        picked = (from >> 3).simd_eq(2).select(pick_nearby(simd, c.combine(c), from), picked);
        (from >> 3).simd_eq(3).select(pick_nearby(simd, d.combine(d), from), picked)
    }
}

/// The same bits as another type, or under another token.
#[inline(always)]
fn recast<S: Simd, T: Simd, V, W>(simd: T, vectors: Slots<V>) -> Slots<W>
where
    V: SimdBase<S, ByteVector = u8x64<S>>,
    W: SimdBase<T, ByteVector = u8x64<T>>,
{
    halves!(|half| W::from_bytes(u8x64::load_array(simd, vectors[half].to_bytes().to_array())))
}

/// Gives each slot the value of the slot that `from` names, which is in the same group of `span`.
#[inline(always)]
pub(super) fn permute<S: Simd, V>(values: Slots<V>, from: Slots<u32x16<S>>, span: usize) -> Slots<V>
where
    V: SimdBase<S, ByteVector = u8x64<S>>,
{
    let simd = from[0].simd;
    assert!(span <= SLOTS);
    #[cfg(target_arch = "x86_64")]
    if let Some(avx512) = simd.level().as_avx512() {
        let (values, from): (_, Slots<u32x16<_>>) = (recast(avx512, values), recast(avx512, from));
        return recast(simd, halves!(|half| x86::pick_of_32(avx512, values, from[half])));
    } else if let Some(avx2) = simd.level().as_avx2() {
        let (values, from): (Slots<u32x16<_>>, Slots<u32x16<_>>) = (recast(avx2, values), recast(avx2, from));
        let picked = if span <= 8 {
            halves!(|half| x86::pick_nearby(avx2, values[half], from[half]))
        } else {
            halves!(|half| x86::pick_anywhere(avx2, values, from[half]))
        };
        return recast(simd, picked);
    }
    let values: Slots<u32x16<S>> = recast(simd, values);
    let picked = pick_one_by_one(&halves!(|half| *values[half]), &halves!(|half| *from[half]));
    recast(simd, load(simd, &picked))
}

#[inline(never)]
fn pick_one_by_one(values: &Slots<[u32; 16]>, from: &Slots<[u32; 16]>) -> [u32; SLOTS] {
    let (values, from) = (values.as_flattened(), from.as_flattened());
    std::array::from_fn(|slot| values[from[slot] as usize % SLOTS])
}

/// The metrics of the lists. Each list has a group of `span` slots, a power of two.
pub(super) struct Lists<S: Simd> {
    /// Infinite in a slot without a path.
    pub metrics: Slots<f32x16<S>>,
    pub span: usize,
    /// The first slot of each group.
    starts: u64,
    /// The slots by which a group is longer than its list.
    spare: u64,
}

/// Each slot's own number.
pub(super) const UNMOVED: [u32; SLOTS] = {
    let mut slots = [0; SLOTS];
    let mut slot = 0;
    while slot < SLOTS {
        slots[slot] = slot as u32;
        slot += 1;
    }
    slots
};

impl<S: Simd> Lists<S> {
    pub fn new(simd: S, list: usize) -> Self {
        let span = list.next_power_of_two();
        let starts: u64 = (0..SLOTS).step_by(span).map(|slot| 1 << slot).sum();
        Self { metrics: [f32x16::zero(simd); 2], span, starts, spare: starts * ((1 << span) - (1 << list)) }
    }

    /// Leaves one path in each list.
    #[inline(always)]
    pub fn restart(&mut self, simd: S) {
        let empty = f32x16::splat(simd, f32::INFINITY);
        self.metrics = halves!(|half| empty.replace(self.starts >> (16 * half), f32x16::zero(simd)));
    }

    pub fn metrics(&self) -> [f32; SLOTS] {
        std::array::from_fn(|slot| self.metrics[slot / 16][slot % 16])
    }

    /// Gives each slot the least value of its group.
    #[inline(always)]
    fn least(&self, simd: S, mut values: Slots<f32x16<S>>) -> Slots<f32x16<S>> {
        let own = load(simd, &UNMOVED);
        for step in 0..self.span.trailing_zeros() {
            let others = permute(values, halves!(|half| own[half] ^ 1 << step), 2 << step);
            values = halves!(|half| values[half].min(others[half]));
        }
        values
    }

    /// Makes the metrics relative to the best of their list, and saturates those of paths.
    #[inline(always)]
    pub fn rebase(&mut self, simd: S, max_metric: f32) {
        let best = self.least(simd, self.metrics);
        self.metrics = halves!(|half| {
            let metrics = self.metrics[half];
            metrics.simd_eq(f32::INFINITY).select(metrics, (metrics - best[half]).min(max_metric))
        });
    }

    /// The first slot of each group in which `values` is `wanted`. Every group has one.
    #[inline(always)]
    fn first_equal(&self, values: Slots<f32x16<S>>, wanted: Slots<f32x16<S>>) -> u64 {
        let equal = join(halves!(|half| values[half].simd_eq(wanted[half]).to_bitmask()));
        equal & !equal.wrapping_sub(self.starts)
    }

    /// Lets the paths' opposite decisions, which have these metrics, replace worse paths. Returns
    /// the slots that were replaced, and notes in `parents` where each came from.
    #[inline(always)]
    pub fn admit(&mut self, simd: S, mut opposites: Slots<f32x16<S>>, parents: &mut [u32; SLOTS]) -> u64 {
        let infinity = f32x16::splat(simd, f32::INFINITY);
        let mut replaced = 0;
        loop {
            let metrics = halves!(|half| self.metrics[half].replace(self.spare >> (16 * half), -infinity));
            let negated = self.least(simd, halves!(|half| -metrics[half]));
            let worst = halves!(|half| -negated[half]);
            // Most bits replace no path, and this test does not wait for a search among their LLRs.
            if join(halves!(|half| opposites[half].simd_lt(worst[half]).to_bitmask())) == 0 {
                return replaced;
            }
            let best = self.least(simd, opposites);
            let improving = join(halves!(|half| best[half].simd_lt(worst[half]).to_bitmask()));
            let sources = self.first_equal(opposites, best) & improving;
            let targets = self.first_equal(metrics, worst) & improving;
            for (target, source) in lanes_of(targets).zip(lanes_of(sources)) {
                parents[target] = source as u32;
            }
            replaced |= targets;
            // The opposite of a replaced path stays on offer, but is too poor ever to be taken.
            opposites = halves!(|half| opposites[half].replace(sources >> (16 * half), infinity));
            self.metrics = halves!(|half| self.metrics[half].replace(targets >> (16 * half), best[half]));
        }
    }
}
