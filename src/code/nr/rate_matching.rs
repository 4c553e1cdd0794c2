//! The standard's choice of the E bits that a block of N sends (5.4.1).

use super::interleavers;
use super::sizes::{NrLink, Sizes};
use crate::code::matching::weakened_positions;
use crate::code::{Matching, RateMatching};

impl Sizes {
    pub fn method(self) -> Option<RateMatching> {
        RateMatching::suited(self.n(), self.k(), self.block_coded())
    }

    /// Of the interleaved bits, puncturing drops the first, shortening drops the last, and repetition starts again.
    pub(super) fn matching(self) -> Matching {
        let (n, e, method) = (self.n(), self.block_coded(), self.method());
        let skipped = if method == Some(RateMatching::Puncture) { n - e } else { 0 };
        let mut sent: Vec<usize> =
            interleavers::sub_block(n).into_iter().cycle().skip(skipped).take(e).collect();
        if self.link == NrLink::Uci {
            sent = interleavers::channel(e).map(|bit| sent[bit]).collect();
        }
        let mut matching = Matching { has_headroom: true, ..Matching::new(method, n, self.blocks(), &sent) };
        // Two blocks leave one bit of an odd E over.
        matching.sources.resize(self.coded, None);
        matching
    }

    /// Whether each position of a block is frozen however reliable it is (5.4.1.1).
    pub(super) fn barred_positions(self, matching: &Matching) -> Vec<bool> {
        let (n, e) = (self.n(), self.block_coded());
        let mut is_barred = vec![true; n];
        matching.sources[..e].iter().flatten().for_each(|&bit| is_barred[bit] = false);
        if matching.method == Some(RateMatching::Puncture) {
            is_barred[..weakened_positions(n, e)].fill(true);
        }
        is_barred
    }
}
