//! From codewords of N bits to the E bits that are sent (5.4.1), and back for their LLRs.

use super::interleavers;
use super::sizes::{NrLink, Sizes};
use crate::choice::choice;

choice! {
    pub(crate) enum Method {
        /// E is N
        None = "none",
        /// The first bits are sent again
        Repetition = "repetition",
        /// The first bits are not sent, and are unknown
        Puncturing = "puncturing",
        /// The last bits are not sent, and are 0
        Shortening = "shortening",
    }
}

impl Method {
    pub fn of(sizes: Sizes) -> Self {
        match (sizes.n(), sizes.block_coded()) {
            (n, e) if e == n => Self::None,
            (n, e) if e > n => Self::Repetition,
            (_, e) if 16 * sizes.k() <= 7 * e => Self::Puncturing,
            _ => Self::Shortening,
        }
    }
}

/// Codeword bits are counted over the blocks, end to end.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct RateMatching {
    pub method: Method,
    /// The codeword bit of each bit that is sent. The zero that ends two blocks with an odd E has none.
    pub sources: Vec<Option<usize>>,
    /// What a decoder knows of each codeword bit beforehand: an LLR of 0, or an infinite one if it is shortened.
    pub priors: Vec<f32>,
}

impl RateMatching {
    pub(super) fn new(sizes: Sizes) -> Self {
        let (n, e) = (sizes.n(), sizes.block_coded());
        let method = Method::of(sizes);
        let buffer = interleavers::sub_block(n);
        let skipped = if method == Method::Puncturing { n - e } else { 0 };
        let mut sent: Vec<usize> = buffer.iter().copied().cycle().skip(skipped).take(e).collect();
        if sizes.link == NrLink::Uci {
            sent = interleavers::channel(e).map(|bit| sent[bit]).collect();
        }
        let of_block = |block: usize| sent.iter().map(move |&bit| Some(block * n + bit));
        let mut sources: Vec<Option<usize>> = (0..sizes.blocks()).flat_map(of_block).collect();
        sources.resize(sizes.coded, None);

        let mut priors = vec![0.0; n];
        if method == Method::Shortening {
            buffer[e..].iter().for_each(|&bit| priors[bit] = f32::INFINITY);
        }
        Self { method, sources, priors: priors.repeat(sizes.blocks()) }
    }

    /// Whether each position of a block is frozen however reliable it is (5.4.1.1).
    pub(super) fn barred_positions(&self, sizes: Sizes) -> Vec<bool> {
        let (n, e) = (sizes.n(), sizes.block_coded());
        let mut is_barred = vec![true; n];
        self.sources[..e].iter().flatten().for_each(|&bit| is_barred[bit] = false);
        if self.method == Method::Puncturing {
            let weakened =
                if 4 * e >= 3 * n { (3 * n - 2 * e).div_ceil(4) } else { (9 * n - 4 * e).div_ceil(16) };
            is_barred[..weakened].fill(true);
        }
        is_barred
    }

    /// The bits that are sent, from the codewords as bits or as bit-sliced words.
    pub fn select<T: Copy + Default>(&self, codewords: &[T]) -> impl Iterator<Item = T> {
        self.sources.iter().map(|source| source.map_or_else(T::default, |bit| codewords[bit]))
    }

    /// The LLR of each codeword bit. Those of a repeated bit add up, in the order that they were sent.
    pub fn recover(&self, received: impl Iterator<Item = f32>) -> Vec<f32> {
        let mut sums = self.priors.clone();
        for (source, llr) in self.sources.iter().zip(received) {
            source.iter().for_each(|&bit| sums[bit] += llr);
        }
        sums
    }
}
