//! Rate matching: from the blocks' codewords to the bits that are sent, and back for their LLRs.

use crate::choice::choice;

choice! {
    /// How a block of N bits is made to send fewer or more.
    #[derive(PartialOrd, Ord)]
    #[non_exhaustive]
    pub enum RateMatching {
        /// Leave out the first bits of the codeword, which the decoder then does not know
        Puncture = "puncture",
        /// Leave out its last bits, which the code makes 0
        Shorten = "shorten",
        /// Send the last bits once more, ahead of the block
        Repeat = "repeat",
    }
}

impl RateMatching {
    /// 5G's rule, for `k` information bits in a block of `n` that sends `sent`. `None` if that is all of them, once.
    pub(crate) fn suited(n: usize, k: usize, sent: usize) -> Option<Self> {
        match sent {
            _ if sent == n => None,
            _ if sent > n => Some(Self::Repeat),
            _ if 16 * k <= 7 * sent => Some(Self::Puncture),
            _ => Some(Self::Shorten),
        }
    }

    /// What reports call it.
    pub(crate) fn noun(method: Option<Self>) -> &'static str {
        match method {
            None => "none",
            Some(Self::Puncture) => "puncturing",
            Some(Self::Shorten) => "shortening",
            Some(Self::Repeat) => "repetition",
        }
    }
}

/// Codeword bits are in natural order, and are counted over the blocks, end to end.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Matching {
    /// `None` if the bits are only put in another order.
    pub method: Option<RateMatching>,
    /// The codeword bit of each bit that is sent. A zero that only fills the frame has none.
    pub sources: Vec<Option<usize>>,
    /// What a decoder knows of each codeword bit beforehand: an LLR of 0, or an infinite one if it is shortened.
    pub priors: Vec<f32>,
    /// Whether a recovered LLR may be as large as one inside the decoder, and not only as one of the channel.
    pub has_headroom: bool,
}

impl Matching {
    /// Each of the `blocks` of `n` bits sends those in `sent`, in that order.
    pub fn new(method: Option<RateMatching>, n: usize, blocks: usize, sent: &[usize]) -> Self {
        let of_block = |block: usize| sent.iter().map(move |&bit| Some(block * n + bit));
        let mut priors = vec![if method == Some(RateMatching::Shorten) { f32::INFINITY } else { 0.0 }; n];
        sent.iter().for_each(|&bit| priors[bit] = 0.0);
        let sources = (0..blocks).flat_map(of_block).collect();
        Self { method, sources, priors: priors.repeat(blocks), has_headroom: false }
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

    /// How often each bit of a block of `n` is sent. A shortened one is known, so it counts as infinitely often.
    pub fn gains(&self, n: usize) -> Vec<f64> {
        self.recover(std::iter::repeat(1.0)).into_iter().take(n).map(f64::from).collect()
    }
}

/// The positions that can carry no information, in a block whose bits have these [`Matching::gains`]. Puncturing leaves
/// nothing to decide them by, or they would change a shortened bit.
pub(super) fn barred_positions(gains: &[f64]) -> Vec<bool> {
    let mut is_erased: Vec<bool> = gains.iter().map(|&gain| gain == 0.0).collect();
    let mut is_pinned: Vec<bool> = gains.iter().map(|gain| gain.is_infinite()).collect();
    for half in (0..gains.len().ilog2()).rev().map(|level| 1 << level) {
        for (low, high) in (0..gains.len()).filter(|low| low & half == 0).map(|low| (low, low + half)) {
            (is_erased[low], is_erased[high]) =
                (is_erased[low] | is_erased[high], is_erased[low] & is_erased[high]);
            is_pinned[high] |= is_pinned[low];
        }
    }
    is_erased.into_iter().zip(is_pinned).map(|(erased, pinned)| erased || pinned).collect()
}

/// Puncturing the start of a block of `n` to `sent` bits weakens this many of the first positions so much
/// that a ranking made for the whole block is wrong about them (TS 38.212, 5.4.1.1).
pub(super) fn weakened_positions(n: usize, sent: usize) -> usize {
    if 4 * sent >= 3 * n { (3 * n - 2 * sent).div_ceil(4) } else { (9 * n - 4 * sent).div_ceil(16) }
}
