//! The walk of SC over a code's tree, worked out once as a list of steps.

use crate::code::{Code, Role};

/// Sizes and places count rows: positions times the blocks that are decoded in lockstep.
#[derive(Clone, Copy)]
pub(super) enum Step {
    /// The LLRs of a left child of this size.
    F { size: usize },
    /// The LLRs of a right child, whose sibling's partial sums start at `first`.
    G { size: usize, first: usize },
    /// Joins the partial sums of two children of this size.
    Combine { size: usize, first: usize },
    /// Takes the signs of a node without constraints as its codeword. SC finds the same unless an
    /// LLR is zero, so the `tie_steps` that follow walk the node, and are skipped if none is.
    Free { size: usize, first: usize, tie_steps: usize },
    /// A mutual bit that the other blocks have settled.
    Known { position: usize },
    /// A mutual bit that the blocks decide together.
    Shared { first: usize },
}

/// What a walk does with the mutual bits.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mutual {
    Free,
    Known,
    Shared,
}

/// How a walk treats a node of several free bits.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum FreeNodes {
    Walk,
    CutUnlessTied,
    Cut,
}

struct Planner<'a> {
    roles: &'a [Role],
    width: usize,
    mutual: Mutual,
    free_nodes: FreeNodes,
    steps: Vec<Step>,
}

pub(super) fn plan(code: &Code, mutual: Mutual, free_nodes: FreeNodes) -> Vec<Step> {
    let width = if mutual == Mutual::Shared { code.blocks() } else { 1 };
    let mut planner = Planner { roles: code.roles(), width, mutual, free_nodes, steps: Vec::new() };
    planner.node(0, code.n());
    planner.steps
}

impl Planner<'_> {
    fn is_frozen(&self, position: usize, length: usize) -> bool {
        self.roles[position..][..length].iter().all(|&role| role == Role::Frozen)
    }

    fn is_free(&self, position: usize, length: usize) -> bool {
        let free = |&role| role != Role::Frozen && (role != Role::Mutual || self.mutual == Mutual::Free);
        self.roles[position..][..length].iter().all(free)
    }

    /// Adds the steps of a node that is not frozen.
    fn node(&mut self, position: usize, length: usize) {
        let (size, first) = (length * self.width, position * self.width);
        if self.is_free(position, length) && (length == 1 || self.free_nodes != FreeNodes::Walk) {
            let at = self.steps.len();
            self.steps.push(Step::Free { size, first, tie_steps: 0 });
            if length > 1 && self.free_nodes == FreeNodes::CutUnlessTied {
                self.children(position, length / 2);
                self.steps[at] = Step::Free { size, first, tie_steps: self.steps.len() - at - 1 };
            }
        } else if length > 1 {
            self.children(position, length / 2);
        } else if self.mutual == Mutual::Known {
            self.steps.push(Step::Known { position });
        } else {
            self.steps.push(Step::Shared { first });
        }
    }

    /// Partial sums start as zeros, so a frozen child needs no step.
    fn children(&mut self, position: usize, length: usize) {
        let (size, first) = (length * self.width, position * self.width);
        if !self.is_frozen(position, length) {
            self.steps.push(Step::F { size });
            self.node(position, length);
        }
        if !self.is_frozen(position + length, length) {
            self.steps.push(Step::G { size, first });
            self.node(position + length, length);
            self.steps.push(Step::Combine { size, first });
        }
    }
}
