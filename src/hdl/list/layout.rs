//! The sizes that the modules of one core share.

use super::{LIST, METRIC_BITS, PES};
use crate::code::BitOrder;
use crate::hdl::front::Front;
use crate::hdl::verilog::bits_for;
use crate::hdl::{Fitted, MIN_WORD};
use crate::model::list_core::tree::{Kind, MAX_SOFT_LEAF, Node};

/// In natural order the LLRs of a word belong to different reads, so a wide word would cost many banks.
const NATURAL_WORD: usize = 4;

pub(super) struct Layout {
    pub list: usize,
    pub pes: usize,
    pub metric_bits: usize,
    /// The interleaved code has 2^stages bits.
    pub stages: usize,
    /// The bits of the largest leaf, and no fewer than a leaf that splits can have.
    pub leaf: usize,
    /// The LLRs that are written to the channel memory at once.
    pub word: usize,
    pub reversed: bool,
}

impl Layout {
    /// `roots` has the tree of each mode.
    pub fn new(core: &Fitted, roots: &[Node]) -> Self {
        let (frame, pes) = (core.code.blocks() * core.longest_n(), PES.of(core));
        let reversed = core.code.bit_order() == BitOrder::Reversed;
        let widest = if core.recovers() { core.shortest_n().min(2 * pes) } else { 2 * pes };
        Self {
            list: LIST.of(core),
            pes,
            metric_bits: METRIC_BITS.of(core),
            stages: frame.ilog2() as usize,
            leaf: roots.iter().map(largest_leaf).fold(MAX_SOFT_LEAF, usize::max),
            word: if reversed { core.lanes.clamp(MIN_WORD, widest) } else { NATURAL_WORD },
            reversed,
        }
    }

    /// In reversed order a shorter frame is the start of a longer one, so only in natural order is it padded.
    pub fn front<'a>(&self, core: &'a Fitted) -> Front<'a> {
        Front::with_lengths(core, self.word, (!self.reversed).then(|| core.longest_n()))
    }

    /// The tree of a frame as the front stores it. The code's own nodes keep their numbers.
    pub fn padded(&self, root: Node) -> Node {
        if self.reversed || root.size == 1 << self.stages {
            return root;
        }
        let (size, skipped) = (2 * root.size, Node { kind: Kind::Skipped, ..root });
        self.padded(Node { first: 0, size, kind: Kind::Branch(Box::new([skipped, root])) })
    }

    /// The steps that make a node of 2^stage LLRs.
    pub fn chunks(&self, stage: usize) -> usize {
        (1_usize << stage).div_ceil(self.pes)
    }

    pub fn path_bits(&self) -> usize {
        bits_for(self.list)
    }

    pub fn stage_bits(&self) -> usize {
        bits_for(self.stages)
    }

    pub fn chunk_bits(&self) -> usize {
        bits_for(self.chunks(self.stages - 1))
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
