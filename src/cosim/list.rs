//! The situations that only a list core has, and a frame that leads to one of them.

use std::fmt;

use crate::code::{FixedPoint, Role};
use crate::golden::Golden;
use crate::hdl::Fitted;
use crate::model::list_core::ListCore;
use crate::model::{CoreSearch, MetricLimits, llrs_of_bytes};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum ListSituation {
    WinnerNotBest,
    NoPathPasses,
    TiedMetrics,
    SaturatedMetric,
}

/// How a list core searches, and where its metrics saturate.
fn list_of(core: &Fitted) -> Option<(CoreSearch, MetricLimits)> {
    let settings = core.decoder_settings().ok()?;
    settings.algorithm.core_search().zip(settings.metric_limits())
}

pub(super) fn model(core: &Fitted) -> Option<ListCore<FixedPoint>> {
    list_of(core).map(|(search, limits)| ListCore::new(core.format, search, Some(limits)))
}

pub(super) fn list_size(core: &Fitted) -> Option<usize> {
    list_of(core).map(|(search, _)| search.list)
}

/// Whether a regression can count on a failed CRC. In a list, some path all but always passes a short one.
pub(super) fn crc_can_fail(core: &Fitted) -> bool {
    1_u64 << core.code.crc().width() >= list_size(core).map_or(2, |list| 2 * list as u64)
}

impl ListSituation {
    /// Those that the bytes of a frame bring about. Missing bytes count as 0.
    pub(super) fn of_frame(core: &Fitted, bytes: &[i8]) -> Vec<Self> {
        let Some(model) = model(core) else { return Vec::new() };
        let (code, llrs) = (&core.code, llrs_of_bytes(&core.code, core.format, bytes));
        let choice = model.decode(code, &llrs);
        let found = [
            (choice.place > 0).then_some(Self::WinnerNotBest),
            (choice.round.failures(code) > 0).then_some(Self::NoPathPasses),
            choice.events.tie.then_some(Self::TiedMetrics),
            choice.events.saturation.then_some(Self::SaturatedMetric),
        ];
        found.into_iter().flatten().collect()
    }

    /// Those that a regression must reach. Some codes are too short for a tie and some metrics too wide
    /// to saturate, so these two are required if the frames of all 0 and of all -128 bring them about.
    pub(super) fn possible(core: &Fitted) -> Vec<Self> {
        if list_of(core).is_none() {
            return Vec::new();
        }
        let reaches = |byte: i8, situation| {
            let bytes = vec![byte; core.code.frame_bits()];
            let is_listed = || Golden::new(core).is_ok_and(|golden| golden.decode(&bytes).1.second.is_some());
            (!core.is_adaptive() || is_listed()) && Self::of_frame(core, &bytes).contains(&situation)
        };
        let all = [
            (Self::WinnerNotBest, core.code.crc().width() > 0),
            (Self::NoPathPasses, crc_can_fail(core)),
            (Self::TiedMetrics, reaches(0, Self::TiedMetrics)),
            (Self::SaturatedMetric, reaches(i8::MIN, Self::SaturatedMetric)),
        ];
        all.into_iter().filter_map(|(situation, possible)| possible.then_some(situation)).collect()
    }
}

/// LLRs that make `message` the second likeliest. The likeliest has its first information bit wrong:
/// the coded bits on which the two differ are erased, but for one that leans the wrong way.
pub(super) fn near_miss(core: &Fitted, message: &[bool]) -> Vec<i8> {
    let (code, mut wrong) = (&core.code, message.to_vec());
    let first = code.info_positions()[0];
    let blocks = if code.roles()[first] == Role::Mutual { code.blocks() } else { 1 };
    (0..blocks).for_each(|block| wrong[block * code.n() + first] ^= true);

    let mut lean = 1;
    let llr = |(right, wrong): (bool, bool)| {
        let magnitude = if right == wrong { core.format.max_input() } else { std::mem::take(&mut lean) };
        if wrong { -magnitude } else { magnitude }
    };
    code.codeword(message).into_iter().zip(code.codeword(&wrong)).map(llr).collect()
}

impl fmt::Display for ListSituation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::WinnerNotBest => "the winner is not the best metric",
            Self::NoPathPasses => "no path passes every CRC",
            Self::TiedMetrics => "a tie decides which path stays",
            Self::SaturatedMetric => "a path stays with a saturated metric",
        })
    }
}
