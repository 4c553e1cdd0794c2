//! The cycle model of an adaptive core, and the sizes and bounds that follow from it.

use super::options::{first_stage, second_stage};
use crate::hdl::fast::{self, FastPace};
use crate::hdl::list::{self, ListPace, ListRun};
use crate::hdl::two_stages::QUEUE;
use crate::hdl::{Fitted, Pace, Plan, Timing, front};

/// From a verdict until the list is offered the frame's mode, and its first beat.
const CYCLES_TO_MODE: usize = 3;
const CYCLES_TO_LIST: usize = 5;
/// From a beat of each stage to the output.
const CYCLES_FROM_FIRST: usize = 3;
const CYCLES_FROM_SECOND: usize = 2;
/// The list takes in no fewer LLRs a cycle, if its beats have them.
const NARROWEST_WORD: usize = 4;

/// What becomes of frames that the first stage fails on.
pub(crate) struct Queue {
    /// The frames that can be between their verdict and their last beat out, on their way through the list.
    pub room: usize,
    pub skips: bool,
    first: FastPace,
    second: ListPace,
    /// No more frames are ever in the first stage, and no more wait there for their first step.
    held: usize,
    unstarted: usize,
    slots: usize,
    modes: Vec<Mode>,
}

struct Mode {
    first: Timing,
    second: Timing,
    beats: usize,
    /// The cycles that the list spends on a frame outside its engine.
    around: usize,
}

/// One frame's way through the core, in cycles from the first beat or word.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Passage {
    /// These two are of its last beats.
    pub arrived: usize,
    pub left: usize,
    #[cfg(test)]
    pub judged: usize,
    pub is_skipped: bool,
}

/// All that follows the first stage.
struct Back<'a> {
    queue: &'a Queue,
    second: ListRun<'a>,
    /// When each frame of the list has left, and when the last of any has.
    listed: Vec<usize>,
    left: usize,
}

impl Back<'_> {
    /// From this cycle on, a verdict finds room.
    fn has_room(&self) -> usize {
        let oldest = self.listed.len().checked_sub(self.queue.room);
        oldest.map_or(0, |frame| self.listed[frame] + Queue::CYCLES_TO_ROOM)
    }

    /// Returns the cycle of the frame's last beat out.
    fn pass(&mut self, plan: &Plan, verdict: usize, is_listed: bool) -> usize {
        let beats = if plan.is_refused { 1 } else { self.queue.modes[plan.mode].beats };
        self.left = (self.left + beats).max(verdict + beats - 1 + CYCLES_FROM_FIRST);
        if is_listed {
            let offered = verdict + if self.queue.modes.len() > 1 { CYCLES_TO_MODE } else { CYCLES_TO_LIST };
            self.left = self.left.max(self.second.offer(plan, offered) + CYCLES_FROM_SECOND);
            self.listed.push(self.left);
        }
        self.left
    }
}

impl Queue {
    /// From the last beat out of a frame of the list, until a verdict can take its room.
    pub const CYCLES_TO_ROOM: usize = 2;

    /// `None` unless the core is adaptive.
    pub fn of(core: &Fitted) -> Option<Self> {
        core.is_adaptive().then(|| Self::new(core))
    }

    pub(super) fn new(core: &Fitted) -> Self {
        let (first, second) = (first_stage(core), second_stage(core));
        let (pace, timings) = fast::pace(&first);
        let mode = |(first, core): (Timing, Fitted)| {
            let second = core.timing();
            let input = core.code.widest_bits() / core.lanes.min(NARROWEST_WORD);
            Mode { first, second, beats: core.output_beats(), around: input + second.latency - second.decode }
        };
        let modes: Vec<Mode> = timings.into_iter().zip(second.each_mode()).map(mode).collect();
        // One more can be in the input's register.
        let in_front = 1 + front::most_frames(&first);
        let slots = list::slots_of(&second);
        Self {
            room: QUEUE.of(core) + slots,
            skips: core.skips(),
            held: modes[0].first.capacity + in_front,
            unstarted: pace.most_waiting() + in_front,
            first: pace,
            second: list::pace(&second),
            slots,
            modes,
        }
    }

