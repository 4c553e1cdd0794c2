//! A core as it is for the frames of one code.

use std::ops::Deref;

use super::verilog::{bits_for, table};
use super::{Core, Mode, Timing};
use crate::code::Code;

/// Beats, cycles and decisions depend on a frame's code, so they are asked of this and not of a [`Core`].
#[derive(Clone, Debug)]
pub(crate) struct Fitted {
    core: Core,
    pub code: Code,
    /// The number of that code in a core with modes, and else 0.
    pub mode: usize,
}

impl Deref for Fitted {
    type Target = Core;

    fn deref(&self) -> &Core {
        &self.core
    }
}

impl Core {
    /// `code` is one of those that it decodes.
    pub(crate) fn fitted_to(&self, code: Code) -> Fitted {
        Fitted { core: self.clone(), code, mode: 0 }
    }

    pub(crate) fn fitted_to_mode(&self, mode: usize) -> Fitted {
        let Mode { code, format } = self.modes()[mode].clone();
        Fitted { core: Core { format, ..self.clone() }, code, mode }
    }

    /// Its one code, or that of each mode. The 5G core lists none.
    pub(crate) fn listed_codes(&self) -> impl Iterator<Item = &Code> {
        self.own_code().into_iter().chain(self.modes().iter().map(Mode::code))
    }

    /// Whether its input has the rate recovery that PCM's cores share.
    pub(super) fn recovers(&self) -> bool {
        self.has_modes() || self.own_code().is_some_and(|code| code.matching().is_some())
    }

    /// The width of a mode's number.
    pub(super) fn mode_bits(&self) -> usize {
        bits_for(self.modes().len())
    }

    /// The payload of each mode, as a parameter.
    pub(super) fn payloads(&self) -> String {
        table(self.listed_codes().map(Code::payload_bits))
    }

    pub(super) fn longest_payload(&self) -> usize {
        self.listed_codes().map(Code::payload_bits).max().unwrap_or(0)
    }
}

impl Fitted {
    /// Another core for the same codes, fitted alike.
    pub(super) fn with_core(&self, core: Core) -> Self {
        Self { core, code: self.code.clone(), mode: self.mode }
    }

    /// The core as it is for each of its modes, or else just this.
    pub fn each_mode(&self) -> Vec<Self> {
        match self.modes().len() {
            0 => vec![self.clone()],
            count => (0..count).map(|mode| self.fitted_to_mode(mode)).collect(),
        }
    }

    /// Among its modes.
    pub fn longest_n(&self) -> usize {
        self.listed_codes().map(Code::n).fold(self.code.n(), usize::max)
    }

    pub fn shortest_n(&self) -> usize {
        self.listed_codes().map(Code::n).fold(self.code.n(), usize::min)
    }

    pub fn steady_period(&self) -> Option<usize> {
        self.design().steady_period(self)
    }

    pub fn timing(&self) -> Timing {
        self.design().timing(self)
    }

    pub fn input_beats(&self) -> usize {
        self.code.frame_bits().div_ceil(self.lanes)
    }

    pub fn payload_bytes(&self) -> usize {
        self.code.payload_bits().div_ceil(8)
    }

    pub fn output_beats(&self) -> usize {
        self.payload_bytes().div_ceil(self.out_bytes)
    }
}
