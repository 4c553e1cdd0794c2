//! The kinds of frame that are sent into a core.

use crate::choice::choice;

choice! {
    /// What the frames hold.
    #[non_exhaustive]
    pub enum Pattern {
        /// Random payloads through the AWGN channel
        Noise = "noise",
        /// Random payloads without noise, at random magnitudes
        Clean = "clean",
        /// Every byte -128
        Minus128 = "minus-128",
        /// Every byte 0
        Zeros = "zeros",
        /// Only -1, 0 and 1
        Ties = "ties",
        /// Codewords at full scale or beyond, with some signs wrong
        Saturated = "saturated",
        /// Every magnitude equally likely, on the signs of a codeword with few or many wrong
        Uniform = "uniform",
        /// Frames in which a change of 1 in one LLR changes the result
        NearTies = "near-ties",
        /// Random bytes, in ranges of every size
        Bytes = "bytes",
        /// Noisy frames, half of them cut short by tlast
        EarlyTlast = "early-tlast",
        /// Noisy frames with tlast low throughout
        NoTlast = "no-tlast",
        /// Each set of blocks in turn fails its CRC
        CrcCases = "crc-cases",
        /// One block gets each mutual bit in turn wrong
        WrongMutual = "wrong-mutual",
        /// The frame that was sent is the second likeliest, so only a list finds it
        NearMiss = "near-miss",
        /// For --arch nr and modes: noisy frames, one in eight with a word that is not allowed
        IllegalWords = "illegal-words",
        /// For --arch nr: the words at which a rule for the sizes changes its outcome
        SizeBoundaries = "size-boundaries",
        /// For --arch nr: bits that are sent so often that their LLRs add up beyond the clamp
        Repeats = "repeats",
        /// Those up to wrong-mutual at random, without minus-128, zeros and near-ties
        Mixed = "mixed",
        /// For a list: the path that passes the CRCs has been far down the list
        LongShots = "long-shots",
        /// Every frame fails a CRC, unless a list finds another path
        Failures = "failures",
    }
}

impl Pattern {
    /// Whether only a core that takes a word with each frame has it.
    pub(crate) fn needs_words(self) -> bool {
        matches!(self, Self::IllegalWords | Self::SizeBoundaries | Self::Repeats)
    }
}
