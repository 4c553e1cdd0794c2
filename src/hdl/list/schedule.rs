//! The steps of a frame, one a turn. `rtl/list/pcm_list_engine.v` explains them and their waits.

use std::ops::Range;

use super::shape::Shape;
use super::waits::Waits;
use crate::hdl::verilog::bits_for;
use crate::model::list_core::tree::{Kind, Leaf, Node};

/// From the last step that reads the channel until the next frame can have taken its place.
const CYCLES_TO_DROP: usize = 3;
/// What the trace of the winner takes beside a cycle for each leaf. With one frame in flight, it must end within the next.
const CYCLES_AROUND_TRACE: usize = 12;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Operation {
    #[default]
    Wait,
    Down,
    G,
    End,
}

/// Where the LLRs of a node's parent are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Parent {
    #[default]
    Stored,
    Root,
    /// The root's left child, which is worked out from the channel whenever it is needed.
    Halved,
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
    pub parent: Parent,
    /// The first bit of the node that it makes.
    pub first: usize,
    pub stage: usize,
    pub chunk: usize,
    pub leaf: Option<Leaf>,
    pub skips_left: bool,
    pub source: Source,
    pub climb: usize,
    /// In the history, of the leaf that it settles.
    pub index: usize,
}

pub(super) struct Schedule {
    pub steps: Vec<Step>,
    /// The step that ends the frame. Only waits follow it.
    pub end: usize,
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

struct Compiler {
    shape: Shape,
    waits: Waits,
    steps: Vec<Step>,
    noted: Vec<(Range<usize>, bool)>,
}

impl Schedule {
    pub fn new(root: &Node, shape: Shape) -> Self {
        let mut compiler =
            Compiler { shape, waits: Waits::with(shape.slots), steps: Vec::new(), noted: Vec::new() };
        let Tail { source, stage, .. } = compiler.decode(root, Parent::Root);
        let last = Step { operation: Operation::End, stage, ..compiler.settling(source) };
        let Compiler { mut steps, noted, .. } = compiler;
        let last_read = steps.iter().rposition(|step| step.parent != Parent::Stored).unwrap_or(0);
        let end = steps.len();
        steps.push(last);
        let length = steps.len().max(last_read + CYCLES_TO_DROP).max(noted.len() + CYCLES_AROUND_TRACE);
        // Frames in flight have places to wait in, and a turn that outlasted its frame would make `done` late.
        steps.resize(if shape.slots > 1 { steps.len() } else { length }, Step::default());
        Self { steps, end, last_read, noted }
    }
}

/// The width of a leaf's number in the history, whatever the mode.
pub(super) fn index_bits(schedules: &[Schedule]) -> usize {
    bits_for(schedules.iter().map(|schedule| schedule.noted.len()).fold(0, usize::max))
}

impl Compiler {
    /// Adds the steps that follow the making of a node's LLRs. `parent` is what it is to its children.
    fn decode(&mut self, node: &Node, parent: Parent) -> Tail {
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
                let before = self.decode_left(left, parent);
                if left.kind == Kind::Skipped && parent == Parent::Stored {
                    self.make(right, Step { operation: Operation::Down, ..Step::default() });
                } else {
                    let climb = stage - 1 - before.stage;
                    self.wait(self.waits_before_g(before.stage, climb));
                    self.make(
                        right,
                        Step { operation: Operation::G, parent, climb, ..self.settling(before.source) },
                    );
                }
                let tail = self.decode(right, Parent::Stored);
                let is_frozen = before.is_frozen && tail.is_frozen;
                let is_zeros = is_frozen && tail.source == Source::Zeros;
                Tail { source: tail.source, stage: if is_zeros { stage } else { tail.stage }, is_frozen }
            }
        }
    }

    fn decode_left(&mut self, left: &Node, parent: Parent) -> Tail {
        match left.kind {
            Kind::Branch(_) if parent == Parent::Root && self.shape.halves() => {
                return self.decode(left, Parent::Halved);
            }
            Kind::Skipped => {}
            _ => self.make(left, Step { operation: Operation::Down, parent, ..Step::default() }),
        }
        self.decode(left, Parent::Stored)
    }

    /// A step that takes the codeword of the last leaf.
    fn settling(&self, source: Source) -> Step {
        let index = if source == Source::Zeros { 0 } else { self.noted.len() - 1 };
        Step { source, index, ..Step::default() }
    }

    /// Keeps a g from reading pointers or partial sums that the step before has yet to write.
    fn waits_before_g(&self, lowest_stage: usize, climb: usize) -> usize {
        let is_written = |last: &Step| {
            last.operation == Operation::G
                && (last.source == Source::Sorter || (climb > 0 && last.stage == lowest_stage))
        };
        if self.steps.last().is_some_and(is_written) { self.waits.after_frozen } else { 0 }
    }

    fn make(&mut self, node: &Node, step: Step) {
        let stage = node.size.ilog2() as usize;
        let leaf = if let Kind::Leaf(leaf) = node.kind { Some(leaf) } else { None };
        let skips_left = matches!(&node.kind, Kind::Branch(children) if children[0].kind == Kind::Skipped);
        let chunks = (0..self.shape.chunks(stage)).rev();
        self.steps.extend(chunks.map(|chunk| Step {
            first: node.first,
            stage,
            chunk,
            leaf,
            skips_left,
            ..step
        }));
    }

    /// Adds the waits of a leaf, and its splits but the last, which the next g or the end makes.
    fn decide(&mut self, leaf: Leaf) -> Source {
        if leaf == Leaf::Hard {
            self.wait(self.waits.before_signs);
            return Source::Signs;
        }
        if leaf.sorts() == 0 {
            return Source::Zeros;
        }
        self.wait(self.waits.before_split);
        for _ in 1..leaf.sorts() {
            self.steps.push(Step { source: Source::Sorter, ..Step::default() });
            self.wait(self.waits.between_splits);
        }
        Source::Sorter
    }

    fn wait(&mut self, turns: usize) {
        self.steps.extend(std::iter::repeat_n(Step::default(), turns));
    }
}
