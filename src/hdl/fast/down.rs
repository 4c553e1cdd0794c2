//! One block's way down the tree: its passes, stores and selections, with the names of their signals.

use askama::Template;

use super::interleave::{Carried, Stages};
use super::layout::Layout;
use super::schedule::Schedule;
use super::sums::{Pick, picks, sums_name, top_sums};

/// PEs that go down one level, and the lookahead that prepares both children on the next.
#[derive(Template)]
#[template(path = "fast/pass.v")]
struct Pass {
    /// Of the PEs and of the lookahead: how the name of the instance ends, and its lanes.
    suffixes: [String; 2],
    lanes: [String; 2],
    operands: Carried,
    is_g: String,
    sums: Carried,
    results: Carried,
    signs: String,
    candidates: String,
}

/// Picks one child's LLRs from what a lookahead has stored.
#[derive(Template)]
#[template(path = "fast/selection.v")]
struct Selection {
    /// Ends the name of the instance, and that of the control signal which says f or g.
    name: String,
    lanes: String,
    stored: Carried,
    sums: Carried,
    /// The channel's LLRs, where they can take the place of the stored ones.
    bypass: Option<String>,
    llrs: String,
}

/// A store that is read whole.
#[derive(Template)]
#[template(path = "fast/tier.v")]
struct Tier {
    size: usize,
    /// The pass that fills it, unless that is the top's.
    pass: Option<Pass>,
    candidates: String,
    /// The signs of that pass's operands, if they decide a free right child of twice the size.
    signs: Option<Carried>,
    /// The stage in which those are read.
    climb: usize,
    /// The way up needs the signs of what is stored.
    shows_signs: bool,
    banks: usize,
    group: usize,
    selection: Selection,
}

#[derive(Template)]
#[template(path = "fast/down.v")]
pub(super) struct Down<'a> {
    layout: &'a Layout,
    received: Carried,
    picks: Vec<Pick>,
    /// The expressions of the partial sums for the top's selection, and for its PEs.
    operand_sums: String,
    halved_sums: String,
    /// Present if the top reads nodes back from a memory.
    selection: Option<Selection>,
    pass: Pass,
    tiers: Vec<Tier>,
}

/// Lint accepts an output that nothing reads if its name says so.
fn unless_unused(name: &str, is_used: bool) -> String {
    if is_used { name.to_owned() } else { format!("unused_{name}") }
}

impl Pass {
    fn top(stages: Stages, keeps_signs: bool) -> Self {
        Self {
            suffixes: Default::default(),
            lanes: ["PES", "PES / 2"].map(str::to_owned),
            operands: stages.select_to_pe().carrying("operands", "BITS*2*PES"),
            is_g: "g_halved".to_owned(),
            sums: stages.start_to(stages.pe).carrying("halved_sums", "PES"),
            results: stages.pe_to_last().carrying("halved", "BITS*PES"),
            signs: unless_unused("operand_signs", keeps_signs),
            candidates: "candidates".to_owned(),
        }
    }

    /// The one that fills the store of this size.
    fn above(size: usize, stages: Stages, keeps_signs: bool) -> Self {
        let (child, node) = (2 * size, 4 * size);
        Self {
            suffixes: [child, size].map(|lanes| format!("_{lanes}")),
            lanes: [child, size].map(|lanes| lanes.to_string()),
            operands: stages.select_to_pe().carrying(format!("llrs_{node}"), format!("BITS*{node}")),
            is_g: format!("g_{child}"),
            sums: stages.start_to(stages.pe).carrying(sums_name(child), child),
            results: stages.pe_to_last().carrying(format!("llrs_{child}"), format!("BITS*{child}")),
            signs: unless_unused(&format!("signs_now_{child}"), keeps_signs),
            candidates: format!("candidates_{size}"),
        }
    }
}

impl Tier {
    fn new(size: usize, top: Option<&Pass>, layout: &Layout, schedule: &Schedule) -> Self {
        let (stages, keeps_signs, banks) = (layout.stages, schedule.cuts(2 * size), layout.words(2 * size));
        let own = Pass::above(size, stages, keeps_signs);
        let (filler, to_select) = (top.unwrap_or(&own), stages.start_to(stages.select_of(size)));
        Self {
            size,
            candidates: filler.candidates.clone(),
            signs: keeps_signs.then(|| stages.pe_to_last().carrying(&filler.signs, 6 * size)),
            climb: stages.climb,
            shows_signs: size == 4 || schedule.cuts(size),
            banks,
            group: if banks > 1 { layout.group() } else { size },
            selection: Selection {
                name: size.to_string(),
                lanes: size.to_string(),
                stored: to_select.carrying(format!("stored_{size}"), format!("3*BITS*{size}")),
                sums: to_select.carrying(sums_name(size), size),
                bypass: None,
                llrs: format!("llrs_{size}"),
            },
            pass: top.is_none().then_some(own),
        }
    }
}

impl<'a> Down<'a> {
    pub fn new(layout: &'a Layout, schedule: &Schedule) -> Self {
        let (sizes, to_select) = (layout.tiers(), layout.stages.start_to(layout.stages.select));
        let received = to_select.carrying("received", "BITS*2*PES");
        let selection = Selection {
            name: "operands".to_owned(),
            lanes: "2 * PES".to_owned(),
            stored: to_select.carrying("recalled", "3*BITS*2*PES"),
            sums: to_select.carrying("operand_sums", "2*PES"),
            bypass: Some(received.to_string()),
            llrs: "operands".to_owned(),
        };
        let pass = Pass::top(layout.stages, schedule.cuts(2 * sizes[0]));
        let tier = |&size: &usize| Tier::new(size, (size == sizes[0]).then_some(&pass), layout, schedule);
        Self {
            layout,
            received,
            picks: picks(layout),
            operand_sums: top_sums(layout, 2),
            halved_sums: top_sums(layout, 1),
            selection: (!layout.memory_levels().is_empty()).then_some(selection),
            tiers: sizes.iter().map(tier).collect(),
            pass,
        }
    }

    /// A memory of one word has no address.
    fn memory_address(&self, signal: &'static str) -> &'static str {
        if self.layout.memory_depth() > 1 { signal } else { "1'b0" }
    }
}
