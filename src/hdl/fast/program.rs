//! The schedule as a table of control signals.

use std::iter::successors;

use askama::Template;

use super::layout::{LEAF, Layout, MAX_FORWARDED};
use super::schedule::{Bit, Decision, Pass, Schedule, Step};
use super::sums::picks;
use crate::hdl::rom::{Addresses, Rom, Row};
use crate::hdl::verilog;
use crate::hdl::verilog::bits_for;

/// A control signal, and its value in every step.
pub(super) struct Column {
    pub name: String,
    width: usize,
    is_vector: bool,
    meaning: String,
    values: Vec<usize>,
    /// The stage of a step that uses it.
    stage: usize,
}

impl Column {
    pub fn range(&self) -> String {
        verilog::range(if self.is_vector { self.width } else { 0 })
    }

    /// Its name as it comes out of the table, in stage 0.
    fn in_table(&self) -> String {
        format!("{}{}", if self.stage > 0 { "row_" } else { "" }, self.name)
    }

    fn port(&self, is_last: bool) -> String {
        format!("{}{}", self.name, if is_last { "" } else { "," })
    }
}

/// A step as the datapath sees it, where the top PEs may be ahead of the rest.
struct Work {
    top: Option<Pass>,
    step: Step,
}

struct Table {
    work: Vec<Work>,
    columns: Vec<Column>,
    /// Of the columns that are added next.
    stage: usize,
}

impl Table {
    fn vector(&mut self, name: &str, width: usize, meaning: &str, value: impl Fn(&Work) -> Option<usize>) {
        let values = self.work.iter().map(|work| value(work).unwrap_or(0)).collect();
        let (name, meaning, stage) = (name.to_owned(), meaning.to_owned(), self.stage);
        self.columns.push(Column { name, width, is_vector: width > 1, meaning, values, stage });
    }

    fn flag(&mut self, name: &str, meaning: &str, value: impl Fn(&Work) -> Option<bool>) {
        self.vector(name, 1, meaning, |work| value(work).map(usize::from));
    }

    fn add_top(&mut self, layout: &Layout) {
        let (root, passes) = (layout.root_pass(), layout.top_passes());
        self.vector(
            "channel_address",
            layout.channel_address_bits(),
            "the word of the channel memory to read",
            |work| work.top.filter(|pass| pass.size == root).map(|pass| layout.channel_address(pass.word)),
        );
        let most_words = picks(layout).iter().map(|pick| pick.size / pick.lanes).max();
        if let Some(words) = most_words {
            self.vector("word_index", bits_for(words), "the word of the partial sums to read", |work| {
                work.top.map(|pass| pass.word % words)
            });
            self.columns.last_mut().expect("it was just added").is_vector = true;
        }
        for &size in passes[1..].iter().filter(|&&size| size < layout.n) {
            self.flag(&format!("makes_{size}"), &format!("the top PEs work on a node of {size}"), |work| {
                work.top.map(|pass| pass.size == size)
            });
        }
        if passes.len() > 1 {
            self.add_memory(layout);
        }
        self.stage = layout.stages.pe;
        self.flag("g_halved", "the top PEs give g, not f", |work| {
            work.top.map(|pass| pass.first & pass.size != 0 || pass.size == layout.n)
        });
    }

    fn add_memory(&mut self, layout: &Layout) {
        let root = layout.root_pass();
        self.stage = layout.stages.select;
        self.flag("from_channel", "the top PEs read the channel, not their memory", |work| {
            work.top.map(|pass| pass.size == root)
        });
        self.flag("g_operands", "they read g from their memory, not f", |work| {
            work.top.map(|pass| pass.first & (2 * pass.size) != 0)
        });
        let written = |work: &Work| work.top.filter(|pass| pass.size > 2 * layout.tiers()[0]);
        let bank_depth = |pass: Pass| layout.words(pass.size) / 4;
        self.stage = layout.stages.last;
        self.vector("write_memory", 4, "the bank of that memory that takes their lookahead", |work| {
            written(work).map(|pass| 1 << (pass.word / bank_depth(pass)))
        });
        if layout.memory_depth() > 1 {
            let bits = layout.memory_address_bits();
            self.vector("write_address", bits, "the word of that memory to write", |work| {
                written(work).map(|pass| layout.memory_offset(pass.size / 2) + pass.word % bank_depth(pass))
            });
            self.stage = 0;
            self.vector("read_address", bits, "the word of that memory to read", |work| {
                work.top
                    .filter(|pass| pass.size < root)
                    .map(|pass| layout.memory_offset(2 * pass.size) + pass.word)
            });
        }
    }

    fn add_tiers(&mut self, layout: &Layout) {
        for (index, size) in layout.tiers().into_iter().enumerate() {
            let pass_of =
                |work: &Work, size| [work.top, work.step.pass].into_iter().flatten().find(|p| p.size == size);
            if index > 0 {
                self.stage = layout.stages.pe;
                self.flag(
                    &format!("g_{}", 2 * size),
                    &format!("the node of {} is g, not f", 2 * size),
                    |work| pass_of(work, 2 * size).map(|pass| pass.first & pass.size != 0),
                );
            }
            let banks = layout.words(2 * size);
            self.stage = layout.stages.last;
            self.vector(
                &format!("write_{size}"),
                banks,
                &format!("store the lookahead on nodes of {size}"),
                |work| pass_of(work, 2 * size).map(|pass| 1 << pass.word),
            );
            self.stage = layout.stages.select_of(size);
            self.flag(&format!("g_{size}"), &format!("the node of {size} is g, not f"), |work| {
                let reader = match work.step.decision {
                    Some(decision) if size < LEAF => decision.position,
                    _ => pass_of(work, size / 2)?.first,
                };
                Some(reader & size != 0)
            });
        }
    }

