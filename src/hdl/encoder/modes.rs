//! The encoder of a core with modes: each has its own CRCs and wiring, in front of one transform.

use askama::Template;

use super::blocks::{Block, Spread};
use super::packing::{Packing, tables};
use crate::code::Code;
use crate::error::Result;
use crate::hdl::mode_parts::Framing;
use crate::hdl::module::fixed_module;
use crate::hdl::steps::{Steps, Turns};
use crate::hdl::verilog::{by_mode, table};
use crate::hdl::{Fitted, Module, Pace, Plan};

/// That of the rate matching, and the output's.
const REGISTERS_AFTER_A_STEP: usize = 2;

#[derive(Template)]
#[template(path = "encoder/mode.v")]
struct OfMode<'a> {
    mode: usize,
    code: &'a Code,
    longest: usize,
    spread: &'a Spread,
}

#[derive(Template)]
#[template(path = "encoder/modes.v")]
struct Top<'a> {
    core: &'a Fitted,
    width: usize,
    most_beats: usize,
    framing: Framing,
    packings: &'a [Packing],
    turns: &'a Turns,
    steps: &'a Steps,
    queue_places: usize,
}

impl Top<'_> {
    fn chosen_u(&self) -> String {
        let (bits, modes) = (self.core.mode_bits(), 0..self.core.modes().len());
        by_mode(&format!("payload_mode[{}:0]", bits - 1), bits, modes.map(|mode| (mode, format!("u_{mode}"))))
    }
}

/// By the number of a mode, with its flag: an unknown mode comes last.
fn packings(core: &Fitted) -> Vec<Packing> {
    let row = core.row_bits();
    let mut packings: Vec<Packing> =
        core.listed_codes().map(|code| Packing::new(code, core.encoder_width(), row)).collect();
    packings.resize(1 << core.mode_bits(), Packing::default());
    packings.push(Packing::of_unknown_mode(core.code.blocks()));
    packings
}

fn input_beats(core: &Fitted) -> Vec<usize> {
    core.each_mode().iter().map(Fitted::output_beats).collect()
}

/// `queue_places` are more than there can be frames inside.
pub(super) fn modules(core: &Fitted, queue_places: usize) -> Result<Vec<Module>> {
    let mut modules =
        vec![fixed_module!(core, "modes", "mode_framing"), fixed_module!(core, "modes", "mode_payload")];
    for (mode, code) in core.listed_codes().enumerate() {
        let spread = &Spread::new(code, format!("encoder_block_{mode}"));
        modules.push(Module::generated(core, &spread.block, &Block::new(code, &spread.block))?);
        let of_mode = OfMode { mode, code, longest: core.longest_n(), spread };
        modules.push(Module::generated(core, &format!("encoder_mode_{mode}"), &of_mode)?);
    }
    let (width, packings, beats) = (core.encoder_width(), &packings(core), input_beats(core));
    let (turns, steps) = &tables(packings, width, core.row_bits());
    let (most_beats, framing) = (beats.iter().copied().fold(0, usize::max), Framing::of_encoder(beats));
    modules.extend([
        fixed_module!(core, "encoder", "polar_transform"),
        fixed_module!(core, "memory", "ram"),
        fixed_module!(core, "modes", "mode_queue"),
        Module::generated(core, steps.name, steps)?,
        fixed_module!(core, "matching", "rate_matching"),
        fixed_module!(core, "stream", "stream_register"),
        Module::generated(
            core,
            "encoder",
            &Top { core, width, most_beats, framing, packings, turns, steps, queue_places },
        )?,
    ]);
    Ok(modules)
}

pub(super) struct ModePace {
    input_beats: Vec<usize>,
    packings: Vec<Packing>,
}

impl ModePace {
    pub fn new(core: &Fitted) -> Self {
        Self { input_beats: input_beats(core), packings: packings(core) }
    }
}

impl Pace for ModePace {
    fn departures(&self, plans: &[Plan]) -> Vec<usize> {
        // The cycles from which the next frame can have its mode in force, and can enter each stage.
        let (mut mode_free, mut input_free, mut held_free, mut row_free, mut steps_free) = (1, 0, 0, 0, 0);
        let depart = |plan: &Plan| {
            let packing = &self.packings[if plan.is_refused { self.packings.len() - 1 } else { plan.mode }];
            let last_beat = input_free.max(mode_free + 1) + self.input_beats[plan.mode] - 1;
            let held = held_free.max(last_beat + 1);
            let first_sum = row_free.max(held + 1);
            let first_step = steps_free.max(first_sum + 1);
            (mode_free, input_free) = (last_beat.max(mode_free + 2), held);
            // A row is summed as the one before it is taken.
            let taken = |back: usize| packing.takings().nth(back).map_or(first_sum, |step| first_step + step);
            held_free = taken(1);
            (row_free, steps_free) = (taken(0), first_step + packing.cycles());
            steps_free - 1 + REGISTERS_AFTER_A_STEP
        };
        plans.iter().map(depart).collect()
    }
}
