//! The finished values for the top module's templates.

use askama::Template;

use super::bits::Bits;
use super::down::Down;
use super::interleave::Stages;
use super::layout::{LEAF, Layout, MAX_FORWARDED, is_pass};
use super::places::Places;
use super::program::Column;
use super::schedule::{Schedule, addresses};
use crate::hdl::rom::Addresses;
use crate::hdl::verilog::{by_mode, table};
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
    /// Of each mode, and of all in one table.
    schedules: &'a [Schedule],
    schedule: &'a Schedule,
    addresses: Addresses,
    columns: &'a [Column],
    timing: Timing,
    stages: Stages,
    places: Places,
    levels: Vec<Level>,
    down: Down<'a>,
    kept_bits: usize,
    /// The expression and the length of each mode's payload.
    payloads: Vec<(String, usize)>,
}

impl<'a> Top<'a> {
    pub fn new(
        core: &'a Fitted,
        layout: &'a Layout,
        (schedules, schedule): (&'a [Schedule], &'a Schedule),
        places: Places,
        columns: &'a [Column],
        bits: &Bits,
    ) -> Self {
        let level = |level: u32| Level { size: 1 << level, is_cut: schedule.cuts(1 << level) };
        Self {
            core,
            layout,
            schedules,
            schedule,
            addresses: addresses(schedules),
            columns,
            timing: core.timing(),
            stages: layout.stages,
            places,
            levels: (LEAF.ilog2()..layout.n.ilog2()).map(level).collect(),
            down: Down::new(layout, schedule),
            kept_bits: bits.width,
            payloads: core
                .listed_codes()
                .enumerate()
                .map(|(mode, code)| (bits.payload(mode, code), code.payload_bits()))
                .collect(),
        }
    }

    /// Every mode's steps and last read, as parameters.
    fn tables(&self) -> (String, String) {
        let modes = || self.schedules.iter();
        (table(modes().map(|mode| mode.steps.len())), table(modes().map(|mode| mode.last_read)))
    }

    /// Chooses the payload of the result's mode.
    fn chosen_payload(&self) -> String {
        let padded = |(mode, (_, bits)): (usize, &(String, usize))| match self.core.longest_payload() - bits {
            0 => (mode, format!("payload_{mode}")),
            zeros => (mode, format!("{{{zeros}'d0, payload_{mode}}}")),
        };
        by_mode("checked_mode", self.addresses.mode_bits, self.payloads.iter().enumerate().map(padded))
    }

    /// The signal that says that the result's frame had an early `tlast`.
    fn cut_name(&self) -> &'static str {
        if self.stages.is_interleaved() { "result_cut" } else { "dropped_cut" }
    }
}
