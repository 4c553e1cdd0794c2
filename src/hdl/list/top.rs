//! The finished values for the top module's template.

use askama::Template;

use super::bits::CrcTable;
use super::layout::Layout;
use super::schedule::{Schedule, Source, index_bits};
use crate::hdl::verilog::{bits_for, by_mode};
use crate::hdl::{Fitted, Timing};

#[derive(Template)]
#[template(path = "list/decoder.v")]
pub(super) struct Top<'a> {
    pub core: &'a Fitted,
    pub layout: &'a Layout,
    /// One for each mode.
    pub schedules: &'a [Schedule],
    pub crc: &'a CrcTable,
    pub timing: Timing,
}

impl Top<'_> {
    fn most_steps(&self) -> usize {
        self.schedules.iter().map(|schedule| schedule.steps.len()).fold(0, usize::max)
    }

    fn index_bits(&self) -> usize {
        index_bits(self.schedules)
    }

    /// What follows the `=` of a signal of `bits` that has a constant for each value of `mode`.
    fn constants(&self, mode: &str, bits: usize, values: impl Iterator<Item = usize>) -> String {
        let mut values = values.map(|value| format!("{bits}'d{value}"));
        match self.core.has_modes() {
            true => by_mode(mode, self.core.mode_bits(), values.enumerate()),
            false => format!(" {}", values.next().unwrap_or_default()),
        }
    }

    fn last_step(&self) -> String {
        self.constants(
            "step_mode",
            bits_for(self.most_steps()),
            self.schedules.iter().map(|it| it.steps.len() - 1),
        )
    }

    fn mode_bits(&self) -> usize {
        if self.core.has_modes() { self.core.mode_bits() } else { 0 }
    }

    fn has_signs(&self) -> bool {
        self.schedules.iter().flat_map(|schedule| &schedule.steps).any(|step| step.source == Source::Signs)
    }

    fn expected(&self) -> String {
        self.constants("checked_mode", self.crc.crc_bits, self.crc.expected.iter().map(|&sum| sum as usize))
    }

    fn last_index(&self) -> String {
        self.constants("traced_mode", self.index_bits(), self.schedules.iter().map(|it| it.noted.len() - 1))
    }
}
