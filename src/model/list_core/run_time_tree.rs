//! The pruned tree of one block, as the `nr` core cuts it while it runs.
//!
//! The core sees a group of 8 positions at a time, so no choice depends on what lies outside the group.

use super::tree::{Kind, Leaf, MAX_SOFT_LEAF, Node};
use crate::code::parity::register_bit;
use crate::code::{Code, Role};

/// A frozen leaf that ends at a multiple of this many bits sorts, so that the metrics cannot all saturate.
const SORTED_EVERY: usize = 32;

struct Cutter<'a> {
    roles: &'a [Role],
    /// The bits from the first group with a chosen position to the last.
    first: usize,
    end: usize,
    splits: usize,
}

pub(super) fn root(code: &Code, splits: usize) -> Node {
    let (roles, is_chosen) = (code.roles(), |role: &Role| *role != Role::Frozen);
    let first = roles.iter().position(is_chosen).unwrap_or(0) / MAX_SOFT_LEAF * MAX_SOFT_LEAF;
    let end = (roles.iter().rposition(is_chosen).unwrap_or(0) + 1).next_multiple_of(MAX_SOFT_LEAF);
    Cutter { roles, first, end, splits }.node(0, roles.len())
}

impl Cutter<'_> {
    fn node(&self, first: usize, size: usize) -> Node {
        let kind = if first + size <= self.first || first >= self.end {
            Kind::Skipped
        } else if let Some(leaf) = self.leaf(first, size) {
            Kind::Leaf(leaf)
        } else {
            let half = size / 2;
            Kind::Branch(Box::new([self.node(first, half), self.node(first + half, half)]))
        };
        Node { first, size, kind }
    }

    fn leaf(&self, first: usize, size: usize) -> Option<Leaf> {
        let (roles, end) = (&self.roles[first..][..size], first + size);
        if roles == [Role::Parity] {
            return Some(Leaf::Check { register_bit: register_bit(first) });
        }
        let frozen = roles.iter().take_while(|&&role| role == Role::Frozen).count();
        if size > MAX_SOFT_LEAF
            || roles[frozen..].iter().any(|role| matches!(role, Role::Frozen | Role::Parity))
        {
            return None;
        }
        match frozen {
            _ if frozen == size => {
                Some(Leaf::Frozen { sorts: end == self.end || end.is_multiple_of(SORTED_EVERY) })
            }
            _ if frozen == size - 1 => Some(Leaf::Repetition),
            0 => Some(Leaf::Free { splits: self.splits.min(size) }),
            1 => Some(Leaf::Parity { splits: self.splits.min(size - 1) }),
            _ => None,
        }
    }
}
