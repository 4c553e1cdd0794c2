//! The code itself: which bit goes where, how it is encoded, and the fixed-point format of its LLRs.

pub(crate) mod build;
mod construction;
pub(crate) mod crc;
mod encoder;
mod family;
mod fixed_point;
pub(crate) mod gaussian;
mod matching;
pub(crate) mod nr;
mod nr_sequence;
mod options;
pub(crate) mod parity;
pub(crate) mod pruning;
pub(crate) mod shapes;
pub(crate) mod slot;
mod variants;

use std::ops::Range;

pub use construction::Construction;
pub use crc::Crc;
pub(crate) use encoder::polar_transform;
pub use fixed_point::FixedPoint;
pub(crate) use fixed_point::FormatOptions;
pub(crate) use matching::Matching;
pub use matching::RateMatching;
pub use nr::NrLink;
pub use options::CodeOptions;

use crate::choice::choice;

choice! {
    /// How the blocks of a frame share their mutual bits. With two blocks both are the same code.
    #[non_exhaustive]
    pub enum Sharing {
        /// The last block carries the xor of the other blocks' mutual bits
        Xor = "xor",
        /// Every block carries the first block's mutual bits
        Direct = "direct",
    }
}

choice! {
    /// The order in which the coded bits of a block are sent.
    #[non_exhaustive]
    pub enum BitOrder {
        /// With the bit-reversal permutation, as in the paper
        Reversed = "reversed",
        /// Without it, as in 5G, AFF3CT and Sionna
        Natural = "natural",
    }
}

impl BitOrder {
    /// Maps an index of `u F^(kron n)` to its place in a transmitted block of `n` bits, and back.
    fn index(self, index: usize, n: usize) -> usize {
        match self {
            Self::Natural => index,
            Self::Reversed => index.reverse_bits() >> (usize::BITS - n.ilog2()),
        }
    }
}

/// What a position of a block carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Frozen,
    /// A data bit that no other block shares.
    Own,
    Mutual,
    Crc,
    /// A sum of earlier information bits. Only list decoders are given a code with these.
    Parity,
}

/// Where the sets of a code came from.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Origin {
    /// `None` if the user gave the reliability order.
    pub construction: Option<Construction>,
    /// Es/N0 in dB, if the ranking depends on one.
    pub design_snr: Option<f64>,
    /// All positions, least reliable first.
    pub reliability: Vec<usize>,
    /// False if the user gave sets that the ranking would not have chosen.
    pub sets_follow_ranking: bool,
}

impl Origin {
    /// The ranking in words, with the design SNR that was used.
    pub fn ranking(&self) -> String {
        match (self.construction, self.design_snr) {
            (Some(construction), Some(snr)) => format!("{construction} at Es/N0 {snr} dB"),
            (Some(construction), None) => construction.to_string(),
            (None, _) => "a given reliability order".to_owned(),
        }
    }
}

/// The rules that chose a code. They matter to options and messages, and not to a decoder.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Family {
    /// PCM, of which a plain polar code is the case of one block.
    Pcm {
        /// Whether `--coded` gave the length of its frame, even if that needs no matching.
        has_own_length: bool,
    },
    Nr(nr::Parameters),
}

/// A checked polar code with memory, or one of 5G NR. Make one with [`CodeOptions::build`].
#[derive(Clone, Debug, PartialEq)]
pub struct Code {
    blocks: usize,
    /// `None` if each block is a code of its own, which no other can help.
    sharing: Option<Sharing>,
    crc: Crc,
    crc_init: u32,
    bit_order: BitOrder,
    systematic: bool,
    roles: Vec<Role>,
    info: Vec<usize>,
    /// The same positions in the order that the CRC reads them, its own last.
    in_crc_order: Vec<usize>,
    mutual: Vec<usize>,
    parity: Vec<usize>,
    /// Of the data bits that the blocks own, those that carry payload. The others are 0.
    payload: Range<usize>,
    origin: Origin,
    /// `None` if the codewords are sent as they are.
    matching: Option<Matching>,
    family: Family,
}

impl Code {
    /// Coded bits per block, before any rate matching.
    pub fn n(&self) -> usize {
        self.roles.len()
    }

    /// Information bits per block, CRC included.
    pub fn k(&self) -> usize {
        self.info.len()
    }

    /// Blocks per frame.
    pub fn blocks(&self) -> usize {
        self.blocks
    }

    /// Coded bits per frame, as they are sent.
    pub fn frame_bits(&self) -> usize {
        self.matching().map_or(self.message_bits(), |matching| matching.sources.len())
    }

    /// The positions of all blocks: the bits of a frame before any matching.
    pub(crate) fn message_bits(&self) -> usize {
        self.blocks * self.n()
    }

    /// The larger of the two.
    pub(crate) fn widest_bits(&self) -> usize {
        self.frame_bits().max(self.message_bits())
    }

    /// Payload bits per frame.
    pub fn payload_bits(&self) -> usize {
        self.payload.len()
    }

    /// Payload bits per coded bit, the rate that Eb/N0 refers to.
    pub fn rate(&self) -> f64 {
        self.payload_bits() as f64 / self.frame_bits() as f64
    }

    /// The information positions, ascending.
    pub fn info_positions(&self) -> &[usize] {
        &self.info
    }

    /// The mutual positions, ascending.
    pub fn mutual_positions(&self) -> &[usize] {
        &self.mutual
    }

