//! The pruned tree that the `list` core walks.
//!
//! Two blocks are one polar code of twice the length: bit `2 * position + block` of its codeword is
//! that block's. A frozen position is then two frozen bits, a mutual one a frozen and an information
//! bit, and any other two information bits.
//!
//! The kinds of leaf are those of Fast-SSCL (Hashemi, Condo and Gross 2017), with fewer splits.

use crate::code::{Code, Role};

/// The largest leaf that changes a metric.
pub(crate) const MAX_SOFT_LEAF: usize = 8;
/// The largest leaf that takes hard decisions.
pub(crate) const MAX_HARD_LEAF: usize = 16;
/// The paths are sorted after this many frozen bits in a row, so that their metrics cannot all saturate.
const MAX_UNSORTED_BITS: usize = 32;

/// The bits `first .. first + size` of the interleaved code.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Node {
    pub first: usize,
    pub size: usize,
    pub kind: Kind,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Frozen bits before the first information bit. They would cost every path the same.
    Skipped,
    Leaf(Leaf),
    /// The left and right halves.
    Branch(Box<[Node; 2]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Leaf {
    /// Every bit is frozen.
    Frozen { sorts: bool },
    /// Only the last bit is not frozen, so the codeword is all zeros or all ones.
    Repetition,
    /// No bit is frozen. Each split tries flipping the next weakest LLR.
    Free { splits: usize },
    /// Only the first bit is frozen, so the codeword's parity is even. Each split tries flipping the
    /// next weakest LLR together with the weakest.
    Parity { splits: usize },
    /// No bit is frozen, and the LLRs are so reliable that every path takes their signs.
    Hard,
    /// One of 5G's parity-check bits, which each path reads from this bit of its register.
    Check { register_bit: usize },
}

impl Leaf {
    /// How often the paths go through the sorter.
    pub fn sorts(self) -> usize {
        match self {
            Self::Frozen { sorts } => sorts.into(),
            Self::Repetition | Self::Check { .. } => 1,
            Self::Free { splits } | Self::Parity { splits } => splits,
            Self::Hard => 0,
        }
    }
}

/// The most splits of a leaf, with a list of this size.
pub(crate) fn max_splits(list: usize) -> usize {
    list.ilog2() as usize
}

impl Node {
    /// The tree of a PCM code with one or two blocks.
    pub(super) fn with_splits(code: &Code, splits: usize) -> Self {
        let is_information = |bit: usize| match code.roles()[bit / code.blocks()] {
            Role::Frozen => false,
            Role::Mutual => bit % code.blocks() == code.blocks() - 1,
            Role::Own | Role::Crc | Role::Parity => true,
        };
        let information: Vec<bool> = (0..code.message_bits()).map(is_information).collect();
        Pruner { information: &information, unsorted: 0 }.node(0, information.len(), splits)
    }
}

struct Pruner<'a> {
    information: &'a [bool],
    /// The frozen bits since the last sort.
    unsorted: usize,
}

impl Pruner<'_> {
    fn node(&mut self, first: usize, size: usize, splits: usize) -> Node {
        let kind = if !self.information[..first + size].contains(&true) {
            Kind::Skipped
        } else if let Some(leaf) = self.leaf(first, size, splits) {
            Kind::Leaf(leaf)
        } else {
            let half = size / 2;
            let left = self.node(first, half, splits);
            let right = self.node(first + half, half, splits.saturating_sub(self.spare_splits(first, size)));
            Kind::Branch(Box::new([left, right]))
        };
        Node { first, size, kind }
    }

    fn leaf(&mut self, first: usize, size: usize, splits: usize) -> Option<Leaf> {
        if splits == 0 {
            return (size <= MAX_HARD_LEAF).then_some(Leaf::Hard);
        }
        let bits = &self.information[first..][..size];
        let leaf = match frozen_head(bits).filter(|_| size <= MAX_SOFT_LEAF)? {
            frozen if frozen == size => {
                self.unsorted += size;
                let is_last = first + size == self.information.len();
                Leaf::Frozen { sorts: is_last || self.unsorted >= MAX_UNSORTED_BITS }
            }
            frozen if frozen == size - 1 => Leaf::Repetition,
            0 => Leaf::Free { splits: splits.min(size) },
            1 => Leaf::Parity { splits: splits.min(size - 1) },
            _ => return None,
        };
        if leaf.sorts() > 0 {
            self.unsorted = 0;
        }
        Some(leaf)
    }

    /// How many splits fewer the right half of a node needs. Where a free or parity node is too large
    /// for a leaf, its left half gets the weaker LLR of each pair and its right half their sum.
    fn spare_splits(&self, first: usize, size: usize) -> usize {
        match frozen_head(&self.information[first..][..size]) {
            Some(0) => 2,
            Some(1) => 1,
            _ => 0,
        }
    }
}

/// The number of frozen bits, if they all come before the information bits.
fn frozen_head(information: &[bool]) -> Option<usize> {
    information.is_sorted().then(|| information.partition_point(|&bit| !bit))
}
