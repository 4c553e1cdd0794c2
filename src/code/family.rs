//! What depends on the rules that chose a code: its options, its name and its channel's symbols.

use super::{Code, CodeOptions, Family, FixedPoint, FormatOptions, NrLink, nr};
use crate::error::Result;

impl Code {
    /// The channel of 5G NR that this code is for, if it is one of those.
    pub fn nr_link(&self) -> Option<NrLink> {
        self.nr().map(|parameters| parameters.sizes.link)
    }

    pub(crate) fn nr(&self) -> Option<nr::Parameters> {
        match self.family {
            Family::Pcm { .. } => None,
            Family::Nr(parameters) => Some(parameters),
        }
    }

    /// Whether it is a code of PCM whose frame has the length that `--coded` gave.
    pub(crate) fn has_own_length(&self) -> bool {
        self.family == Family::Pcm { has_own_length: true }
    }

    /// The LLR scale that suits true LLRs of this code, at the word lengths of `format`.
    pub(crate) fn suited_scale(&self, format: FixedPoint) -> f64 {
        format.default_scale(self.has_own_length().then(|| [self.k(), self.n(), self.sent_bits()]))
    }

    /// The number format that the commands give this code. `None` takes the default of `--llr-bits` or `--internal-bits`.
    pub fn default_format(&self, llr_bits: Option<u32>, internal_bits: Option<u32>) -> Result<FixedPoint> {
        FormatOptions { llr_bits, internal_bits, llr_scale: None }.build_for(&self.options())
    }

    /// The coded bits in a symbol of the modulation that the family's error rates are quoted for, if it has one.
    pub(crate) fn symbol_bits(&self) -> Option<usize> {
        match self.family {
            Family::Pcm { .. } => None,
            Family::Nr(_) => Some(2),
        }
    }

    /// Its sizes in a few letters, ready for a decoder's name to follow in a legend.
    pub(crate) fn label(&self) -> String {
        match self.family {
            Family::Pcm { has_own_length: false } => format!("({}, {})", self.n(), self.k()),
            Family::Pcm { has_own_length: true } => {
                format!("A={}, E={},", self.payload_bits(), self.frame_bits())
            }
            Family::Nr(nr::Parameters { sizes, .. }) => {
                format!("{}, A={}, E={},", sizes.link, sizes.payload, sizes.coded)
            }
        }
    }

    /// What a sentence calls it.
    pub(crate) fn mention(&self) -> String {
        match self.family {
            Family::Pcm { .. } => "this code".to_owned(),
            Family::Nr(nr::Parameters { sizes, .. }) => {
                format!("{} with A = {} and E = {}", sizes.link, sizes.payload, sizes.coded)
            }
        }
    }

    /// The options that give exactly this code, whatever the constructions of a later release do.
    pub(crate) fn options(&self) -> CodeOptions {
        if let Family::Nr(nr::Parameters { sizes, rnti }) = self.family {
            let (nr, payload, coded) = (Some(sizes.link), Some(sizes.payload), Some(sizes.coded));
            let rnti = (sizes.link == NrLink::Dci).then_some(rnti);
            return CodeOptions { nr, payload, coded, rnti, ..CodeOptions::default() };
        }
        CodeOptions {
            n: Some(self.n()),
            k: Some(self.k()),
            mutual: Some(self.mutual.len()),
            blocks: Some(self.blocks),
            sharing: self.sharing,
            crc: Some(self.crc),
            crc_init: Some(self.crc_init),
            construction: self.origin.construction,
            design_snr: self.origin.design_snr,
            bit_order: Some(self.bit_order),
            systematic: self.systematic,
            reliability: self.origin.construction.is_none().then(|| self.origin.reliability.clone()),
            info_set: Some(self.info.clone()),
            mutual_set: Some(self.mutual.clone()),
            payload: self.has_own_length().then(|| self.payload_bits()),
            coded: self.has_own_length().then(|| self.frame_bits()),
            matching: self.rate_matching(),
            sent: self.has_own_length().then(|| self.sent_indices()),
            ..CodeOptions::default()
        }
    }
}
