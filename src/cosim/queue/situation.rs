//! The situations that only an adaptive core has.

use std::fmt;

use crate::hdl::Fitted;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum QueueSituation {
    GoodFrameWaits,
    Full,
    RunOfFailures,
    Skipped,
    ResetInBothStages,
}

impl QueueSituation {
    /// Those that a regression must reach. A list that keeps pace with the first stage fills up only behind a stalled output.
    pub(in crate::cosim) fn possible(core: &Fitted) -> Vec<Self> {
        let all =
            [Self::GoodFrameWaits, Self::Full, Self::RunOfFailures, Self::ResetInBothStages].into_iter();
        let all = all.chain(core.skips().then_some(Self::Skipped));
        all.filter(|_| core.is_adaptive()).collect()
    }
}

impl fmt::Display for QueueSituation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::GoodFrameWaits => "a good frame waits behind a failed one",
            Self::Full => "the queue is full",
            Self::RunOfFailures => "twice as many frames fail in a row as the queue holds",
            Self::Skipped => "a failed frame is skipped",
            Self::ResetInBothStages => "reset with frames in both stages",
        })
    }
}
