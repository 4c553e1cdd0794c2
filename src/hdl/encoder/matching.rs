//! How the encoder puts the bits that its blocks send into beats.

use super::packing::{Packing, tables};
use crate::error::Result;
use crate::hdl::module::fixed_module;
use crate::hdl::steps::{Steps, Turns};
use crate::hdl::{Fitted, Module, verilog};

pub(super) struct Matcher {
    pub kind: Kind,
    /// That a frame takes here.
    pub cycles: usize,
}

pub(super) enum Kind {
    /// The beats of the transform are those that are sent.
    None,
    /// A beat is no wider than a block, so a program packs the transform's rows.
    Rows {
        /// That each block gives, and the first of them.
        rows: usize,
        first_row: usize,
        turns: Turns,
        steps: Box<Steps>,
    },
    /// The transform gives a whole frame. These are the bits of it that are sent, filled up to whole beats.
    Wiring(String),
}

impl Matcher {
    pub fn new(core: &Fitted) -> Self {
        let (code, width, cycles) = (&core.code, core.encoder_width(), core.encoder_beats());
        if !core.recovers() && code.frame_bits().is_multiple_of(width) {
            return Self { kind: Kind::None, cycles };
        }
        let sent = code.sent_indices();
        if width > code.n() {
            let of_block = |block: usize| sent.iter().map(move |index| block * code.n() + index);
            let bits =
                verilog::gather("transformed", &(0..code.blocks()).flat_map(of_block).collect::<Vec<_>>());
            let padded = match cycles * width - code.frame_bits() {
                0 => bits,
                zeros => format!("{{{zeros}'d0, {bits}}}"),
            };
            return Self { kind: Kind::Wiring(padded), cycles };
        }
        let row = core.row_bits();
        let packing = Packing::new(code, width, row);
        let (turns, steps) = tables(std::slice::from_ref(&packing), width, row);
        let kind = Kind::Rows {
            rows: packing.rows(),
            first_row: packing.first_row(),
            turns,
            steps: Box::new(steps),
        };
        Self { cycles: packing.cycles(), kind }
    }

    /// Those that a beat passes through here.
    pub fn registers(&self) -> usize {
        matches!(self.kind, Kind::Rows { .. }).into()
    }

    pub fn modules(&self, core: &Fitted) -> Result<Vec<Module>> {
        Ok(match &self.kind {
            Kind::Rows { steps, .. } => {
                vec![
                    Module::generated(core, steps.name, steps.as_ref())?,
                    fixed_module!(core, "matching", "rate_matching"),
                ]
            }
            Kind::Wiring(_) if self.cycles > 1 => vec![fixed_module!(core, "stream", "payload_beats")],
            _ => Vec::new(),
        })
    }
}
