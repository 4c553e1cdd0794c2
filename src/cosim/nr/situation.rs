//! The kinds of code and of word that a regression must send.

use std::fmt;

use super::words::corner_word;
use crate::code::Code;
use crate::code::nr::Method;
use crate::hdl::Core;
use crate::hdl::nr::link_number;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum NrSituation {
    Link(u16),
    Length(usize),
    Repetition,
    Puncturing,
    Shortening,
    PaddedPayload,
    ParityChecks,
    TwoBlocks,
    OddSizesInTwoBlocks,
    WordNotAllowed,
    WordGap,
}

impl NrSituation {
    /// Those that a frame of this code brings about.
    pub(in crate::cosim) fn of_code(code: &Code) -> Vec<Self> {
        let Some(chain) = code.nr() else { return Vec::new() };
        let (sizes, method) = (chain.sizes, chain.matching.method);
        let all = [
            (Self::Link(link_number(sizes.link)), true),
            (Self::Length(code.n()), true),
            (Self::Repetition, method == Method::Repetition),
            (Self::Puncturing, method == Method::Puncturing),
            (Self::Shortening, method == Method::Shortening),
            (Self::PaddedPayload, sizes.payload < sizes.data_bits() && sizes.blocks() == 1),
            (Self::ParityChecks, !chain.parity.is_empty()),
            (Self::TwoBlocks, sizes.blocks() == 2),
            (Self::OddSizesInTwoBlocks, sizes.leading_zeros() > 0 && sizes.coded % 2 == 1),
        ];
        all.into_iter().filter_map(|(situation, holds)| holds.then_some(situation)).collect()
    }

    /// Those that this core can be in.
    pub(in crate::cosim) fn possible(core: &Core) -> Vec<Self> {
        let corners = (0..).map_while(|index| corner_word(&core.links, index));
        let mut all: Vec<Self> = corners.flat_map(|(_, code)| Self::of_code(&code)).collect();
        if core.takes_words() {
            all.extend([Self::WordNotAllowed, Self::WordGap]);
        }
        all.sort_unstable();
        all.dedup();
        all
    }
}

impl fmt::Display for NrSituation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&match self {
            Self::Link(number) => format!("link {number}"),
            Self::Length(n) => format!("N = {n}"),
            Self::Repetition => "repetition".into(),
            Self::Puncturing => "puncturing".into(),
            Self::Shortening => "shortening".into(),
            Self::PaddedPayload => "a payload padded to 12 bits".into(),
            Self::ParityChecks => "parity-check bits".into(),
            Self::TwoBlocks => "two code blocks".into(),
            Self::OddSizesInTwoBlocks => "two code blocks with A and E odd".into(),
            Self::WordNotAllowed => "a word that is not allowed".into(),
            Self::WordGap => "the core waits for a word".into(),
        })
    }
}
