//! Compiles the pruned tree of a code into steps of one clock cycle.

use super::layout::{LEAF, Layout, MAX_FORWARDED, is_pass};
use crate::code::pruning::{Kind, Node};
use crate::hdl::Fitted;
use crate::hdl::rom::Addresses;

/// One word of the LLRs of the node `first .. first + size`, and the lookahead on its children.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Pass {
    pub first: usize,
    pub size: usize,
    pub word: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Bit {
    Frozen,
    Own,
    Mutual,
}

/// One position, and the nodes that end with it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Decision {
    pub position: usize,
    pub bit: Bit,
    /// The size of the largest node that ends here.
    pub closes: usize,
    /// The sum of the sizes of the free right children that are decided on the way up to it.
    pub cuts: usize,
}

impl Decision {
    /// The sizes of the cut nodes that are too large for the leaf.
    pub fn large_cuts(self) -> impl Iterator<Item = usize> {
        (LEAF.ilog2()..usize::BITS).map(|level| 1 << level).filter(move |size| self.cuts & size != 0)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Step {
    /// The previous step's decision, if its codeword has to go up beyond the leaf.
    pub climb: Option<Decision>,
    pub pass: Option<Pass>,
    pub decision: Option<Decision>,
}

#[derive(Clone)]
pub(super) struct Schedule {
    pub steps: Vec<Step>,
    /// This many steps at the start are also run during as many at the end, for the next frame.
    pub head: usize,
    /// The step after which the channel memory may drop the frame.
    pub last_read: usize,
}

pub(super) fn addresses(modes: &[Schedule]) -> Addresses {
    Addresses::new(modes.iter().map(|mode| mode.steps.len()))
}

impl Schedule {
    /// Frames overlap no more than it takes to follow each other every `wanted_interval` cycles.
    pub fn new(core: &Fitted, layout: &Layout, wanted_interval: usize) -> Self {
        // With modes, a frame waits in a step that does nothing, since its mode may not be known yet. So frames do not overlap.
        let wanted_interval = if core.has_modes() { usize::MAX } else { wanted_interval };
        let mut compiler = Compiler { layout, steps: vec![Step::default(); usize::from(core.has_modes())] };
        compiler.descend(&Node::padded_root(&core.code, layout.n));
        let climb = compiler.unclimbed();
        compiler.steps.push(Step { climb, ..Step::default() });
        let steps = compiler.steps;

        let root = layout.root_pass();
        let last_where = |test: &dyn Fn(&Step) -> bool| steps.iter().rposition(test).unwrap_or(0);
        let last_read = last_where(&|step| step.pass.is_some_and(|pass| pass.size == root));
        let tail = steps.len() - 1 - last_where(&|step| step.needs_top(layout));
        let head = (layout.words(root).min(tail))
            .min((steps.len() - 1) / 2)
            .min(steps.len().saturating_sub(wanted_interval));
        Self { steps, head, last_read: last_read.max(head) }
    }

    /// The steps of all modes, each at its address. Those between them do nothing, and so does the last.
    pub fn joined(modes: &[Self]) -> Self {
        if let [only] = modes {
            return only.clone();
        }
        let (addresses, mut steps) = (addresses(modes), Vec::new());
        for (number, mode) in modes.iter().enumerate() {
            steps.resize(addresses.of(number, 0), Step::default());
            steps.extend(&mode.steps);
        }
        steps.push(Step::default());
        Self { steps, head: 0, last_read: 0 }
    }

    /// The pass of the next frame that rides along with a step.
    pub fn head_start(&self, step: usize) -> Option<Pass> {
        self.steps[(step + self.head).checked_sub(self.steps.len())?].pass
    }

    /// Whether a free node of this size, beyond the leaf, is cut off anywhere.
    pub fn cuts(&self, size: usize) -> bool {
        size >= LEAF && self.steps.iter().filter_map(|step| step.climb).any(|climb| climb.cuts & size != 0)
    }
}

impl Step {
    pub fn is_idle(&self) -> bool {
        *self == Self::default()
    }

    /// Whether it uses the top PEs, or anything that a root pass overwrites.
    fn needs_top(&self, layout: &Layout) -> bool {
        let overwritten = layout.root_pass() / 2;
        self.pass.is_some_and(|pass| pass.size > layout.tiers()[0] || 2 * pass.size == overwritten)
            || self.decision.is_some() && overwritten < LEAF
            || self.climb.is_some_and(|climb| climb.large_cuts().any(|size| size >= overwritten))
    }
}

struct Compiler<'a> {
    layout: &'a Layout,
    steps: Vec<Step>,
}

impl Compiler<'_> {
    fn descend(&mut self, node: &Node) {
        let &Node { first, size, .. } = node;
        let free_half = |index| Node { first: first + index * size / 2, size: size / 2, kind: Kind::Free };
        match &node.kind {
            Kind::Frozen => self.decide(node, Bit::Frozen),
            Kind::Mutual => self.decide(node, Bit::Mutual),
            Kind::Free if size == 1 => self.decide(node, Bit::Own),
            Kind::Free => self.split(node, &[0, 1].map(free_half)),
            Kind::Split(children) => self.split(node, children),
        }
    }

    fn split(&mut self, &Node { first, size, .. }: &Node, [left, right]: &[Node; 2]) {
        if is_pass(size) {
            for word in 0..self.layout.words(size) {
                self.push(Step { pass: Some(Pass { first, size, word }), ..Step::default() });
            }
        }
        // Partial sums rest at 0, so a frozen left child needs nothing.
        if left.kind != Kind::Frozen {
            self.descend(left);
        }
        if left.kind != Kind::Frozen && right.kind == Kind::Free && right.size <= self.layout.largest_cut() {
            self.last_decision().cuts |= right.size;
        } else {
            self.descend(right);
        }
        self.last_decision().closes = size;
    }

    fn decide(&mut self, node: &Node, bit: Bit) {
        let decision = Decision { position: node.first, bit, closes: node.size, cuts: 0 };
        self.push(Step { decision: Some(decision), ..Step::default() });
    }

    fn last_decision(&mut self) -> &mut Decision {
        self.steps.last_mut().and_then(|step| step.decision.as_mut()).expect("a subtree ends in a decision")
    }

    fn unclimbed(&self) -> Option<Decision> {
        self.steps.last()?.decision.filter(|decision| decision.closes >= LEAF)
    }

    /// Adds a step, with the climb before it if that is short, or else after a step for the climb.
    fn push(&mut self, step: Step) {
        match self.unclimbed() {
            Some(climb) if climb.closes > MAX_FORWARDED || climb.cuts >= LEAF => {
                self.steps.extend([Step { climb: Some(climb), ..Step::default() }, step]);
            }
            climb => self.steps.push(Step { climb, ..step }),
        }
    }
}
