//! Lays the pruned tree out as steps of a pipeline.
//!
//! A vector holds all blocks, interleaved, so that a node's two halves are those of each plane.

use super::pipeline::{Driver, Instance, Pipeline, Signal};
use crate::code::pruning::{Kind, Node};

/// What each step counts against `--stage-depth`: about its levels of four-input LUTs at 4 bits.
const ARITHMETIC_LEVELS: usize = 3;
const GATE_LEVELS: usize = 1;

/// LLRs in bit planes, the signs highest. One plane is the signs alone.
#[derive(Clone, Copy)]
pub(super) struct Llrs {
    pub signal: Signal,
    pub planes: usize,
}

impl Llrs {
    fn pairs(self) -> usize {
        self.signal.width / self.planes / 2
    }
}

/// A node's codeword: `signal` over and over, so that repetitions cost no registers.
#[derive(Clone, Copy)]
pub(super) struct Sums {
    pub signal: Signal,
    repeats: usize,
}

impl Sums {
    fn once(signal: Signal) -> Self {
        Self { signal, repeats: 1 }
    }

    pub fn width(self) -> usize {
        self.signal.width * self.repeats
    }

    pub fn at(self, pipeline: &mut Pipeline, cycle: usize) -> String {
        let name = pipeline.at(self.signal, cycle);
        if self.repeats == 1 { name } else { format!("{{{}{{{name}}}}}", self.repeats) }
    }
}

/// The part of a name that says which positions it decodes.
pub(super) fn range(node: &Node) -> String {
    format!("{}_{}", node.first, node.first + node.size - 1)
}

/// Whether decoding a node reads more of its LLRs than the signs.
pub(super) fn reads_magnitudes(node: &Node) -> bool {
    match &node.kind {
        Kind::Frozen | Kind::Free => false,
        Kind::Mutual => true,
        Kind::Split(halves) => halves[1].kind != Kind::Frozen || reads_magnitudes(&halves[0]),
    }
}

pub(super) struct Nodes<'a> {
    pub pipeline: &'a mut Pipeline,
    pub internal_bits: usize,
}

