//! The finished values for the top module's templates.

use askama::Template;

use super::bits::Bits;
use super::interleave::Stages;
use super::layout::{LEAF, Layout, MAX_FORWARDED, is_pass};
use super::places::Places;
use super::program::Column;
use super::schedule::Schedule;
use super::sums::{Pick, picks, sums_name, top_sums};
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

/// A store that is read whole, and the pass that fills it.
struct Tier {
    size: usize,
    banks: usize,
    /// The pass keeps its operands' signs, for a free right child of twice the size.
    keeps_signs: bool,
}

/// What the lookahead before a tier's store gives. That of the first tier is the top's.
fn candidates_name(size: usize, is_first: bool) -> String {
    if is_first { "candidates".to_owned() } else { format!("candidates_{size}") }
}

/// The signs that the PEs before that lookahead give.
fn signs_name(pass: usize, is_first: bool) -> String {
    if is_first { "operand_signs".to_owned() } else { format!("signs_now_{pass}") }
}

#[derive(Template)]
#[template(path = "fast/decoder.v")]
pub(super) struct Top<'a> {
    core: &'a Fitted,
    layout: &'a Layout,
    schedule: &'a Schedule,
    columns: &'a [Column],
    timing: Timing,
    stages: Stages,
    places: Places,
    levels: Vec<Level>,
    tiers: Vec<Tier>,
    picks: Vec<Pick>,
    operand_sums: String,
    halved_sums: String,
    kept_bits: usize,
    payload: String,
}

impl<'a> Top<'a> {
    pub fn new(
        core: &'a Fitted,
        layout: &'a Layout,
        schedule: &'a Schedule,
        places: Places,
        columns: &'a [Column],
        bits: &Bits,
    ) -> Self {
        let level = |level: u32| Level { size: 1 << level, is_cut: schedule.cuts(1 << level) };
        let tier = |size| Tier { size, banks: layout.words(2 * size), keeps_signs: schedule.cuts(2 * size) };
        Self {
            core,
            layout,
            schedule,
            columns,
            timing: core.timing(),
            stages: layout.stages,
            places,
            levels: (LEAF.ilog2()..layout.n.ilog2()).map(level).collect(),
            tiers: layout.tiers().into_iter().map(tier).collect(),
            picks: picks(layout),
            operand_sums: top_sums(layout, 2),
            halved_sums: top_sums(layout, 1),
            kept_bits: bits.width,
            payload: bits.payload(&core.code),
        }
    }

    /// The signal that says that the result's frame had an early `tlast`.
    fn cut_name(&self) -> &'static str {
        if self.stages.is_interleaved() { "result_cut" } else { "dropped_cut" }
    }

    fn is_cut(&self, size: usize) -> bool {
        self.schedule.cuts(size)
    }
}
