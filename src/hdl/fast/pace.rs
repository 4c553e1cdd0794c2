//! When frames leave the fast core.

use super::layout::Layout;
use super::places::{CYCLES_TO_RESULT, Places};
use super::schedule::Schedule;
use crate::hdl::plan::{Gatherer, Output, after};
use crate::hdl::{Fitted, Pace, Plan};

pub(super) struct FastPace {
    input: Gatherer,
    output: Output,
    places: Places,
    slots: usize,
    steps: usize,
    /// The first steps of a frame, which can run beside the last of the frame before.
    head: usize,
    last_read: usize,
}

impl FastPace {
    pub fn new(core: &Fitted, layout: &Layout, schedule: &Schedule, places: Places) -> Self {
        Self {
            input: Gatherer::new(core.code.frame_bits(), core.lanes, layout.word),
            output: Output::new(core.output_beats()),
            places,
            slots: layout.stages.count,
            steps: schedule.steps.len(),
            head: schedule.head,
            last_read: schedule.last_read,
        }
    }

    /// Whether a frame can start in this cycle, in a slot whose last frame started at `before`. It can just as
    /// that frame's last steps begin, and again once it has ended.
    fn is_open(&self, before: Option<usize>, cycle: usize) -> bool {
        let after_steps = |steps: usize| before.map_or(0, |start| start + self.slots * steps);
        cycle == after_steps(self.steps - self.head) || cycle >= after_steps(self.steps)
    }
}

impl Pace for FastPace {
    fn departures(&self, plans: &[Plan]) -> Vec<usize> {
        let (mut input, mut output) = (self.input, self.output.clone());
        let (mut starts, mut drops, mut in_slot) = (Vec::new(), Vec::new(), vec![None; self.slots]);
        for _ in plans {
            let stored = input.store(after(&drops, self.places.channel), &[]);
            let mut start = (stored + 1).max(after(&starts, 1));
            if self.slots > 1 {
                start = start.max(after(&output.taken, self.places.results));
            }
            while !self.is_open(in_slot[start % self.slots], start) {
                start += 1;
            }
            let offered = if self.slots > 1 {
                let earliest = output.taken.last().map_or(0, |taken| taken + CYCLES_TO_RESULT);
                earliest.max(start + self.slots * self.steps + CYCLES_TO_RESULT)
            } else {
                // A single frame in flight waits after its head for the result before it to be taken.
                start = output.taken.last().map_or(start, |&taken| taken.max(start + self.head) - self.head);
                start + self.steps
            };
            in_slot[start % self.slots] = Some(start);
            starts.push(start);
            drops.push(start + self.slots * self.last_read);
            output.take(offered);
        }
        output.departures(input.origin)
    }
}
