//! The steps of a frame, one a cycle. `rtl/list/pcm_list_engine.v` explains them and their waits.

use std::ops::Range;

use super::layout::Layout;
use crate::model::list_core::tree::{Kind, Leaf, Node};

/// From the last step that reads the channel until the next frame is known to be there.
const CYCLES_TO_DROP: usize = 5;
/// What the trace of the winner takes beside a cycle for each leaf. It must end within the next frame.
const CYCLES_AROUND_TRACE: usize = 12;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Operation {
    #[default]
    Wait,
    F,
    G,
    End,
}

/// Where the codeword of the last leaf comes from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Source {
    #[default]
    Zeros,
    Signs,
    Sorter,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Step {
    pub operation: Operation,
    /// The first bit of the node that it makes.
    pub first: usize,
    pub stage: usize,
    pub chunk: usize,
    pub leaf: Option<Leaf>,
    pub source: Source,
    pub climb: usize,
}

pub(super) struct Schedule {
    pub steps: Vec<Step>,
    /// The step that ends the frame. Only waits follow it.
    pub end: usize,
    /// The stage of the root's children.
    pub top: usize,
    /// No later step reads the channel.
    pub last_read: usize,
    /// The bits of each leaf that goes into the history, and whether any is an information bit.
    pub noted: Vec<(Range<usize>, bool)>,
}

/// The end of a subtree, as the next g sees it.
#[derive(Clone, Copy)]
struct Tail {
    source: Source,
    /// Of the last leaf, or of the largest frozen node that the subtree ends with if it takes zeros.
    /// The sorter's codeword has only the bits of one leaf.
    stage: usize,
    /// Of the whole subtree.
    is_frozen: bool,
}

struct Compiler<'a> {
    layout: &'a Layout,
    steps: Vec<Step>,
    noted: Vec<(Range<usize>, bool)>,
}

impl Schedule {
    pub fn new(root: &Node, layout: &Layout) -> Self {
        let mut compiler = Compiler { layout, steps: Vec::new(), noted: Vec::new() };
        let Tail { source, stage, .. } = compiler.decode(root);
        let Compiler { mut steps, noted, .. } = compiler;
        let top = root.size.ilog2() as usize - 1;
        let last_read = steps.iter().rposition(|step| step.stage == top).unwrap_or(0);
        let end = steps.len();
        steps.push(Step { operation: Operation::End, stage, source, ..Step::default() });
        let length = steps.len().max(last_read + CYCLES_TO_DROP).max(noted.len() + CYCLES_AROUND_TRACE);
        steps.resize(length, Step::default());
        Self { steps, end, top, last_read, noted }
    }
}

impl Compiler<'_> {
    /// Adds the steps that follow the making of a node's LLRs.
    fn decode(&mut self, node: &Node) -> Tail {
        let stage = node.size.ilog2() as usize;
        match &node.kind {
            Kind::Skipped => Tail { source: Source::Zeros, stage, is_frozen: true },
            Kind::Leaf(leaf) => {
                let (source, is_frozen) = (self.decide(*leaf), matches!(leaf, Leaf::Frozen { .. }));
                if source != Source::Zeros {
                    self.noted.push((node.first..node.first + node.size, !is_frozen));
                }
                Tail { source, stage, is_frozen }
            }
            Kind::Branch(children) => {
                let [left, right] = &**children;
                if left.kind != Kind::Skipped {
                    self.make(left, Step { operation: Operation::F, ..Step::default() });
                }
                let before = self.decode(left);
                let climb = stage - 1 - before.stage;
                self.wait(self.waits_before_g(before.stage, climb));
                self.make(
                    right,
                    Step { operation: Operation::G, source: before.source, climb, ..Step::default() },
                );
                let tail = self.decode(right);
                let is_frozen = before.is_frozen && tail.is_frozen;
                let is_zeros = is_frozen && tail.source == Source::Zeros;
                Tail { source: tail.source, stage: if is_zeros { stage } else { tail.stage }, is_frozen }
            }
        }
    }

    /// Keeps a g from reading pointers or partial sums that the step before has yet to write.
    fn waits_before_g(&self, lowest_stage: usize, climb: usize) -> usize {
        match self.steps.last().filter(|last| last.operation == Operation::G) {
            Some(last) if climb > 0 && last.stage == lowest_stage => 1 + self.extra_wait(),
            Some(last) => usize::from(last.source == Source::Sorter),
            None => 0,
        }
    }

    /// A list of 2 has one register fewer between a leaf and the next g.
    fn extra_wait(&self) -> usize {
        usize::from(self.layout.list > 2)
    }

    fn make(&mut self, node: &Node, step: Step) {
        let stage = node.size.ilog2() as usize;
        let leaf = if let Kind::Leaf(leaf) = node.kind { Some(leaf) } else { None };
        let chunks = (0..self.layout.chunks(stage)).rev();
        self.steps.extend(chunks.map(|chunk| Step { first: node.first, stage, chunk, leaf, ..step }));
    }

    /// Adds the waits of a leaf, and its splits but the last, which the next g or the end makes.
    fn decide(&mut self, leaf: Leaf) -> Source {
        if leaf == Leaf::Hard {
            self.wait(1 + self.extra_wait());
            return Source::Signs;
        }
        if leaf.sorts() == 0 {
            return Source::Zeros;
        }
        self.wait(3 + self.extra_wait());
        for _ in 1..leaf.sorts() {
            self.steps.push(Step { source: Source::Sorter, ..Step::default() });
            self.wait(1);
        }
        Source::Sorter
    }

    fn wait(&mut self, cycles: usize) {
        self.steps.extend(std::iter::repeat_n(Step::default(), cycles));
    }
}