impl Nodes<'_> {
    /// Decodes `node` as a row of subtrees, and hands each with its codeword to `deliver`. No node
    /// waits for the codeword of one that ends the block, so that is never put together.
    pub fn decode_last(
        &mut self,
        node: &Node,
        llrs: Llrs,
        deliver: &mut impl FnMut(&mut Pipeline, &Node, Sums),
    ) {
        let Kind::Split(halves) = &node.kind else {
            let sums = self.decode(node, llrs);
            return deliver(self.pipeline, node, sums);
        };
        let [left, right] = &**halves;
        if right.kind == Kind::Frozen {
            let llrs = self.f(left, llrs);
            return self.decode_last(left, llrs, deliver);
        }
        let left_sums = self.decode_left(left, llrs);
        let llrs = self.g(right, llrs, left_sums);
        if let Some(sums) = left_sums {
            deliver(self.pipeline, left, sums);
        }
        self.decode_last(right, llrs, deliver);
    }

    /// The codeword of a node that is not frozen.
    fn decode(&mut self, node: &Node, llrs: Llrs) -> Sums {
        let [left, right] = match &node.kind {
            Kind::Split(halves) => &**halves,
            // The two halves of a single position are the two blocks.
            Kind::Mutual => {
                let bit = self.add_halves(&format!("mutual_{}", node.first), llrs, 1, None);
                return Sums { signal: bit.signal, repeats: 2 };
            }
            Kind::Free | Kind::Frozen => return Sums::once(llrs.signal),
        };
        let left_sums = self.decode_left(left, llrs);
        let right_sums = (right.kind != Kind::Frozen).then(|| {
            let llrs = self.g(right, llrs, left_sums);
            self.decode(right, llrs)
        });
        self.combine(node, left_sums, right_sums)
    }

    fn decode_left(&mut self, left: &Node, llrs: Llrs) -> Option<Sums> {
        (left.kind != Kind::Frozen).then(|| {
            let llrs = self.f(left, llrs);
            self.decode(left, llrs)
        })
    }

    /// The LLRs of a left half.
    fn f(&mut self, node: &Node, llrs: Llrs) -> Llrs {
        self.announce(node);
        let planes = if reads_magnitudes(node) { llrs.planes } else { 1 };
        let ready =
            self.pipeline.after(&[llrs.signal], if planes == 1 { GATE_LEVELS } else { ARITHMETIC_LEVELS });
        let mut input = self.pipeline.at(llrs.signal, ready.cycle);
        if planes < llrs.planes {
            input += &format!("[{} -: {}]", llrs.signal.width - 1, 2 * llrs.pairs());
        }
        let driver = Driver::Instance(Instance {
            module: "node_f",
            parameters: vec![("COUNT", llrs.pairs()), ("BITS", planes)],
            inputs: vec![("llrs", input)],
            output: "f",
        });
        let signal = self.pipeline.add(format!("f_{}", range(node)), planes * llrs.pairs(), ready, driver);
        Llrs { signal, planes }
    }

    /// The LLRs of a right half. They grow by a bit until they have the internal width.
    fn g(&mut self, node: &Node, llrs: Llrs, left: Option<Sums>) -> Llrs {
        self.announce(node);
        let planes = if reads_magnitudes(node) { self.internal_bits.min(llrs.planes + 1) } else { 1 };
        self.add_halves(&range(node), llrs, planes, left)
    }

    /// `b + (1 - 2 sums) a` in `planes` planes, in two steps: only the second waits for `sums`.
    fn add_halves(&mut self, label: &str, llrs: Llrs, planes: usize, sums: Option<Sums>) -> Llrs {
        let count = ("COUNT", llrs.pairs());
        let widths = vec![count, ("IN_BITS", llrs.planes), ("BITS", planes)];
        let ((first, first_parameters), operand_planes, (module, parameters)) = match planes {
            1 => (("node_compare", vec![count, ("BITS", llrs.planes)]), 3, ("node_g_sign", vec![count])),
            _ => (("node_add_subtract", widths.clone()), llrs.planes + planes + 1, ("node_g", widths)),
        };
        // With nothing to wait for, the two steps stay in one stage: the operands are the wider cut.
        let joined_levels = if sums.is_none() && planes > 1 { GATE_LEVELS } else { 0 };
        let ready = self.pipeline.after(&[llrs.signal], ARITHMETIC_LEVELS + joined_levels);
        let inputs = vec![("llrs", self.pipeline.at(llrs.signal, ready.cycle))];
        let driver = Driver::Instance(Instance {
            module: first,
            parameters: first_parameters,
            inputs,
            output: "operands",
        });
        let operands =
            self.pipeline.add(format!("operands_{label}"), operand_planes * llrs.pairs(), ready, driver);

        let ready = sums.map_or(ready, |sums| self.pipeline.after(&[operands, sums.signal], GATE_LEVELS));
        let operands = self.pipeline.at(operands, ready.cycle);
        let sums = self.sums_or_zeros(sums, llrs.pairs(), ready.cycle);
        let inputs = vec![("operands", operands), ("sums", sums)];
        let driver = Driver::Instance(Instance { module, parameters, inputs, output: "g" });
        Llrs { signal: self.pipeline.add(format!("g_{label}"), planes * llrs.pairs(), ready, driver), planes }
    }

    /// The codeword of a node from those of its halves, of which one at most is frozen.
    fn combine(&mut self, node: &Node, left: Option<Sums>, right: Option<Sums>) -> Sums {
        let Some(left) = left else {
            let right = right.expect("two frozen halves are one frozen node");
            return Sums { repeats: 2 * right.repeats, ..right };
        };
        let ready = right.map_or(left.signal.ready, |right| {
            self.pipeline.after(&[left.signal, right.signal], GATE_LEVELS)
        });
        let lower = left.at(self.pipeline, ready.cycle);
        let upper = self.sums_or_zeros(right, left.width(), ready.cycle);
        let lower = if right.is_some() { format!("{lower} ^ {upper}") } else { lower };
        let driver = Driver::Expression(format!("{{{upper}, {lower}}}"));
        Sums::once(self.pipeline.add(format!("sums_{}", range(node)), 2 * left.width(), ready, driver))
    }

    fn sums_or_zeros(&mut self, sums: Option<Sums>, width: usize, cycle: usize) -> String {
        sums.map_or_else(|| format!("{width}'d0"), |sums| sums.at(self.pipeline, cycle))
    }

    fn announce(&mut self, node: &Node) {
        let positions = match node.size {
            1 => format!("Position {}", node.first),
            size => format!("Positions {} to {}", node.first, node.first + size - 1),
        };
        self.pipeline.heading(match node.kind {
            Kind::Free => positions + ": none frozen, so the signs are the codeword",
            Kind::Mutual => positions + ": a mutual bit, the sign of the sum over both blocks",
            Kind::Frozen | Kind::Split(_) => positions,
        });
    }
}
