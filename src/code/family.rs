//! What depends on the rules that chose a code: its options, its name and its channel's symbols.

use super::{Code, CodeOptions, Family, NrLink, nr};

impl Code {
    /// The channel of 5G NR that this code is for, if it is one of those.
    pub fn nr_link(&self) -> Option<NrLink> {
        self.nr().map(|parameters| parameters.sizes.link)
    }

    pub(crate) fn nr(&self) -> Option<nr::Parameters> {
        match self.family {
            Family::Pcm => None,
            Family::Nr(parameters) => Some(parameters),
        }
    }

    /// The coded bits in a symbol of the modulation that the family's error rates are quoted for, if it has one.
    pub(crate) fn symbol_bits(&self) -> Option<usize> {
        match self.family {
            Family::Pcm => None,
            Family::Nr(_) => Some(2),
        }
    }

    /// Its sizes in a few letters, ready for a decoder's name to follow in a legend.
    pub(crate) fn label(&self) -> String {
        match self.family {
            Family::Pcm => format!("({}, {})", self.n(), self.k()),
            Family::Nr(nr::Parameters { sizes, .. }) => {
                format!("{}, A={}, E={},", sizes.link, sizes.payload, sizes.coded)
            }
        }
    }

    /// What a sentence calls it.
    pub(crate) fn mention(&self) -> String {
        match self.family {
            Family::Pcm => "this code".to_owned(),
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
            ..CodeOptions::default()
        }
    }
}
