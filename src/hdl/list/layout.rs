//! The sizes that the modules of one core share.

use super::shape::Shape;
use super::waits::engine_latency;
use super::{LIST, METRIC_BITS, PES, slots_of};
use crate::code::BitOrder;
use crate::hdl::front::Front;
use crate::hdl::verilog::bits_for;
use crate::hdl::{Fitted, MIN_WORD};
use crate::model::list_core::tree::{Kind, MAX_SOFT_LEAF, Node};

/// In natural order the LLRs of a word belong to different reads, so a wide word would cost many banks.
const NATURAL_WORD: usize = 4;
/// A longer block keeps all that grows with N in block RAM.
pub(super) const MAX_SHORT_N: usize = 1024;

pub(super) struct Layout {
    pub list: usize,
    pub shape: Shape,
    pub metric_bits: usize,
    /// The bits of the largest leaf, and no fewer than a leaf that splits can have.
    pub leaf: usize,
    /// The LLRs that are written to the channel memory at once.
    pub word: usize,
    pub reversed: bool,
    pub is_long: bool,
}

impl Layout {
    /// `roots` has the tree of each mode.
    pub fn new(core: &Fitted, roots: &[Node]) -> Self {
        let shape = Shape::new(PES.of(core), slots_of(core), core.code.blocks() * core.longest_n());
        let reversed = core.code.bit_order() == BitOrder::Reversed;
        let widest = if core.recovers() { core.shortest_n().min(shape.read()) } else { shape.read() };
        Self {
            list: LIST.of(core),
            shape,
            metric_bits: METRIC_BITS.of(core),
            leaf: roots.iter().map(largest_leaf).fold(MAX_SOFT_LEAF, usize::max),
            word: if reversed { core.lanes.clamp(MIN_WORD, widest) } else { NATURAL_WORD },
            reversed,
            is_long: core.longest_n() > MAX_SHORT_N,
        }
    }

    /// A frame leaves the channel memory about halfway through its steps.
    pub fn channel_places(&self) -> usize {
        if self.shape.slots > 1 { 4 } else { 2 }
    }

    /// Frames that end together wait for their trace while as many others are decoded.
    pub fn history_places(&self) -> usize {
        2 * self.shape.slots.next_power_of_two()
    }

    pub fn engine_latency(&self) -> usize {
        engine_latency(self.shape.slots)
    }

    /// In reversed order a shorter frame is the start of a longer one, so only in natural order is it padded.
    pub fn front<'a>(&self, core: &'a Fitted) -> Front<'a> {
        Front::with_lengths(core, self.word, (!self.reversed).then(|| core.longest_n()))
    }

    /// The tree of a frame as the front stores it. The code's own nodes keep their numbers.
    pub fn padded(&self, root: Node) -> Node {
        if self.reversed || root.size == 1 << self.shape.stages {
            return root;
        }
        let (size, skipped) = (2 * root.size, Node { kind: Kind::Skipped, ..root });
        self.padded(Node { first: 0, size, kind: Kind::Branch(Box::new([skipped, root])) })
    }

    pub fn path_bits(&self) -> usize {
        bits_for(self.list)
    }

    pub fn stage_bits(&self) -> usize {
        bits_for(self.shape.stages)
    }

    pub fn chunk_bits(&self) -> usize {
        bits_for(self.shape.chunks(self.shape.stages - 1))
    }

    /// Where bit `index` of a leaf's codeword is among the `leaf` bits that the engine gives.
    pub fn lane(&self, index: usize) -> usize {
        index.reverse_bits() >> (usize::BITS - self.leaf.ilog2())
    }
}

fn largest_leaf(node: &Node) -> usize {
    match &node.kind {
        Kind::Skipped => 0,
        Kind::Leaf(_) => node.size,
        Kind::Branch(children) => largest_leaf(&children[0]).max(largest_leaf(&children[1])),
    }
}
