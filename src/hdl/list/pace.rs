//! When frames leave the list core.

use super::layout::Layout;
use super::schedule::Schedule;
use crate::hdl::front::{Demand, Gatherer};
use crate::hdl::plan::{Output, after};
use crate::hdl::{Fitted, Pace, Plan};

/// The frames that the channel memory holds, and so does the history.
const PLACES: usize = 2;
/// From a step to its read of the channel: the program's two registers, and two of the engine.
const CYCLES_TO_READ: usize = 4;
/// From the step that ends a frame until the winner can be traced.
const CYCLES_TO_WINNER: usize = 9;
/// The trace takes these beside a cycle for each leaf.
const TRACE_REGISTERS: usize = 3;

pub(super) struct ListPace {
    input: Gatherer,
    output: Output,
    modes: Vec<Events>,
}

/// From a frame's first step.
struct Events {
    dropped: usize,
    has_winner: usize,
    trace: usize,
}

impl ListPace {
    pub fn new(core: &Fitted, layout: &Layout, schedules: &[Schedule]) -> Self {
        let events = |schedule: &Schedule| Events {
            dropped: schedule.last_read + CYCLES_TO_READ,
            has_winner: schedule.end + CYCLES_TO_WINNER,
            trace: schedule.noted.len() + TRACE_REGISTERS,
        };
        Self {
            input: layout.front(core).gatherer(),
            output: Output::new(core.each_mode().iter().map(Fitted::output_beats)),
            modes: schedules.iter().map(events).collect(),
        }
    }

    /// `interval` is that of the slowest mode.
    pub fn demand(&self, interval: usize) -> Demand {
        let dwell = self.modes.iter().map(|events| events.dropped + 1).fold(0, usize::max);
        Demand { interval, dwell, places: PLACES, barred: [0, 0] }
    }
}

impl Pace for ListPace {
    fn departures(&self, plans: &[Plan]) -> Vec<usize> {
        let (mut input, mut output) = (self.input.for_frames(plans), self.output.clone());
        let (mut drops, mut engine_free) = (Vec::new(), 0);
        for plan in plans {
            let Events { dropped, has_winner, trace } = self.modes[plan.mode];
            let stored = input.store(after(&drops, PLACES), &[]);
            let start = (stored + 1).max(engine_free).max(after(&output.taken, PLACES));
            engine_free = start + plan.busy;
            drops.push(start + dropped);
            output.take(plan, (start + has_winner).max(after(&output.taken, 1)) + trace);
        }
        output.departures(input.origin)
    }
}
