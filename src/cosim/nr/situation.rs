//! The kinds of code and of word that a regression must send.

use std::fmt;

use super::boundaries::{Boundary, Rule};
use super::repeats;
use crate::code::nr::Parameters;
use crate::code::{Code, NrLink, RateMatching};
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
    Boundary(Boundary),
    /// The repeated LLRs of every bit add up to this power of two.
    RepeatedSum(u32),
    /// The downlink takes four LLRs in a step. With this rate matching, so many are left over for a last one.
    PartialStep(RateMatching, usize),
    /// The same where a sub-block has only two bits, so that a step lies in two of them.
    PartialStepAt64(RateMatching),
    CutWithPartialStep,
}

impl NrSituation {
    /// Those that a frame of this code brings about.
    pub(in crate::cosim) fn of_frame(code: &Code, llrs: &[i8]) -> Vec<Self> {
        let Some(Parameters { sizes, .. }) = code.nr() else { return Vec::new() };
        let method = code.rate_matching();
        let all = [
            (Self::Link(link_number(sizes.link)), true),
            (Self::Length(code.n()), true),
            (Self::Repetition, method == Some(RateMatching::Repeat)),
            (Self::Puncturing, method == Some(RateMatching::Puncture)),
            (Self::Shortening, method == Some(RateMatching::Shorten)),
            (Self::PaddedPayload, sizes.payload < sizes.data_bits() && sizes.blocks() == 1),
            (Self::ParityChecks, !code.parity_positions().is_empty()),
            (Self::TwoBlocks, sizes.blocks() == 2),
            (Self::OddSizesInTwoBlocks, sizes.leading_zeros() > 0 && sizes.coded % 2 == 1),
        ];
        let kinds = all.into_iter().filter_map(|(situation, holds)| holds.then_some(situation));
        let sum = repeats::common_power(code, llrs).map(Self::RepeatedSum);
        let left_over = sizes.coded % 4;
        let step = method.filter(|_| sizes.link == NrLink::Dci && left_over > 0);
        let cut = (step.is_some() && llrs.len() < sizes.coded).then_some(Self::CutWithPartialStep);
        let step = step.map(|how| {
            if code.n() == 64 { Self::PartialStepAt64(how) } else { Self::PartialStep(how, left_over) }
        });
        kinds.chain(Boundary::at(sizes).map(Self::Boundary)).chain(sum).chain(step).chain(cut).collect()
    }

    /// Those that this core can be in. They follow from the standard and not from the frames that are
    /// sent, so a regression that loses one of them fails.
    pub(in crate::cosim) fn possible(core: &Core) -> Vec<Self> {
        let mut all: Vec<Self> = core.links().iter().flat_map(|&link| Self::of_link(link)).collect();
        if !all.is_empty() {
            all.extend(repeats::powers_beyond_the_clamp(core).map(Self::RepeatedSum));
        }
        all.sort_unstable();
        all.dedup();
        all
    }

    fn of_link(link: NrLink) -> Vec<Self> {
        let mut all = vec![Self::Link(link_number(link)), Self::Repetition, Self::Length(512)];
        let mut rules = Vec::new();
        if link != NrLink::Bch {
            all.extend([Self::Puncturing, Self::Shortening]);
            all.extend([64, 128, 256].map(Self::Length));
            rules.extend([Rule::Allowed, Rule::Length, Rule::Method, Rule::ThreeQuarters]);
        }
        if link == NrLink::Dci {
            all.extend([Self::PaddedPayload, Self::CutWithPartialStep]);
            for how in [RateMatching::Repeat, RateMatching::Puncture, RateMatching::Shorten] {
                all.extend((1..4).map(|left_over| Self::PartialStep(how, left_over)));
            }
            // No DCI that short has a rate low enough to be punctured.
            all.extend([RateMatching::Repeat, RateMatching::Shorten].map(Self::PartialStepAt64));
        }
        if link == NrLink::Uci {
            all.extend([Self::ParityChecks, Self::TwoBlocks, Self::OddSizesInTwoBlocks]);
            all.extend([32, 1024].map(Self::Length));
            rules.extend([Rule::Blocks, Rule::LightCheck]);
        }
        let sides = |rule| [false, true].map(|is_last| Self::Boundary(Boundary { rule, is_last }));
        all.extend(rules.into_iter().flat_map(sides));
        all
    }
}

fn participle(method: RateMatching) -> &'static str {
    match method {
        RateMatching::Repeat => "repeated",
        RateMatching::Puncture => "punctured",
        RateMatching::Shorten => "shortened",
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
            Self::Boundary(boundary) => boundary.to_string(),
            Self::RepeatedSum(power) => format!("repeated LLRs add up to {}", 1 << power),
            Self::PartialStep(how, left_over) => {
                format!("{} DCI with E = 4m + {left_over}", participle(*how))
            }
            Self::PartialStepAt64(how) => {
                format!("{} DCI with N = 64 and E no multiple of 4", participle(*how))
            }
            Self::CutWithPartialStep => "early tlast in DCI with E no multiple of 4".into(),
        })
    }
}
