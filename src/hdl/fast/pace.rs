//! When frames leave the fast core.

use super::layout::Layout;
use super::places::{CYCLES_TO_RESULT, Places};
use super::schedule::Schedule;
use crate::hdl::front::{Demand, Front, Gatherer};
use crate::hdl::plan::{Output, after};
use crate::hdl::{Fitted, Pace, Plan};

pub(super) struct FastPace {
    input: Gatherer,
    output: Output,
    places: Places,
    slots: usize,
    /// The first steps of a frame, which can run beside the last of the frame before.
    head: usize,
    /// The steps of each mode, and its last that reads the channel.
    modes: Vec<(usize, usize)>,
}

impl FastPace {
    pub fn new(core: &Fitted, layout: &Layout, schedules: &[Schedule], places: Places) -> Self {
        Self {
            input: Front::new(core, layout.word).gatherer(),
            output: Output::new(core.each_mode().iter().map(Fitted::output_beats)),
            places,
            slots: layout.stages.count,
            head: schedules[0].head,
            modes: schedules.iter().map(|schedule| (schedule.steps.len(), schedule.last_read)).collect(),
        }
    }

    /// Whether a frame can start in this cycle, in a slot whose last frame ends at `end`. It can just as
    /// that frame's last steps begin, and again once it has ended.
    fn is_open(&self, end: usize, cycle: usize) -> bool {
        cycle + self.slots * self.head == end || cycle >= end
    }

    /// `interval` is that of the slowest mode.
    pub fn demand(&self, interval: usize) -> Demand {
        // A frame that just misses the last steps of the one before waits for them, and then for its slot.
        let (waits, late) = if self.slots > 1 { (self.head + 2, self.head + 1) } else { (self.head, 0) };
        let dwell =
            self.modes.iter().map(|(_, last_read)| self.slots * (waits + last_read) + 2).fold(0, usize::max);
        Demand { interval: interval + late, dwell, places: self.places.channel, barred: [0, 0] }
    }
}

impl Pace for FastPace {
    fn departures(&self, plans: &[Plan]) -> Vec<usize> {
        let (mut input, mut output) = (self.input.for_frames(plans), self.output.clone());
        let (mut starts, mut drops, mut ends) = (Vec::new(), Vec::new(), vec![0; self.slots]);
        // Frames that can overtake each other first mark their place as read.
        let marking = usize::from(self.modes.len() > 1 && self.slots > 1);
        for plan in plans {
            let (steps, last_read) = self.modes[plan.mode];
            let stored = input.store(after(&drops, self.places.channel), &[]);
            let mut start = (stored + 1).max(after(&starts, 1));
            if self.slots > 1 {
                start = start.max(after(&output.taken, self.places.results));
            }
            while !self.is_open(ends[start % self.slots], start) {
                start += 1;
            }
            let offered = if self.slots > 1 {
                let earliest = output.taken.last().map_or(0, |taken| taken + CYCLES_TO_RESULT);
                earliest.max(start + self.slots * steps + CYCLES_TO_RESULT)
            } else {
                // A single frame in flight waits after its head for the result before it to be taken.
                start = output.taken.last().map_or(start, |&taken| taken.max(start + self.head) - self.head);
                start + steps
            };
            ends[start % self.slots] = start + self.slots * steps;
            starts.push(start);
            drops.push((start + self.slots * last_read + marking).max(after(&drops, 1)));
            output.take(plan, offered);
        }
        output.departures(input.origin)
    }
}