    fn add_leaf(&mut self, layout: &Layout) {
        let of_decision = |value: fn(Decision) -> usize| move |work: &Work| work.step.decision.map(value);
        self.stage = layout.stages.pair;
        self.vector("leaf_g", 2, "bit l: the node of 2^l is g, not f", of_decision(|bit| bit.position % 4));
        self.stage = layout.stages.last;
        self.flag("is_own", "each block decides a bit of its own", |work| {
            Some(work.step.decision?.bit == Bit::Own)
        });
        self.flag("is_mutual", "the blocks decide a mutual bit together", |work| {
            Some(work.step.decision?.bit == Bit::Mutual)
        });
        self.vector(
            "leaf_free",
            3,
            "bit l: a free node of 2^l follows the bit",
            of_decision(|bit| bit.cuts % LEAF),
        );
        self.vector("leaf_closes", 3, "bit l: a node of 2^(l+1) ends with the bit", |work| {
            Some(work.step.decision.map_or(LEAF, |decision| decision.closes.min(LEAF)) - 1)
        });
    }

    fn add_closes(&mut self, name: &str, size: usize) {
        self.flag(name, &format!("a node of {size} has ended"), |work| {
            work.step.climb.map(|climb| climb.closes >= size).or(Some(work.step.is_idle()))
        });
        // Step 0 is where a reset leads, so it clears the partial sums.
        self.columns.last_mut().expect("it was just added").values[0] = 1;
    }

    fn add_climb(&mut self, layout: &Layout, schedule: &Schedule) {
        for size in successors(Some(LEAF), |size| Some(2 * size)).take_while(|&size| size <= layout.n) {
            if layout.stages.climb > 0 && size <= 2 * MAX_FORWARDED {
                self.stage = 0;
                self.add_closes(&layout.stages.early_closes(size), size);
            }
            self.stage = layout.stages.climb;
            self.add_closes(&format!("closes_{size}"), size);
            if schedule.cuts(size) {
                self.flag(&format!("free_{size}"), &format!("a free node of {size} follows it"), |work| {
                    work.step.climb.map(|climb| climb.cuts & size != 0)
                });
            }
        }
    }
}

/// The control signals that the datapath needs for this code.
pub(super) fn columns(layout: &Layout, schedule: &Schedule) -> Vec<Column> {
    let work = schedule.steps.iter().enumerate().map(|(index, &step)| Work {
        top: step.pass.filter(|pass| pass.size > layout.tiers()[0]).or(schedule.head_start(index)),
        step,
    });
    let mut table = Table { work: work.collect(), columns: Vec::new(), stage: 0 };
    table.add_top(layout);
    table.add_tiers(layout);
    table.add_leaf(layout);
    table.add_climb(layout, schedule);
    table.columns
}

#[derive(Template)]
#[template(path = "fast/program.v")]
pub(super) struct Program<'a> {
    columns: &'a [Column],
    rom: Rom,
    width: usize,
    step_bits: usize,
    outputs: String,
    is_interleaved: bool,
    has_modes: bool,
}

impl<'a> Program<'a> {
    pub fn new(columns: &'a [Column], layout: &Layout, schedule: &Schedule, addresses: Addresses) -> Self {
        let (step_bits, last) = (addresses.bits(), schedule.steps.len() - 1);
        let width = columns.iter().map(|column| column.width).sum();
        let row = |index: usize| {
            let digits = columns.iter().map(|column| format!("{:01$b}", column.values[index], column.width));
            Row {
                address: (index < last).then_some(index),
                value: format!("{width}'b{}", digits.collect::<Vec<_>>().join("_")),
                comment: describe(&schedule.steps[index], schedule.head_start(index), layout),
            }
        };
        let names: Vec<String> = columns.iter().map(Column::in_table).collect();
        Self {
            columns,
            rom: Rom {
                address: "next_step",
                value: "row",
                enable: None,
                address_bits: step_bits,
                is_logic: true,
                rows: (0..=last)
                    .filter(|&index| index == last || !schedule.steps[index].is_idle())
                    .map(row)
                    .collect(),
            },
            width,
            step_bits,
            has_modes: addresses.mode_bits > 0,
            outputs: verilog::concatenation(&names),
            is_interleaved: layout.stages.is_interleaved(),
        }
    }
}

fn describe(step: &Step, head_start: Option<Pass>, layout: &Layout) -> String {
    let range =
        |position: usize, size: usize| format!("{}..{}", position & !(size - 1), position | (size - 1));
    let pass = |pass: Pass| match layout.words(pass.size) {
        1 => format!("LLRs of {}", range(pass.first, pass.size)),
        words => format!("LLRs of {} ({}/{words})", range(pass.first, pass.size), pass.word + 1),
    };
    let decision = |Decision { position, bit, .. }| match bit {
        Bit::Frozen => format!("frozen from {position}"),
        Bit::Own => format!("bit {position}"),
        Bit::Mutual => format!("mutual bit {position}"),
    };
    let parts = [
        step.climb.map(|climb| format!("close {}", range(climb.position, climb.closes))),
        step.pass.map(pass),
        step.decision.map(decision),
        head_start.map(|next| format!("next frame's {}", pass(next))),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join("; ")
}