    /// The positions of the CRC, highest power first.
    pub fn crc_positions(&self) -> &[usize] {
        &self.in_crc_order[self.k() - self.crc.width()..]
    }

    /// The positions of 5G's parity-check bits, ascending. They are not among the information positions.
    pub fn parity_positions(&self) -> &[usize] {
        &self.parity
    }

    pub(crate) fn matching(&self) -> Option<&Matching> {
        self.matching.as_ref()
    }

    /// How a block is made to send fewer or more than N bits, if it does.
    pub fn rate_matching(&self) -> Option<RateMatching> {
        self.matching()?.method
    }

    pub(crate) fn is_shortened(&self) -> bool {
        self.rate_matching() == Some(RateMatching::Shorten)
    }

    /// For each bit that a block sends, in the order sent, its index among the N bits that it would send unmatched.
    pub fn sent_indices(&self) -> Vec<usize> {
        let Some(matching) = self.matching() else { return (0..self.n()).collect() };
        let of_first_block = matching.sources[..self.sent_bits()].iter().flatten();
        of_first_block.map(|&bit| self.transmitted_index(bit)).collect()
    }

    /// The bits that each block sends.
    pub(crate) fn sent_bits(&self) -> usize {
        self.frame_bits() / self.blocks
    }

    /// Whether its blocks send the bits that `--coded` chooses, and not a user's own pattern.
    pub(crate) fn has_usual_pattern(&self) -> bool {
        self.sent_indices()
            == slot::usual_places(self.rate_matching(), self.n(), self.sent_bits(), self.bit_order)
    }

    /// [`Self::sent_indices`], with N more for each earlier pass through the block, so that they rise.
    pub(crate) fn places_in_passes(&self) -> Vec<usize> {
        let (indices, mut passed) = (self.sent_indices(), 0);
        let place = |(at, &index): (usize, &usize)| {
            passed += if at > 0 && index <= indices[at - 1] { self.n() } else { 0 };
            passed + index
        };
        indices.iter().enumerate().map(place).collect()
    }

    /// See [`Matching::gains`].
    pub(crate) fn gains(&self) -> Vec<f64> {
        self.matching().map_or_else(|| vec![1.0; self.n()], |matching| matching.gains(self.n()))
    }

    /// The information positions that the CRC covers, in the order that it reads them.
    pub(crate) fn data_positions(&self) -> &[usize] {
        &self.in_crc_order[..self.k() - self.crc.width()]
    }

    pub(crate) fn roles(&self) -> &[Role] {
        &self.roles
    }

    pub(crate) fn sharing(&self) -> Sharing {
        self.sharing.unwrap_or(Sharing::Xor)
    }

    /// Whether the blocks make one code, so that a decoder may take them together or retry one.
    pub(crate) fn is_coupled(&self) -> bool {
        self.sharing.is_some()
    }

    /// The blocks that make one code.
    pub(crate) fn coupled_blocks(&self) -> usize {
        if self.is_coupled() { self.blocks } else { 1 }
    }

    pub(crate) fn crc(&self) -> Crc {
        self.crc
    }

    pub(crate) fn crc_init(&self) -> u32 {
        self.crc_init
    }

    pub(crate) fn bit_order(&self) -> BitOrder {
        self.bit_order
    }

    pub(crate) fn is_systematic(&self) -> bool {
        self.systematic
    }

    pub(crate) fn origin(&self) -> &Origin {
        &self.origin
    }

    /// Whether the payload fills this block's mutual positions.
    pub(crate) fn owns_mutual_bits(&self, block: usize) -> bool {
        block == 0 || (self.sharing() == Sharing::Xor && block + 1 < self.blocks)
    }

    /// The block and position of each payload bit, in order.
    pub(crate) fn payload_places(&self) -> impl Iterator<Item = (usize, usize)> {
        let places = (0..self.blocks).flat_map(move |block| {
            let owns = self.owns_mutual_bits(block);
            let positions =
                self.data_positions().iter().filter(move |&&i| owns || self.roles[i] == Role::Own);
            positions.map(move |&position| (block, position))
        });
        places.skip(self.payload.start).take(self.payload.len())
    }

    /// The index of each payload bit among the blocks' positions, laid end to end.
    pub(crate) fn payload_indices(&self) -> Vec<usize> {
        self.payload_places().map(|(block, position)| block * self.n() + position).collect()
    }

    /// Maps an index of `u F^(kron n)` to its place in the transmitted block, and back.
    pub(crate) fn transmitted_index(&self, index: usize) -> usize {
        self.bit_order.index(index, self.n())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::typeset::hex_mask;

    #[test]
    fn the_default_code_is_the_papers() {
        let code = CodeOptions::default().build().unwrap();
        assert_eq!(
            hex_mask(256, code.info_positions()),
            "fffffffffffffff8fffffee8fee0c000fffefee0fc808000e880800080000000"
        );
        assert_eq!(
            code.mutual_positions(),
            [
                31, 47, 55, 59, 79, 90, 92, 101, 102, 105, 106, 108, 113, 142, 149, 150, 153, 154, 163, 165,
                176, 196, 200, 208
            ]
        );
        assert_eq!(code.crc_positions(), (244..256).collect::<Vec<_>>());
        assert_eq!(code.payload_bits(), 232);
        assert_eq!(code.options().build().unwrap(), code);
    }
}
