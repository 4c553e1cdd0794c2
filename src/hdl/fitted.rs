//! A core as it is for the frames of one code.

use std::ops::Deref;

use super::{Core, Timing};
use crate::code::Code;

/// Beats, cycles and decisions depend on a frame's code, so they are asked of this and not of a [`Core`].
#[derive(Clone, Debug)]
pub(crate) struct Fitted {
    core: Core,
    pub code: Code,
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
        Fitted { core: self.clone(), code }
    }
}

impl Fitted {
    pub fn timing(&self) -> Timing {
        self.arch.design().timing(self)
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
