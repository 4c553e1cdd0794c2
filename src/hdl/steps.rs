//! A short program that a datapath runs once for each frame, and the module that plays it.

use std::collections::BTreeSet;

use askama::Template;

use super::mode_parts::ModeQueue;
use super::rom::{Addresses, Rom, Row};
use super::verilog::{self, bits_for};

/// One signal of a step.
pub(super) struct Field {
    pub name: &'static str,
    pub meaning: &'static str,
    /// 0 for a scalar.
    pub width: usize,
    /// A Verilog constant for each step.
    values: Vec<String>,
}

impl Field {
    pub fn flag(name: &'static str, meaning: &'static str, values: impl Iterator<Item = bool>) -> Self {
        Self {
            name,
            meaning,
            width: 0,
            values: values.map(|is_set| format!("1'b{}", u8::from(is_set))).collect(),
        }
    }

    /// Each value is below `count`.
    pub fn number(
        name: &'static str,
        meaning: &'static str,
        count: usize,
        values: impl Iterator<Item = usize>,
    ) -> Self {
        let width = bits_for(count);
        Self { name, meaning, width, values: values.map(|value| format!("{width}'d{value}")).collect() }
    }

    /// A bit for each of `width` lanes.
    pub fn lanes<L: Iterator<Item = usize>>(
        name: &'static str,
        meaning: &'static str,
        width: usize,
        values: impl Iterator<Item = L>,
    ) -> Self {
        let mask = |lanes: L| verilog::mask(width, &lanes.collect::<Vec<_>>());
        Self { name, meaning, width, values: values.map(mask).collect() }
    }

    pub fn range(&self) -> String {
        format!("{:8}", verilog::range(self.width))
    }
}

/// How a step moves its lanes.
#[derive(Clone, Debug)]
pub(super) struct Turn {
    pub shift: usize,
    /// The lanes that it spreads a run over, or gathers into one.
    pub layout: Vec<usize>,
}

/// The shifts and layouts that a program uses. A step names one of each by its place here, so a datapath has no others.
pub(super) struct Turns {
    shifts: Vec<usize>,
    layouts: Vec<String>,
}

impl Turns {
    /// With the fields `turn` and `layout`, for steps on `width` lanes.
    pub fn new(width: usize, steps: &[Option<&Turn>]) -> (Self, [Field; 2]) {
        let (shifts, turn) = choices("turn", "which of the shifts it takes", steps, |turn| turn.shift);
        let (layouts, layout) = choices("layout", "which of the layouts", steps, |turn| turn.layout.clone());
        let layouts = layouts.iter().rev().map(|lanes| verilog::mask(width, lanes)).collect();
        (Self { shifts, layouts }, [turn, layout])
    }

    /// The last four parameters of an instance.
    pub fn parameters(&self) -> String {
        format!(
            ".TURNS   ({}),\n    .SHIFTS  ({}),\n    .LAYOUTS ({}),\n    .LANES   ({{{}}})",
            self.shifts.len(),
            verilog::table(self.shifts.iter().copied()),
            self.layouts.len(),
            self.layouts.join(", ")
        )
    }
}

/// The values that the steps have, and the field with the place of each step's among them.
fn choices<T: Ord>(
    name: &'static str,
    meaning: &'static str,
    steps: &[Option<&Turn>],
    value: impl Fn(&Turn) -> T,
) -> (Vec<T>, Field) {
    let used: Vec<T> =
        steps.iter().flatten().map(|turn| value(turn)).collect::<BTreeSet<T>>().into_iter().collect();
    let place = |step: &Option<&Turn>| step.map_or(0, |turn| used.binary_search(&value(turn)).unwrap_or(0));
    let field = Field::number(name, meaning, used.len(), steps.iter().map(place));
    (used, field)
}

#[derive(Template)]
#[template(path = "stream/steps.v")]
pub(super) struct Steps {
    pub name: &'static str,
    purpose: &'static str,
    pub fields: Vec<Field>,
    /// The steps of each mode's program, or of the only one. A number that no mode has gets none.
    lengths: Vec<usize>,
    addresses: Addresses,
    rom: Rom,
}

impl Steps {
    /// Each program has a comment for each of its steps. The fields run through all programs.
    pub fn new(
        name: &'static str,
        purpose: &'static str,
        fields: Vec<Field>,
        comments: Vec<Vec<String>>,
    ) -> Self {
        let lengths: Vec<usize> = comments.iter().map(Vec::len).collect();
        let (count, addresses) = (lengths.iter().sum::<usize>(), Addresses::new(lengths.iter().copied()));
        let addressed = |(mode, comments): (usize, Vec<String>)| (addresses.of(mode, 0)..).zip(comments);
        let row = |(step, (address, comment)): (usize, (usize, String))| {
            let values: Vec<&str> = fields.iter().map(|field| field.values[step].as_str()).collect();
            Row {
                address: (step + 1 < count).then_some(address),
                value: format!("{{{}}}", values.join(", ")),
                comment,
            }
        };
        let rows = comments.into_iter().enumerate().flat_map(addressed).enumerate().map(row).collect();
        let (address_bits, enable) = (addresses.bits(), Some("loads"));
        let rom = Rom { address: "upcoming", value: "step", enable, address_bits, is_logic: true, rows };
        Self { name, purpose, fields, lengths, addresses, rom }
    }

    /// 0 if there is one program.
    pub fn mode_bits(&self) -> usize {
        self.addresses.mode_bits
    }

    pub fn queue(&self, places: &usize) -> ModeQueue {
        let (valid, places) = ("mode_valid".to_owned(), *places);
        ModeQueue { name: "mode", valid, done: "mode_ready", width: self.mode_bits(), places }
    }

    /// The index of the last step in the program of `running_mode`.
    fn last_index(&self) -> String {
        let programs = self.lengths.iter().enumerate().filter(|(_, length)| **length > 0);
        let last = |(mode, length): (usize, &usize)| {
            (mode, format!("{}'d{}", self.addresses.index_bits, length - 1))
        };
        verilog::by_mode("running_mode", self.mode_bits(), programs.map(last))
    }

    fn width(&self) -> usize {
        self.fields.iter().map(|field| field.width.max(1)).sum()
    }

    fn names(&self) -> String {
        self.fields.iter().map(|field| field.name).collect::<Vec<_>>().join(", ")
    }
}
