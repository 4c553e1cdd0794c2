//! The standard's choice of the E bits that a block of N sends (5.4.1).

use super::interleavers;
use super::sizes::{NrLink, Sizes};
use crate::code::{Matching, Method};

impl Sizes {
    pub fn method(self) -> Method {
        match (self.n(), self.block_coded()) {
            (n, e) if e == n => Method::None,
            (n, e) if e > n => Method::Repetition,
            (_, e) if 16 * self.k() <= 7 * e => Method::Puncturing,
            _ => Method::Shortening,
        }
    }

    /// Of the interleaved bits, puncturing drops the first, shortening drops the last, and repetition starts again.
    pub(super) fn matching(self) -> Matching {
        let (n, e, method) = (self.n(), self.block_coded(), self.method());
        let skipped = if method == Method::Puncturing { n - e } else { 0 };
        let mut sent: Vec<usize> =
            interleavers::sub_block(n).into_iter().cycle().skip(skipped).take(e).collect();
        if self.link == NrLink::Uci {
            sent = interleavers::channel(e).map(|bit| sent[bit]).collect();
        }
        Matching::new(method, n, self.blocks(), &sent, self.coded)
    }

    /// Whether each position of a block is frozen however reliable it is (5.4.1.1).
    pub(super) fn barred_positions(self, matching: &Matching) -> Vec<bool> {
        let (n, e) = (self.n(), self.block_coded());
        let mut is_barred = vec![true; n];
        matching.sources[..e].iter().flatten().for_each(|&bit| is_barred[bit] = false);
        if matching.method == Method::Puncturing {
            let weakened =
                if 4 * e >= 3 * n { (3 * n - 2 * e).div_ceil(4) } else { (9 * n - 4 * e).div_ceil(16) };
            is_barred[..weakened].fill(true);
        }
        is_barred
    }
}
