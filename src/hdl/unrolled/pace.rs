//! When frames leave the unrolled core.

use crate::hdl::plan::after;
use crate::hdl::{Pace, Plan};

pub(super) struct UnrolledPace {
    pub input_beats: usize,
    pub output_beats: usize,
    /// The frames that may be in the pipeline or the queue at once.
    pub places: usize,
    /// From a frame's start until it enters the pipeline.
    pub recovery_cycles: usize,
}

impl Pace for UnrolledPace {
    fn departures(&self, plans: &[Plan]) -> Vec<usize> {
        // A frame of one beat reserves its place as it is taken, which is a cycle before it starts.
        let reserves_early = usize::from(self.input_beats == 1);
        let (mut start, mut left, mut reads) = (0, 0, Vec::new());
        let depart = |plan: &Plan| {
            start = (start + self.input_beats).max(after(&reads, self.places) + reserves_early);
            let read = (start + self.recovery_cycles + plan.busy).max(left);
            reads.push(read);
            left = read + self.output_beats;
            left
        };
        plans.iter().map(depart).collect()
    }
}
