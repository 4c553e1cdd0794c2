//! The `fast` architecture.

use super::{Architecture, Core, CoreOptions, Decoding, Module, SecondRound, Timing};
use crate::code::Code;
use crate::error::{Result, invalid};

pub(super) struct Fast;

impl Architecture for Fast {
    fn decoding(&self) -> Decoding {
        Decoding::Pruned
    }

    fn complete(&self, _: &Code, _: &mut CoreOptions) -> Result<()> {
        Err(invalid!("--arch fast is not built yet"))
    }

    fn modules(&self, _: &Core) -> Result<Vec<Module>> {
        unreachable!()
    }

    fn decode_cycles(&self, _: &Core, _: SecondRound) -> usize {
        unreachable!()
    }

    fn timing(&self, _: &Core) -> Timing {
        unreachable!()
    }
}
