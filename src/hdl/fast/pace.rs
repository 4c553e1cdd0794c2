//! When frames leave the fast core.

use super::layout::Layout;
use super::places::{CYCLES_TO_RESULT, Places};
use super::schedule::Schedule;
use crate::hdl::front::{Demand, Front, Gatherer};
use crate::hdl::plan::{Output, after};
use crate::hdl::{Fitted, Pace, Plan};

pub(in crate::hdl) struct FastPace {
    input: Gatherer,
    output: Output,
    places: Places,
    slots: usize,
    /// The first steps of a frame, which can run beside the last of the frame before.
    head: usize,
    /// The steps of each mode, and its last that reads the channel.
    modes: Vec<(usize, usize)>,
}

/// One stream on its way through the core.
pub(in crate::hdl) struct FastRun<'a> {
    pace: &'a FastPace,
    input: Gatherer,
    output: Output,
    /// Of each frame.
    starts: Vec<usize>,
    drops: Vec<usize>,
    /// Of the last frame in each slot.
    ends: Vec<usize>,
}

impl FastPace {
    pub(super) fn new(core: &Fitted, layout: &Layout, schedules: &[Schedule], places: Places) -> Self {
        Self {
            input: Front::new(core, layout.word).gatherer(),
            output: Output::new(core.each_mode().iter().map(Fitted::output_beats)),
            places,
            slots: layout.stages.count,
            head: schedules[0].head,
            modes: schedules.iter().map(|schedule| (schedule.steps.len(), schedule.last_read)).collect(),
        }
    }

    pub fn run(&self, plans: &[Plan]) -> FastRun<'_> {
        let (input, output) = (self.input.for_frames(plans), self.output.clone());
        FastRun {
            pace: self,
            input,
            output,
            starts: Vec::new(),
            drops: Vec::new(),
            ends: vec![0; self.slots],
        }
    }

    /// While the output is ready, a stored frame waits no longer than for so many frames. Those in flight may all have just begun.
    pub fn most_waiting(&self) -> usize {
        self.places.channel + self.slots - 1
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

impl FastRun<'_> {
    /// Takes the next frame. Returns the cycle in which its first beat is on offer.
    pub fn offer(&mut self, plan: &Plan) -> usize {
        let Self { pace, input, output, starts, drops, ends } = self;
        let FastPace { places, slots, head, ref modes, .. } = **pace;
        // Frames that can overtake each other first mark their place as read.
        let marking = usize::from(modes.len() > 1 && slots > 1);
        let (steps, last_read) = modes[plan.mode];
        let stored = input.store(after(drops, places.channel), &[]);
        let mut start = (stored + 1).max(after(starts, 1));
        if slots > 1 {
            start = start.max(after(&output.taken, places.results));
        }
        while !pace.is_open(ends[start % slots], start) {
            start += 1;
        }
        let offered = if slots > 1 {
            let earliest = output.taken.last().map_or(0, |taken| taken + CYCLES_TO_RESULT);
            earliest.max(start + slots * steps + CYCLES_TO_RESULT)
        } else {
            // A single frame in flight waits after its head for the result before it to be taken.
            start = output.taken.last().map_or(start, |&taken| taken.max(start + head) - head);
            start + steps
        };
        ends[start % slots] = start + slots * steps;
        starts.push(start);
        drops.push((start + slots * last_read + marking).max(after(drops, 1)));
        output.take(plan, offered);
        output.first_beat()
    }

    /// The sink takes that beat only in this later cycle, which is returned.
    pub fn hold_until(&mut self, cycle: usize) -> usize {
        self.output.stall(cycle - self.output.first_beat());
        cycle
    }

    /// The cycle that took that frame's last beat in.
    pub fn arrived(&self) -> usize {
        self.input.arrived(self.starts.len() - 1)
    }

    /// The cycle that took the first beat or word.
    pub fn origin(&self) -> usize {
        self.input.origin
    }
}

impl Pace for FastPace {
    fn departures(&self, plans: &[Plan]) -> Vec<usize> {
        let mut run = self.run(plans);
        for plan in plans {
            run.offer(plan);
        }
        run.output.departures(run.origin())
    }
}
