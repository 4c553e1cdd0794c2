//! Rate recovery: from the LLRs that were received to those of the codewords.

use fearless_simd::f32x16;
use fearless_simd::prelude::*;

use super::llrs::Llrs;
use super::noise::STRIDE;
use crate::code::Code;
use crate::model::Numbers;

pub(super) struct Recovery {
    /// The caller fills these, in transmission order. There is room for whole strides of noise.
    pub received: Llrs,
    /// For each codeword bit, what is known beforehand and the places at which it is sent.
    bits: Vec<(f32, Vec<usize>)>,
}

impl Recovery {
    /// `None` for a code without rate matching.
    pub fn new(code: &Code, numbers: Numbers) -> Option<Self> {
        let matching = code.matching()?;
        let mut bits: Vec<_> = matching.priors.iter().map(|&prior| (prior, Vec::new())).collect();
        for (place, source) in matching.sources.iter().enumerate() {
            source.iter().for_each(|&bit| bits[bit].1.push(place));
        }
        Some(Self { received: Llrs::of_channel(numbers, code.frame_bits().next_multiple_of(STRIDE)), bits })
    }

    pub fn recover<S: Simd>(&self, simd: S, llrs: &mut Llrs) {
        simd.vectorize(
            #[inline(always)]
            || {
                for (index, (prior, places)) in self.bits.iter().enumerate() {
                    let mut sums = [f32x16::splat(simd, *prior); 4];
                    for &place in places {
                        let [a, b] = self.received.floats(simd, place, 0);
                        let [c, d] = self.received.floats(simd, place, 32);
                        sums = [sums[0] + a, sums[1] + b, sums[2] + c, sums[3] + d];
                    }
                    llrs.set(index, sums);
                }
            },
        );
    }
}
