//! The configuration word, which chooses the code of one frame.

use std::fmt;

use crate::code::Code;
use crate::code::nr::{self, NrLink};
use crate::error::{Result, invalid};

/// The fields of `s_axis_config_tdata`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Word {
    pub payload: u16,
    pub coded: u16,
    pub rnti: u16,
    /// With the reserved bits above it.
    pub link: u16,
}

/// The number of a link in a word.
pub(crate) fn link_number(link: NrLink) -> u16 {
    match link {
        NrLink::Bch => 0,
        NrLink::Dci => 1,
        NrLink::Uci => 2,
    }
}

impl Word {
    /// `None` for a code that is not one of 5G.
    pub fn of(code: &Code) -> Option<Self> {
        let nr::Parameters { sizes, rnti } = code.nr()?;
        Some(Self {
            payload: sizes.payload as u16,
            coded: sizes.coded as u16,
            rnti,
            link: link_number(sizes.link),
        })
    }

    pub fn bits(self) -> u64 {
        [self.link, self.rnti, self.coded, self.payload]
            .iter()
            .fold(0, |bits, &field| bits << 16 | u64::from(field))
    }

    pub fn from_bits(bits: u64) -> Self {
        let [payload, coded, rnti, link] = [0, 16, 32, 48].map(|lowest| (bits >> lowest) as u16);
        Self { payload, coded, rnti, link }
    }

    /// The code that a core with these links decodes for this word, or why it does not allow the word.
    pub fn checked_code(self, links: &[NrLink]) -> Result<Code> {
        let link = *links.iter().find(|&&link| link_number(link) == self.link).ok_or_else(|| {
            invalid!(
                "bits 63:48 of the word are {}, which is not the number of a link of this core",
                self.link
            )
        })?;
        let rnti = if link == NrLink::Dci { self.rnti } else { 0 };
        nr::build(link, Some(self.payload.into()), Some(self.coded.into()), rnti)
    }

    pub fn code(self, links: &[NrLink]) -> Option<Code> {
        self.checked_code(links).ok()
    }

    /// The beats of its frame, whether or not the word is allowed.
    pub fn beats(self, lanes: usize) -> usize {
        usize::from(self.coded).div_ceil(lanes).max(1)
    }
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "link {}, A = {}, E = {}, RNTI {:#06x}", self.link, self.payload, self.coded, self.rnti)
    }
}
