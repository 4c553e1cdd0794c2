//! When frames leave the list core.

use super::layout::Layout;
use super::schedule::Schedule;
use crate::hdl::front::{Demand, Front, Gatherer};
use crate::hdl::plan::{Output, after};
use crate::hdl::{Fitted, Pace, Plan, Timing};

/// From a step to its read of the channel: the program's two registers.
const CYCLES_TO_READ: usize = 2;
/// From the step that ends a frame until its winner can be traced, without the engine.
const CYCLES_TO_WINNER: usize = 6;
/// The trace takes these beside a cycle for each leaf.
const TRACE_REGISTERS: usize = 3;
/// A long code's output takes these beside a cycle for each bit and for each beat.
const LONG_OUTPUT_REGISTERS: usize = 3;
/// The input takes these before the first step.
const INPUT_REGISTERS: usize = 2;

pub(in crate::hdl) struct ListPace {
    input: Gatherer,
    output: Output,
    slots: usize,
    channel_places: usize,
    history_places: usize,
    is_long: bool,
    modes: Vec<Events>,
}

/// One stream on its way through the core.
pub(in crate::hdl) struct ListRun<'a> {
    pace: &'a ListPace,
    input: Gatherer,
    output: Output,
    /// Of each frame.
    starts: Vec<usize>,
    drops: Vec<usize>,
    /// When each slot is free.
    turns: Vec<usize>,
}

/// In cycles.
struct Events {
    /// These three count from a frame's first step.
    dropped: usize,
    has_winner: usize,
    turn_is_free: usize,
    trace: usize,
    /// From the end of the trace to the last beat.
    send: usize,
}

impl ListPace {
    pub(super) fn new(core: &Fitted, layout: &Layout, schedules: &[Schedule]) -> Self {
        let (modes, slots) = (core.each_mode(), layout.shape.slots);
        let events = |(mode, schedule): (&Fitted, &Schedule)| Events {
            dropped: slots * schedule.last_read + CYCLES_TO_READ,
            has_winner: slots * schedule.end + layout.engine_latency() + CYCLES_TO_WINNER,
            turn_is_free: slots * schedule.steps.len(),
            trace: schedule.noted.len() + TRACE_REGISTERS,
            send: mode.output_beats()
                + if layout.is_long { LONG_OUTPUT_REGISTERS + mode.code.payload_bits() } else { 0 },
        };
        Self {
            input: layout.front(core).gatherer(),
            output: Output::new(modes.iter().map(Fitted::output_beats)),
            slots,
            channel_places: layout.channel_places(),
            history_places: layout.history_places(),
            is_long: layout.is_long,
            modes: modes.iter().zip(schedules).map(events).collect(),
        }
    }

    pub fn run(&self) -> ListRun<'_> {
        let (input, output) = (self.input.clone(), self.output.clone());
        ListRun {
            pace: self,
            input,
            output,
            starts: Vec::new(),
            drops: Vec::new(),
            turns: vec![0; self.slots],
        }
    }

    pub fn timing(&self, mode: usize, front: &Front) -> Timing {
        let Events { dropped, has_winner, turn_is_free, trace, send } = self.modes[mode];
        let (input, decode) = (front.interval(0), turn_is_free + 1 - self.slots);
        // A place in the channel memory is filled, waits for a turn and is read.
        let channel = (input + self.slots + dropped).div_ceil(self.channel_places);
        // So is one in the history, until its frame has been traced.
        let history = (self.slots + has_winner + trace).div_ceil(self.history_places).max(trace + 1);
        let output = 1 + send + if self.is_long { trace } else { 0 };
        Timing {
            decode,
            worst_decode: decode,
            latency: INPUT_REGISTERS + front.added_latency() + has_winner + trace + send,
            interval: (turn_is_free / self.slots).max(input).max(channel).max(history).max(output),
            // A short code has one more in its output register.
            capacity: self.channel_places + self.history_places + usize::from(!self.is_long),
        }
    }

    /// `interval` is that of the slowest mode.
    pub fn demand(&self, interval: usize) -> Demand {
        let dwell = self.modes.iter().map(|events| events.dropped + self.slots).fold(0, usize::max);
        // A frame may just miss its turn.
        Demand {
            interval: interval + usize::from(self.slots > 1),
            dwell,
            places: self.channel_places,
            barred: [0, 0],
        }
    }
}

impl ListRun<'_> {
    /// Takes a frame whose first beat or word is on offer from this cycle on. Returns the cycle of its last beat out.
    pub fn offer(&mut self, plan: &Plan, offered: usize) -> usize {
        let Self { pace, input, output, starts, drops, turns } = self;
        let Events { dropped, has_winner, turn_is_free, trace, send } = pace.modes[plan.mode];
        input.offer(plan.mode, offered);
        let stored = input.store(after(drops, pace.channel_places), &[]);
        let mut start = (stored + 1).max(after(starts, 1)).max(after(&output.taken, pace.history_places));
        while start < turns[start % pace.slots] {
            start += 1;
        }
        turns[start % pace.slots] = start + turn_is_free;
        starts.push(start);
        drops.push(start + dropped);
        let traced = (start + has_winner).max(after(&output.taken, 1)) + trace;
        match (pace.is_long, plan.is_refused) {
            (false, _) => output.take(plan, traced),
            (true, false) => output.send(traced + send),
            (true, true) => output.send(traced + LONG_OUTPUT_REGISTERS + 2),
        }
        output.last_beat()
    }
}

impl Pace for ListPace {
    fn departures(&self, plans: &[Plan]) -> Vec<usize> {
        let mut run = self.run();
        plans.iter().map(|plan| run.offer(plan, 0) - self.input.origin).collect()
    }
}