    /// Of frames that come back to back, into an output that is always ready.
    pub fn passages<'a>(&'a self, plans: &'a [Plan]) -> impl Iterator<Item = Passage> + 'a {
        let (mut first, mut back) = (self.first.run(plans), self.back());
        plans.iter().map(move |plan| {
            let mut verdict = first.offer(plan);
            let is_full = plan.has_second_round && verdict < back.has_room();
            if is_full && !self.skips {
                verdict = first.hold_until(back.has_room());
            }
            let is_skipped = is_full && self.skips;
            let left = back.pass(plan, verdict, plan.has_second_round && !is_skipped);
            Passage {
                arrived: first.arrived() - first.origin(),
                left: left - first.origin(),
                #[cfg(test)]
                judged: verdict - first.origin(),
                is_skipped,
            }
        })
    }

    fn back(&self) -> Back<'_> {
        Back { queue: self, second: self.second.run(), listed: Vec::new(), left: 0 }
    }

    pub(super) fn timing(&self, mode: usize) -> Timing {
        let first = self.modes[mode].first;
        let [good, failed] = [false, true].map(|fails| self.departures(&[Self::plan(mode, fails)])[0]);
        let results = self.result_places() / self.most(|mode| mode.beats);
        Timing {
            worst_decode: first.decode + failed - good,
            latency: first.latency + CYCLES_FROM_FIRST,
            capacity: first.capacity + if self.skips { results } else { results.min(self.room) },
            ..first
        }
    }

    /// All that this model needs to know of a frame.
    pub fn plan(mode: usize, fails: bool) -> Plan {
        Plan { mode, has_second_round: fails, ..Plan::default() }
    }

    fn most(&self, of: impl Fn(&Mode) -> usize) -> usize {
        self.modes.iter().map(of).fold(0, usize::max)
    }

    /// No later than this after a first verdict has the last of so many failed frames left, if they all wait already.
    fn backlog(&self, frames: usize) -> usize {
        let of_mode = |mode: usize| {
            let (mut back, mut verdict) = (self.back(), 0);
            for _ in 0..frames {
                verdict = back.has_room().max(verdict);
                back.pass(&Self::plan(mode, true), verdict, true);
                verdict += self.modes[mode].beats + 1;
            }
            back.left
        };
        // A frame may just miss its turn in the engine, and one mode may be slow in another part than the next.
        let slack = self.slots + if self.modes.len() > 1 { self.most(|mode| mode.around) } else { 0 };
        (0..self.modes.len()).map(of_mode).fold(0, usize::max) + frames * slack
    }

    /// The beats of the first stage that can wait. While the output is ready, so many never do.
    pub fn result_places(&self) -> usize {
        let longest_wait = self.backlog(self.room) + CYCLES_FROM_FIRST;
        let arriving = self.most(|mode| longest_wait.div_ceil(mode.first.interval) * mode.beats);
        (arriving + self.held * self.most(|mode| mode.beats) + 1).next_power_of_two() - 1
    }

    /// The frames of the first stage for which the store has places.
    pub fn store_places(&self) -> usize {
        (self.held + 2).next_power_of_two()
    }

    /// The core never holds more frames.
    pub fn most_frames(&self) -> usize {
        let fewest_beats = self.modes.iter().map(|mode| mode.beats).min().unwrap_or(1);
        self.held + (self.result_places() + CYCLES_FROM_FIRST).div_ceil(fewest_beats)
    }

    /// From a frame's last beat in to its last beat out, whatever the frames, if the output is ready.
    pub fn worst_latency(&self) -> usize {
        let first =
            self.most(|mode| mode.first.latency) + self.unstarted * self.most(|mode| mode.first.interval);
        // Good frames that wait behind a failed one keep the next failed one, and so its room, a little longer.
        let waits = || self.backlog(self.room + self.held) + self.result_places();
        first + if self.skips { self.backlog(self.room) } else { waits() }
    }

    /// The cycles between frames of a mode in the first stage.
    pub fn first_interval(&self, mode: usize) -> usize {
        self.modes[mode].first.interval
    }

    /// The mean cycles between frames of a mode that all fail, if none is skipped.
    pub fn list_interval(&self, mode: usize) -> usize {
        let (mut back, rounds) = (self.back(), 4 * self.room);
        let left: Vec<usize> =
            (0..=2 * rounds).map(|_| back.pass(&Self::plan(mode, true), back.has_room(), true)).collect();
        (left[2 * rounds] - left[rounds]).div_ceil(rounds).max(self.modes[mode].second.interval)
    }
}

impl Pace for Queue {
    fn departures(&self, plans: &[Plan]) -> Vec<usize> {
        self.passages(plans).map(|passage| passage.left).collect()
    }
}
