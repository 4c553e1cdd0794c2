//! The default of `--pes`.

use super::layout::MAX_SHORT_N;
use super::schedule::Schedule;
use super::shape::{FEW_PES, Shape};
use crate::code::Code;
use crate::hdl::Mode;
use crate::model::CoreSearch;
use crate::model::list_core::tree::{Kind, Leaf, Node};

/// The default of release 0.2.0. The same options must never take more cycles than they did there.
const RELEASED_PES: usize = 32;

/// The smaller core, unless some mode would then be slower than the released core for its code. `code` has the
/// longest blocks.
pub(super) fn default(code: &Code, modes: &[Mode], list: usize, slots: usize) -> usize {
    let is_slower = |code: &Code| {
        let root = Node::root(code, CoreSearch { list, cuts_as_it_runs: false });
        let shape = Shape::new(FEW_PES, slots, code.message_bits());
        code.message_bits() / 2 > FEW_PES && Schedule::new(&root, shape).end > released_steps(&root, list)
    };
    let was_released = slots == 1 && code.n() <= MAX_SHORT_N;
    let mut codes = modes.iter().map(Mode::code).chain(modes.is_empty().then_some(code));
    match was_released && codes.any(is_slower) {
        true => RELEASED_PES,
        false => FEW_PES.min(code.message_bits() / 2),
    }
}

/// The steps that the released core took below a node, but for some waits after frozen leaves.
fn released_steps(node: &Node, list: usize) -> usize {
    let register = usize::from(list > 2);
    match &node.kind {
        Kind::Skipped | Kind::Leaf(Leaf::Frozen { sorts: false }) => 0,
        Kind::Leaf(leaf) => 1 + register + 2 * leaf.sorts(),
        Kind::Branch(children) => {
            let visited = children.iter().filter(|child| child.kind != Kind::Skipped);
            visited.map(|child| child.size.div_ceil(RELEASED_PES) + released_steps(child, list)).sum()
        }
    }
}
