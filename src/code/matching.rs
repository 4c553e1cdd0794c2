//! Rate matching: from the blocks' codewords to the bits that are sent, and back for their LLRs.

use crate::choice::choice;

choice! {
    /// What makes the bits that a block sends fewer or more than N.
    pub(crate) enum Method {
        /// Each bit is sent once
        None = "none",
        /// Some bits are sent again
        Repetition = "repetition",
        /// Some bits are not sent, and are unknown
        Puncturing = "puncturing",
        /// Some bits are not sent, and are 0
        Shortening = "shortening",
    }
}

/// Codeword bits are in natural order, and are counted over the blocks, end to end.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Matching {
    pub method: Method,
    /// The codeword bit of each bit that is sent. A zero that only fills the frame has none.
    pub sources: Vec<Option<usize>>,
    /// What a decoder knows of each codeword bit beforehand: an LLR of 0, or an infinite one if it is shortened.
    pub priors: Vec<f32>,
}

impl Matching {
    /// Each of the `blocks` of `n` bits sends those in `sent`, in that order. Zeros fill the frame to `coded` bits.
    pub fn new(method: Method, n: usize, blocks: usize, sent: &[usize], coded: usize) -> Self {
        let of_block = |block: usize| sent.iter().map(move |&bit| Some(block * n + bit));
        let mut sources: Vec<Option<usize>> = (0..blocks).flat_map(of_block).collect();
        sources.resize(coded, None);

        let mut priors = vec![if method == Method::Shortening { f32::INFINITY } else { 0.0 }; n];
        sent.iter().for_each(|&bit| priors[bit] = 0.0);
        Self { method, sources, priors: priors.repeat(blocks) }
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
