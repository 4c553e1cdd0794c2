//! The cycle model. A code block goes through the front, the search and the back, and moves on as soon
//! as it is finished and the next part is free.

use super::LIST;
use crate::code::Code;
use crate::code::nr::{NrLink, interleavers};
use crate::hdl::Core;
use crate::model::list_core::tree::{Kind, Leaf, Node};

/// From a word to its sizes.
const SIZING: usize = 8;
/// The LLRs that one cycle clears, and that one step makes.
const CLEARED: usize = 16;
const PES: usize = 8;
/// The registers behind the last LLR, or behind the last position that is ranked.
const FRONT_REGISTERS: usize = 7;
/// The registers in front of the first step, and those behind the last.
const SEARCH_REGISTERS: usize = 4;
const TRACE_REGISTERS: usize = 8;
const OUTPUT_REGISTERS: usize = 2;
/// A run of equal frames keeps a steady pace after this many.
const SETTLING_FRAMES: usize = 8;

/// The cycles that a frame spends in each part, with both streams ready. All but `send` are for one block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Plan {
    pub blocks: usize,
    /// From the sizes, or from the first block's leaving, until the last beat has been taken.
    receive: usize,
    /// The same, until the block is ready.
    prepare: usize,
    /// With `busy` high.
    pub busy: usize,
    /// After `busy` has fallen, until the block is decoded.
    settle: usize,
    trace: usize,
    send: usize,
}

/// The steps and the noted leaves of a search.
#[derive(Default)]
struct Search {
    steps: usize,
    /// Those without a data or CRC bit. Each costs the trace a cycle.
    empty_leaves: usize,
    #[cfg(test)]
    noted_leaves: usize,
}

impl Search {
    fn of(code: &Code, list: usize) -> Self {
        let mut search = Self { steps: 1, ..Self::default() };
        search.add(&Node::root(code, list), usize::from(list > 2));
        search
    }

    /// A list of 2 has one register fewer, and so no `extra_wait`.
    fn add(&mut self, node: &Node, extra_wait: usize) {
        match &node.kind {
            Kind::Skipped => {}
            Kind::Branch(children) => {
                for child in children.iter().filter(|child| child.kind != Kind::Skipped) {
                    self.steps += child.size.div_ceil(PES);
                    self.add(child, extra_wait);
                }
            }
            Kind::Leaf(leaf) if leaf.sorts() == 0 => {
                let is_made_by_g = node.first & node.size != 0;
                self.steps += usize::from(is_made_by_g) * (1 + extra_wait);
            }
            Kind::Leaf(leaf) => {
                self.steps += 1 + extra_wait + 2 * leaf.sorts();
                self.empty_leaves += usize::from(matches!(leaf, Leaf::Frozen { .. } | Leaf::Check { .. }));
                #[cfg(test)]
                {
                    self.noted_leaves += 1;
                }
            }
        }
    }
}

impl Plan {
    /// Of a frame of `core.code`.
    pub fn of(core: &Core) -> Self {
        let (code, is_uci) = (&core.code, core.code.nr_link() == Some(NrLink::Uci));
        let (blocks, sent) = (code.blocks(), code.frame_bits() / code.blocks());
        let columns = if is_uci { interleavers::triangle_side(sent) } else { 1 };
        let (clear, walk) = (columns.max(code.n() / CLEARED), sent + 2 * (columns - 1));
        // The ranking goes down the polar sequence to the last position that it chooses.
        let is_chosen = |position| {
            [code.info_positions(), code.parity_positions()].iter().any(|set| set.contains(position))
        };
        let ranking = code.n() - code.origin().reliability.iter().position(is_chosen).unwrap_or(0);
        let has_spare_lanes = blocks * sent < core.input_beats() * core.lanes;

        let search = Search::of(code, LIST.of(core));
        let last_entry = interleavers::input_backwards().rposition(|distance| distance < code.k());
        let bits = last_entry.filter(|_| !is_uci).map_or(code.k(), |entry| entry + 1);
        Self {
            blocks,
            receive: clear + walk + usize::from(has_spare_lanes),
            prepare: clear + walk.max(ranking) + FRONT_REGISTERS,
            busy: SEARCH_REGISTERS + search.steps,
            settle: SEARCH_REGISTERS,
            trace: TRACE_REGISTERS + bits + search.empty_leaves,
            send: OUTPUT_REGISTERS + code.payload_bits() + core.output_beats(),
        }
    }

    /// Of a frame of so many beats whose word is not allowed.
    pub fn of_refusal(beats: usize) -> Self {
        Self {
            blocks: 1,
            receive: beats,
            prepare: beats + 2,
            busy: 1,
            settle: 1,
            trace: 1,
            send: OUTPUT_REGISTERS + 2,
        }
    }

    /// From the word to the last beat out, in an idle core.
    pub fn alone(self) -> usize {
        Timeline::default().add(self)
    }

    /// From the last beat in to the last beat out, in an idle core.
    pub fn latency(self) -> usize {
        self.alone() - (SIZING + (self.blocks - 1) * self.prepare + self.receive)
    }

    /// Between such frames when they are sent back to back.
    pub fn interval(self) -> usize {
        let mut timeline = Timeline::default();
        let ends: Vec<usize> = (0..=SETTLING_FRAMES).map(|_| timeline.add(self)).collect();
        ends[SETTLING_FRAMES] - ends[SETTLING_FRAMES - 1]
    }
}

/// The first cycle in which each part is free, counted from the one that takes the first word.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Timeline {
    front: usize,
    search: usize,
    back: usize,
}

impl Timeline {
    /// Sends the next frame at full speed, and returns the cycle of its last beat out.
    pub fn add(&mut self, plan: Plan) -> usize {
        let mut begun = self.front + SIZING;
        for _ in 0..plan.blocks {
            let taken = self.search.max(begun + plan.prepare);
            let handed = self.back.max(taken + plan.busy + plan.settle);
            (begun, self.front, self.search, self.back) = (taken, taken + 1, handed + 1, handed + plan.trace);
        }
        self.back += plan.send + 1;
        self.back - 1
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::code::nr::build;

    /// `pcm_nr_history.v` has room for this many.
    const MAX_NOTED_LEAVES: usize = 256;

    /// Only N = 1024 comes near the limit. The list's size does not change the count.
    #[test]
    fn the_history_holds_the_leaves_of_the_long_codes() {
        let sizes = (20..=1706).step_by(7).flat_map(|a| (a + 23..2400).step_by(61).map(move |e| (a, e)));
        let noted = |(a, e)| Search::of(&build(NrLink::Uci, Some(a), Some(e), 0).unwrap(), 8).noted_leaves;
        let most = sizes.map(noted).max().unwrap();
        assert!((128..MAX_NOTED_LEAVES * 7 / 8).contains(&most), "{most}");
    }
}
