//! When frames leave the list core.

use super::layout::Layout;
use super::schedule::Schedule;
use crate::hdl::plan::{Gatherer, Output, after};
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
    /// From a frame's first step.
    dropped: usize,
    has_winner: usize,
    trace: usize,
}

impl ListPace {
    pub fn new(core: &Fitted, layout: &Layout, schedule: &Schedule) -> Self {
        Self {
            input: Gatherer::new(core.code.frame_bits(), core.lanes, layout.word),
            output: Output::new(core.output_beats()),
            dropped: schedule.last_read + CYCLES_TO_READ,
            has_winner: schedule.end + CYCLES_TO_WINNER,
            trace: schedule.noted.len() + TRACE_REGISTERS,
        }
    }
}

impl Pace for ListPace {
    fn departures(&self, plans: &[Plan]) -> Vec<usize> {
        let (mut input, mut output) = (self.input, self.output.clone());
        let (mut drops, mut engine_free) = (Vec::new(), 0);
        for plan in plans {
            let stored = input.store(after(&drops, PLACES), &[]);
            let start = (stored + 1).max(engine_free).max(after(&output.taken, PLACES));
            engine_free = start + plan.busy;
            drops.push(start + self.dropped);
            output.take((start + self.has_winner).max(after(&output.taken, 1)) + self.trace);
        }
        output.departures(input.origin)
    }
}
