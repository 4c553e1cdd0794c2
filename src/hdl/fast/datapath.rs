//! The finished values for the top module's templates.

use askama::Template;

use super::bits::Bits;
use super::down::Down;
use super::interleave::Stages;
use super::layout::{LEAF, Layout, MAX_FORWARDED, is_pass};
use super::places::Places;
use super::program::Column;
use super::schedule::Schedule;
use crate::hdl::{Fitted, Timing};

/// The partial sums of one size of node.
struct Level {
    size: usize,
    /// A free right child of this size is cut off somewhere.
    is_cut: bool,
}

impl Level {
    fn is_forwarded(&self) -> bool {
        self.size <= MAX_FORWARDED
    }
}

#[derive(Template)]
#[template(path = "fast/decoder.v")]
pub(super) struct Top<'a> {
    core: &'a Fitted,
    layout: &'a Layout,
    schedule: &'a Schedule,
    columns: &'a [Column],
    timing: Timing,
    stages: Stages,
    places: Places,
    levels: Vec<Level>,
    down: Down<'a>,
    kept_bits: usize,
    payload: String,
}

impl<'a> Top<'a> {
    pub fn new(
        core: &'a Fitted,
        layout: &'a Layout,
        schedule: &'a Schedule,
        places: Places,
        columns: &'a [Column],
        bits: &Bits,
    ) -> Self {
        let level = |level: u32| Level { size: 1 << level, is_cut: schedule.cuts(1 << level) };
        Self {
            core,
            layout,
            schedule,
            columns,
            timing: core.timing(),
            stages: layout.stages,
            places,
            levels: (LEAF.ilog2()..layout.n.ilog2()).map(level).collect(),
            down: Down::new(layout, schedule),
            kept_bits: bits.width,
            payload: bits.payload(&core.code),
        }
    }

    /// The signal that says that the result's frame had an early `tlast`.
    fn cut_name(&self) -> &'static str {
        if self.stages.is_interleaved() { "result_cut" } else { "dropped_cut" }
    }
}
