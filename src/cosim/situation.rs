//! The situations that a regression must bring a decoder into.

use std::fmt;

use super::list::{ListSituation, crc_can_fail};
use super::nr::situation::NrSituation;
use super::queue::situation::QueueSituation;
use super::stimulus::Stimulus;
use crate::hdl::Fitted;
use crate::model::Outcome;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Situation {
    /// The paper's cases after the first round, 1 to 4.
    Case(usize),
    FailedAlone(usize),
    Rescued,
    NotRescued,
    NoDifference,
    FirstDifference(usize),
    SharingBroken,
    List(ListSituation),
    Nr(NrSituation),
    Queue(QueueSituation),
    Mode(usize),
    WordNotAllowed,
    WordGap,
    ClampedInput,
    Saturation,
    Ties,
    EarlyTlast,
    NoTlast,
    InputGap,
    OutputStall,
    BackPressure,
    ResetWhenIdle,
    ResetWhileReceiving,
    ResetWhileDecoding,
    ResetInSecondRound,
    ResetWhileDelivering,
    BeatOfferedInReset,
}

/// With more than two blocks, case 2 is a failure of any but the first, and case 3 one of the first.
fn case(blocks: usize, passed: u8) -> usize {
    match passed {
        0 => 4,
        _ if passed.count_ones() as usize == blocks => 1,
        _ if passed & 1 == 1 => 2,
        _ => 3,
    }
}

impl Situation {
    /// Those that a frame brings about by itself. Its case comes first.
    pub(super) fn of_frame(
        core: &Fitted,
        stimulus: &Stimulus,
        outcome: &Outcome,
        first_difference: Option<usize>,
    ) -> Vec<Self> {
        let (code, llrs, limit) = (&core.code, &stimulus.llrs, core.format.max_input().unsigned_abs());
        let (passed, all_pass) = (outcome.first.passed, outcome.last().failures(code) == 0);
        let retried = outcome.second.is_some();
        let found = [
            Some(Self::Case(case(code.blocks(), passed))),
            (outcome.first.failures(code) == 1).then_some(Self::FailedAlone(passed.trailing_ones() as usize)),
            retried.then_some(if all_pass { Self::Rescued } else { Self::NotRescued }),
            (retried && code.blocks() == 2 && !core.is_adaptive())
                .then(|| first_difference.map_or(Self::NoDifference, Self::FirstDifference)),
            (all_pass && !code.sharing_holds(&outcome.last().message)).then_some(Self::SharingBroken),
            llrs.iter().any(|llr| llr.unsigned_abs() > limit).then_some(Self::ClampedInput),
            llrs.iter().all(|llr| llr.unsigned_abs() >= limit).then_some(Self::Saturation),
            llrs.iter().all(|llr| llr.unsigned_abs() <= 1).then_some(Self::Ties),
            (llrs.len() < code.frame_bits()).then_some(Self::EarlyTlast),
            core.has_modes().then_some(Self::Mode(core.mode)),
            (!stimulus.has_tlast).then_some(Self::NoTlast),
        ];
        let of_list =
            if retried || !core.is_adaptive() { ListSituation::of_frame(core, llrs) } else { Vec::new() };
        found
            .into_iter()
            .flatten()
            .chain(of_list.into_iter().map(Self::List))
            .chain(NrSituation::of_frame(code, llrs).into_iter().map(Self::Nr))
            .collect()
    }

    /// Those that this core can be in.
    pub fn possible(core: &Fitted) -> Vec<Self> {
        let (code, timing) = (&core.code, core.timing());
        let of_links = NrSituation::possible(core);
        let blocks = if of_links.contains(&NrSituation::TwoBlocks) { 2 } else { code.blocks() };
        let mutual = code.mutual_positions();
        let can_fail = crc_can_fail(core);
        let retries = core.retries();
        let (shares, has_beats) = (retries && !mutual.is_empty(), core.input_beats() > 1);

        let mut all = vec![
            (Self::Case(1), true),
            (Self::Case(2), blocks > 1 && can_fail),
            (Self::Case(3), blocks > 1 && can_fail),
            (Self::Case(4), can_fail),
        ];
        all.extend((0..blocks).map(|block| (Self::FailedAlone(block), blocks > 1 && can_fail)));
        all.extend([
            (Self::Rescued, shares || core.is_adaptive()),
            (Self::NotRescued, retries || core.is_adaptive() && can_fail),
            (Self::NoDifference, retries && blocks == 2),
        ]);
        all.extend(mutual.iter().map(|&position| (Self::FirstDifference(position), retries && blocks == 2)));
        all.extend([
            (Self::SharingBroken, shares),
            (Self::ClampedInput, true),
            (Self::Saturation, true),
            (Self::Ties, true),
            (Self::EarlyTlast, has_beats),
            (Self::NoTlast, true),
            (Self::InputGap, true),
            (Self::OutputStall, true),
            (Self::BackPressure, true),
            (Self::ResetWhenIdle, true),
            (Self::ResetWhileReceiving, has_beats),
            (Self::ResetWhileDecoding, true),
            (Self::ResetInSecondRound, timing.worst_decode > timing.decode && !core.is_adaptive()),
            (Self::ResetWhileDelivering, true),
            (Self::BeatOfferedInReset, true),
        ]);
        all.extend(ListSituation::possible(core).into_iter().map(|situation| (Self::List(situation), true)));
        all.extend(
            QueueSituation::possible(core).into_iter().map(|situation| (Self::Queue(situation), true)),
        );
        all.extend(of_links.into_iter().map(|situation| (Self::Nr(situation), true)));
        all.extend((0..core.modes().len()).map(|mode| (Self::Mode(mode), true)));
        all.extend([Self::WordNotAllowed, Self::WordGap].map(|situation| (situation, core.takes_words())));
        all.into_iter().filter_map(|(situation, possible)| possible.then_some(situation)).collect()
    }
}

impl fmt::Display for Situation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&match self {
            Self::Case(number) => format!("CRC case {number}"),
            Self::FailedAlone(block) => format!("block {block} alone fails"),
            Self::FirstDifference(position) => format!("first difference at mutual bit {position}"),
            Self::List(situation) => situation.to_string(),
            Self::Nr(situation) => situation.to_string(),
            Self::Queue(situation) => situation.to_string(),
            Self::Mode(number) => format!("mode {number}"),
            Self::WordNotAllowed => "a word that is not allowed".into(),
            Self::WordGap => "the core waits for a word".into(),
            Self::Rescued => "second round succeeds".into(),
            Self::NotRescued => "second round fails".into(),
            Self::NoDifference => "second round with no mutual bit differing".into(),
            Self::SharingBroken => "CRCs pass but mutual bits disagree".into(),
            Self::ClampedInput => "input beyond the clamp".into(),
            Self::Saturation => "every LLR at full scale".into(),
            Self::Ties => "every LLR -1, 0 or 1".into(),
            Self::EarlyTlast => "early tlast".into(),
            Self::NoTlast => "absent tlast".into(),
            Self::InputGap => "gap in the input".into(),
            Self::OutputStall => "output stalled".into(),
            Self::BackPressure => "output stalled until the input stops".into(),
            Self::ResetWhenIdle => "reset when idle".into(),
            Self::ResetWhileReceiving => "reset while receiving".into(),
            Self::ResetWhileDecoding => "reset while decoding".into(),
            Self::ResetInSecondRound => "reset in a second round".into(),
            Self::ResetWhileDelivering => "reset while delivering".into(),
            Self::BeatOfferedInReset => "beat offered during reset".into(),
        })
    }
}
