//! The shape of the datapath, which depends on N and the number of PEs but not on the frozen set.
//!
//! A *pass* goes down two levels: f or g gives a node of 8, 32, 128 .. LLRs, and the lookahead
//! stores what its two children can be. So only nodes of 4, 16, 64 .. are stored. The large passes
//! share the `pes` PEs at the top, a word a step; each smaller one has a *tier* of PEs to itself.
//! If N is no power of 4, the first pass starts from an imagined parent whose left half is zeros.

use std::iter::successors;

use super::interleave::Stages;
use crate::code::BitOrder;
use crate::hdl::verilog::bits_for;
use crate::hdl::{Fitted, MIN_WORD};

/// The node that the leaf module puts together.
pub(super) const LEAF: usize = 8;
/// Partial sums up to this size reach their g in the step that makes them. Larger ones would slow
/// the clock, and are rare.
pub(super) const MAX_FORWARDED: usize = 32;

pub(super) struct Layout {
    pub n: usize,
    pub pes: usize,
    pub reversed: bool,
    /// LLRs that are written to the channel memory at once.
    pub word: usize,
    pub stages: Stages,
}

/// Whether the LLRs of a node of this size come from a pass, rather than from a store.
pub(super) fn is_pass(size: usize) -> bool {
    size >= LEAF && size.ilog2() % 2 == 1
}

impl Layout {
    pub fn new(core: &Fitted) -> Self {
        let pes = super::PES.of(core);
        let reversed = core.code.bit_order() == BitOrder::Reversed;
        let stages = Stages::new(super::INTERLEAVE.of(core));
        let layout = Self { n: core.longest_n(), pes, reversed, word: 0, stages };
        Self { word: core.lanes.max(MIN_WORD).min(layout.channel_run()).min(core.shortest_n()), ..layout }
    }

    /// The size of the pass that reads the channel.
    pub fn root_pass(&self) -> usize {
        if is_pass(self.n) { self.n } else { self.n / 2 }
    }

    /// The steps of a pass.
    pub fn words(&self, pass: usize) -> usize {
        pass.div_ceil(self.pes)
    }

    /// The largest free node that takes no step: the signs of larger ones are never all at hand.
    pub fn largest_cut(&self) -> usize {
        self.pes.max(self.tiers()[0])
    }

    /// The stored sizes that are read whole, largest first. The top PEs fill the first.
    pub fn tiers(&self) -> Vec<usize> {
        let stored = successors(Some(self.root_pass() / 2), |&size| (size > 4).then_some(size / 4));
        stored.filter(|&size| size <= self.pes.max(16)).collect()
    }

    /// The passes that the top PEs make, smallest first.
    pub fn top_passes(&self) -> Vec<usize> {
        successors(Some(2 * self.tiers()[0]), |size| Some(4 * size))
            .take_while(|&size| size <= self.n)
            .collect()
    }

    /// The stored sizes that the top PEs read again, smallest first. They share a memory.
    pub fn memory_levels(&self) -> Vec<usize> {
        self.top_passes()[1..].iter().map(|pass| pass / 2).collect()
    }

    /// The address of the first word of a level.
    pub fn memory_offset(&self, size: usize) -> usize {
        self.memory_levels().iter().filter(|&&level| level < size).sum::<usize>() / (2 * self.pes)
    }

    pub fn memory_depth(&self) -> usize {
        self.memory_offset(self.n)
    }

    pub fn memory_address_bits(&self) -> usize {
        bits_for(self.memory_depth())
    }

    /// The words of a pass take turns along the node, this many LLRs at a time. The choice makes a
    /// word of the root pass consist of long runs of LLRs that were sent in a row.
    pub fn group(&self) -> usize {
        if self.reversed { 1 } else { self.pes / 2 }
    }

    /// The LLRs of a block that one step reads from the channel memory.
    pub fn channel_lanes(&self) -> usize {
        self.n / self.words(self.root_pass())
    }

    /// How many of those were sent in a row.
    pub fn channel_run(&self) -> usize {
        if self.reversed || self.channel_lanes() == self.n { self.channel_lanes() } else { self.group() }
    }

    pub fn channel_address_bits(&self) -> usize {
        bits_for(self.words(self.root_pass()))
    }

    /// Where the channel memory holds a word of the root pass.
    pub fn channel_address(&self, word: usize) -> usize {
        if self.reversed {
            word.reverse_bits() >> (usize::BITS as usize - self.channel_address_bits())
        } else {
            word
        }
    }
}
