//! The room that the frames in flight need, in the channel memory and among the results.

use super::interleave::Stages;
use super::schedule::Schedule;

/// From a frame's last step to its result: the bits are read, and the CRC's parities added up.
pub(super) const CYCLES_TO_RESULT: usize = 3;

/// The frames for which there are places. With frames in flight, both are powers of two from 2 on.
#[derive(Clone, Copy, Debug)]
pub(super) struct Places {
    pub channel: usize,
    pub results: usize,
}

impl Places {
    /// Enough to take a frame every `interval` cycles, of which either stream needs `stream_cycles`.
    pub fn new(stages: Stages, schedule: &Schedule, interval: usize, stream_cycles: usize) -> Self {
        if !stages.is_interleaved() {
            return Self { channel: 2, results: 1 };
        }
        // A frame may also wait a round for its slot, and the hand-overs take a few cycles.
        let held_for = |steps: usize| {
            let cycles = stream_cycles + stages.count * (steps + 1) + CYCLES_TO_RESULT;
            cycles.div_ceil(interval).next_power_of_two().max(2)
        };
        Self { channel: held_for(schedule.last_read + 1), results: held_for(schedule.steps.len()) }
    }

    /// Enough for the frames of each mode, and for short frames that wait behind a long one.
    pub fn shared(modes: &[Self], stages: Stages) -> Self {
        let most = |of: fn(&Self) -> usize| modes.iter().map(of).fold(0, usize::max);
        let spare = if modes.len() > 1 && stages.is_interleaved() { 2 } else { 1 };
        Self { channel: most(|mode| mode.channel), results: spare * most(|mode| mode.results) }
    }
}
