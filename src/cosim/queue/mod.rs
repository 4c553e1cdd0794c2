//! Follows an adaptive core's queue from its ports, so that every skip is known beforehand, under any pauses.

pub(super) mod situation;

use std::collections::VecDeque;

use self::situation::QueueSituation;
use super::frame::Frame;
use crate::hdl::Queue;

/// From a frame's last beat in until `busy` counts it, and from a verdict to its `done`.
const CYCLES_TO_BUSY: usize = 2;
const CYCLES_TO_DONE: usize = 1;

#[derive(Clone, Copy, Debug)]
pub(super) struct QueueRules {
    pub room: usize,
    pub skips: bool,
}

pub(super) struct QueueWatch {
    rules: QueueRules,
    /// When the last beat came, of each frame that has no verdict yet.
    unjudged: VecDeque<usize>,
    /// The frames that have gone to the list, and when those of them that are out have left.
    listed: usize,
    departures: Vec<usize>,
    failures_in_a_row: usize,
    /// Of each frame that has its verdict.
    is_skipped: Vec<bool>,
}

impl QueueWatch {
    pub fn new(rules: QueueRules) -> Self {
        let (unjudged, departures) = Default::default();
        Self { rules, unjudged, listed: 0, departures, failures_in_a_row: 0, is_skipped: Vec::new() }
    }

    pub fn frame_arrives(&mut self, cycle: usize) {
        self.unjudged.push_back(cycle);
    }

    /// `frame` is as it has left.
    pub fn frame_leaves(&mut self, frame: &Frame, cycle: usize) {
        self.departures.extend(frame.second_round.then_some(cycle));
    }

    /// The frames that have room in this cycle, which is not before the last verdict.
    fn listed(&self, cycle: usize) -> usize {
        self.listed - self.departures.partition_point(|left| left + Queue::CYCLES_TO_ROOM <= cycle)
    }

    /// What `busy` must be.
    pub fn is_busy(&self, cycle: usize) -> bool {
        self.unjudged.front().is_some_and(|arrival| arrival + CYCLES_TO_BUSY <= cycle)
            || self.listed(cycle) > 0
    }

    /// `done` is high for this frame. Returns the cycles since its last beat, and what that brings about.
    pub fn judge(&mut self, frame: &Frame, cycle: usize) -> Result<(usize, Vec<QueueSituation>), String> {
        let arrival = self.unjudged.pop_front().ok_or("done is high, but no frame awaits its verdict")?;
        let (QueueRules { room, skips }, fails) = (self.rules, frame.second_round);
        let listed = self.listed(cycle - CYCLES_TO_DONE);
        let is_skipped = fails && listed == room;
        if is_skipped && !skips {
            return Err(format!(
                "a failed frame has its verdict while {room} others are on their way through the list"
            ));
        }
        self.is_skipped.push(is_skipped);
        self.listed += usize::from(fails && !is_skipped);
        self.failures_in_a_row = if fails { self.failures_in_a_row + 1 } else { 0 };
        let found = [
            (!fails && listed > 0).then_some(QueueSituation::GoodFrameWaits),
            (fails && listed + 1 == room).then_some(QueueSituation::Full),
            (self.failures_in_a_row > 2 * room).then_some(QueueSituation::RunOfFailures),
            is_skipped.then_some(QueueSituation::Skipped),
        ];
        Ok((cycle - arrival, found.into_iter().flatten().collect()))
    }

    /// Frame number `index` as it must come out.
    pub fn outcome<'a>(&self, index: usize, frame: &'a Frame) -> &'a Frame {
        frame.if_skipped.as_deref().filter(|_| self.is_skipped.get(index) == Some(&true)).unwrap_or(frame)
    }

    pub fn has_frames_in_both_stages(&self) -> bool {
        !self.unjudged.is_empty() && self.listed > self.departures.len()
    }
}
