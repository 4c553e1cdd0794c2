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
    /// The LLRs of a punctured and of a shortened bit.
    priors: Llrs,
    /// Of each codeword bit.
    sources: Vec<Source>,
}

enum Source {
    /// An index of the priors.
    Unsent(usize),
    /// The place at which it is sent.
    Once(usize),
    Repeated(Vec<usize>),
}

impl Recovery {
    /// `None` for a code without rate matching.
    pub fn new<S: Simd>(simd: S, code: &Code, numbers: Numbers) -> Option<Self> {
        let matching = code.matching()?;
        let mut places = vec![Vec::new(); code.message_bits()];
        for (place, source) in matching.sources.iter().enumerate() {
            source.iter().for_each(|&bit| places[bit].push(place));
        }
        let source = |(places, &prior): (Vec<usize>, &f32)| match places[..] {
            [] => Source::Unsent(usize::from(prior > 0.0)),
            [place] => Source::Once(place),
            _ => Source::Repeated(places),
        };
        let mut priors = Llrs::of_decoder(code, numbers, 2);
        priors.set(1, [f32x16::splat(simd, f32::INFINITY); 4]);
        Some(Self {
            received: Llrs::of_channel(numbers, code.frame_bits().next_multiple_of(STRIDE)),
            priors,
            sources: places.into_iter().zip(&matching.priors).map(source).collect(),
        })
    }

    pub fn recover<S: Simd>(&self, simd: S, llrs: &mut Llrs) {
        simd.vectorize(
            #[inline(always)]
            || {
                for (index, source) in self.sources.iter().enumerate() {
                    match source {
                        &Source::Unsent(prior) => llrs.copy_index(index, &self.priors, prior),
                        &Source::Once(place) => llrs.copy_index(index, &self.received, place),
                        Source::Repeated(places) => llrs.set(index, self.sum(simd, places)),
                    }
                }
            },
        );
    }

    #[inline(always)]
    fn sum<S: Simd>(&self, simd: S, places: &[usize]) -> [f32x16<S>; 4] {
        let mut sums = [f32x16::splat(simd, 0.0); 4];
        for &place in places {
            let ([a, b], [c, d]) =
                (self.received.floats(simd, place, 0), self.received.floats(simd, place, 32));
            sums = [sums[0] + a, sums[1] + b, sums[2] + c, sums[3] + d];
        }
        sums
    }
}
