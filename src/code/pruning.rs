//! The pruned decoding tree that the `fast` and `unrolled` cores and their model share.
//!
//! Only subtrees that are all frozen or all free are cut off. The other nodes of Fast-SSC (Sarkis
//! et al. 2014) are chains of these: a repetition node has a frozen left child at every level, so
//! it is a tree of g adders, and a parity node has a free right child at every level, so it is a
//! search for the weakest bit. A chain that ends in a mutual bit spans both blocks. Unlike a sum in
//! a wider adder, a chain saturates exactly where plain SC does.

use super::{Code, Role};

/// The positions `first .. first + size` of every block.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Node {
    pub first: usize,
    pub size: usize,
    pub kind: Kind,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Every bit is 0, so no LLR is needed.
    Frozen,
    /// No bit is frozen or mutual, so the codeword is the signs of the LLRs.
    Free,
    /// One mutual bit, decided from the sum of both blocks' LLRs.
    Mutual,
    /// The left and right halves.
    Split(Box<[Node; 2]>),
}

impl Node {
    /// The tree of a code with one or two blocks.
    pub fn root(code: &Code) -> Self {
        Self::new(0, code.roles())
    }

    /// The same, as the last positions of a block of `n` whose others are frozen.
    pub fn padded_root(code: &Code, n: usize) -> Self {
        Self::new(0, &[&vec![Role::Frozen; n - code.n()], code.roles()].concat())
    }

    fn new(first: usize, roles: &[Role]) -> Self {
        let kind = if roles.iter().all(|&role| role == Role::Frozen) {
            Kind::Frozen
        } else if roles.iter().all(|role| matches!(role, Role::Own | Role::Crc)) {
            Kind::Free
        } else if roles.len() == 1 {
            Kind::Mutual
        } else {
            let (left, right) = roles.split_at(roles.len() / 2);
            Kind::Split(Box::new([Self::new(first, left), Self::new(first + left.len(), right)]))
        };
        Self { first, size: roles.len(), kind }
    }
}
