//! From the codewords of a batch to its channel LLRs.

use super::LANES;
use super::level::{Level, with_simd};
use super::llrs::Llrs;
use super::noise::STRIDE;
use super::sliced::SlicedCode;
use crate::channel::Medium;
use crate::code::Code;
use crate::random::FrameRng;

/// Encodes and matches bit-sliced messages.
#[derive(Default)]
pub(super) struct Encoder {
    codewords: Vec<u64>,
    matched: Vec<u64>,
}

impl Encoder {
    /// The bits that are sent, in the order of a batch's channel LLRs. Zeros fill the last stride.
    pub fn encode(&mut self, sliced: &SlicedCode, message: &[u64]) -> &[u64] {
        self.codewords.clear();
        self.codewords.extend_from_slice(message);
        sliced.encode(&mut self.codewords);
        let Some(matching) = sliced.code.matching() else { return &self.codewords };
        self.matched.clear();
        self.matched.extend(matching.select(&self.codewords));
        self.matched.resize(self.matched.len().next_multiple_of(STRIDE), 0);
        &self.matched
    }
}

/// Sends the frames one after the other, as any channel can. `rng_of` gives the random numbers of a lane.
pub(super) fn send_each(
    level: Level,
    code: &Code,
    medium: &dyn Medium,
    sent: &[u64],
    mut rng_of: impl FnMut(usize) -> FrameRng,
    llrs: &mut Llrs,
) {
    let mut frames = Vec::with_capacity(LANES * code.frame_bits());
    for lane in 0..LANES {
        let bit = |place| sent[Llrs::index_of(code, place)] >> lane & 1 == 1;
        frames.extend(medium.send(&(0..code.frame_bits()).map(bit).collect::<Vec<_>>(), &mut rng_of(lane)));
    }
    with_simd!(level, simd => llrs.fill(simd, code, &frames));
}
