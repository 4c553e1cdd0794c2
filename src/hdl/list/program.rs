//! The schedule as a table in Verilog.

use askama::Template;

use super::layout::Layout;
use super::schedule::{Operation, Parent, Schedule, Source, Step, index_bits};
use crate::hdl::rom::{Addresses, Rom, Row};
use crate::model::list_core::tree::Leaf;

/// The operation, the kind of leaf and six flags.
const FIXED_BITS: usize = 2 + 3 + 6;

#[derive(Template)]
#[template(path = "list/program.v")]
pub(super) struct Program<'a> {
    layout: &'a Layout,
    step_bits: usize,
    index_bits: usize,
    has_modes: bool,
    width: usize,
    rom: Rom,
}

impl<'a> Program<'a> {
    pub fn new(layout: &'a Layout, schedules: &'a [Schedule]) -> Self {
        let addresses = Addresses::new(schedules.iter().map(|schedule| schedule.steps.len()));
        let step_bits = addresses.bits();
        let index_bits = index_bits(schedules);
        let width = FIXED_BITS + 2 * layout.stage_bits() + layout.chunk_bits() + index_bits;
        let of_mode = |(mode, schedule): (usize, &'a Schedule)| {
            schedule.steps.iter().enumerate().map(move |(number, step)| Row {
                address: Some(addresses.of(mode, number)),
                value: format!("{width}'b{}", digits(layout, step, number == schedule.last_read, index_bits)),
                comment: comment(layout, step),
            })
        };
        let rows = schedules.iter().enumerate().flat_map(of_mode).chain([Row::zeros(width)]).collect();
        let rom = Rom {
            address: "step",
            value: "row",
            enable: None,
            address_bits: step_bits,
            is_logic: false,
            rows,
        };
        Self { layout, step_bits, index_bits, has_modes: schedules.len() > 1, width, rom }
    }
}

fn digits(layout: &Layout, step: &Step, drops: bool, index_bits: usize) -> String {
    let leaf = match step.leaf {
        None => 0,
        Some(Leaf::Hard) => 1,
        Some(Leaf::Frozen { .. } | Leaf::Check { .. }) => 4,
        Some(Leaf::Repetition) => 5,
        Some(Leaf::Free { .. }) => 6,
        Some(Leaf::Parity { .. }) => 7,
    };
    let fields = [
        (step.operation as usize, 2),
        (usize::from(step.parent != Parent::Stored), 1),
        (usize::from(step.skips_left), 1),
        (step.stage, layout.stage_bits()),
        (step.chunk, layout.chunk_bits()),
        (leaf, 3),
        (usize::from(step.source == Source::Signs), 1),
        (usize::from(step.source == Source::Sorter), 1),
        (step.climb, layout.stage_bits()),
        (usize::from(step.parent == Parent::Halved), 1),
        (usize::from(drops), 1),
        (step.index, index_bits),
    ];
    fields.map(|(value, width)| format!("{value:0width$b}")).join("_")
}

fn comment(layout: &Layout, step: &Step) -> String {
    let function = match step.operation {
        Operation::Wait => return if step.source == Source::Sorter { "split" } else { "wait" }.to_owned(),
        Operation::End => return "end of the frame".to_owned(),
        Operation::Down if step.first >> step.stage & 1 == 0 => "f",
        Operation::G
            if step.source == Source::Sorter && step.chunk + 1 == layout.shape.chunks(step.stage) =>
        {
            "split, g"
        }
        Operation::Down | Operation::G => "g",
    };
    let leaf = match step.leaf {
        None => "",
        Some(Leaf::Hard) => ": signs",
        Some(Leaf::Frozen { .. } | Leaf::Check { .. }) => ": frozen",
        Some(Leaf::Repetition) => ": repetition",
        Some(Leaf::Free { .. }) => ": free",
        Some(Leaf::Parity { .. }) => ": parity",
    };
    format!("{function} {}-{}{leaf}", step.first, step.first + (1 << step.stage) - 1)
}
