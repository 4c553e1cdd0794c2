//! The whole pipeline of a core: the tree, then the information bits, then their CRC checks.

use super::nodes::{Llrs, Nodes, Sums, range, reads_magnitudes};
use super::pipeline::{Driver, Instance, Net, Pipeline, Signal, tree_levels};
use crate::code::crc::ParityCheck;
use crate::code::pruning::Node;
use crate::code::{Code, Role};
use crate::hdl::Fitted;
use crate::hdl::verilog::{self, Parity};

/// A block and a position in it.
type Place = (usize, usize);

pub(super) struct Layout {
    /// The planes of the channel LLRs that are read: all of them, or just the signs.
    pub input_planes: usize,
    /// From the LLRs to the result. At least 1.
    pub cycles: usize,
    pub nets: Vec<Net>,
    /// Empty without a CRC.
    pub checks: Vec<Parity>,
    /// The width of the vector that they read.
    pub message_bits: usize,
    /// The expressions of the two results.
    pub payload: String,
    pub passed: String,
}

impl Layout {
    pub fn new(core: &Fitted, stage_depth: usize) -> Self {
        let (code, root) = (&core.code, Node::root(&core.code));
        let planes = if reads_magnitudes(&root) { core.format.llr_bits() as usize } else { 1 };
        let (mut pipeline, signal) = Pipeline::new(stage_depth, "llrs", planes * code.message_bits());
        let mut message = Message { code, parts: Vec::new(), places: Vec::new() };
        Nodes { pipeline: &mut pipeline, internal_bits: core.format.internal_bits() as usize }.decode_last(
            &root,
            Llrs { signal, planes },
            &mut |pipeline, node, sums| message.take(pipeline, node, sums),
        );

        let checks = code.crc().parity_checks(code.crc_init(), code.k());
        let parity_levels = tree_levels(checks.iter().map(|check| check.terms.len()).max().unwrap_or(0));
        let bits = message.join(&mut pipeline, parity_levels);
        let passed = (!checks.is_empty()).then(|| check_crc(&mut pipeline, code, bits));
        let cycles = passed.unwrap_or(bits).ready.cycle.max(1);
        let payload: Vec<usize> = code.payload_places().map(|place| message.index(place)).collect();
        Self {
            input_planes: planes,
            cycles,
            payload: {
                let driver = Driver::Expression(verilog::gather("message", &payload));
                let data = pipeline.add("data".to_owned(), payload.len(), bits.ready, driver);
                pipeline.at(data, cycles)
            },
            passed: passed.map_or_else(|| "1'b1".to_owned(), |passed| pipeline.at(passed, cycles)),
            checks: message.parities(&checks),
            message_bits: message.places.len(),
            nets: pipeline.nets,
        }
    }

    pub fn instantiates(&self, module: &str) -> bool {
        self.nets
            .iter()
            .any(|net| matches!(&net.driver, Driver::Instance(instance) if instance.module == module))
    }
}

/// The information bits of all blocks, with each mutual bit once.
struct Message<'a> {
    code: &'a Code,
    parts: Vec<Signal>,
    /// Of each bit, lowest first.
    places: Vec<Place>,
}

impl Message<'_> {
    /// Where a bit is kept: block 0 holds the mutual bits of both.
    fn home(&self, (block, position): Place) -> Place {
        (if self.code.roles()[position] == Role::Mutual { 0 } else { block }, position)
    }

    fn index(&self, place: Place) -> usize {
        let home = self.home(place);
        self.places.iter().position(|&kept| kept == home).expect("every information bit is decoded")
    }

    /// Adds the information bits of a node, given its codeword.
    fn take(&mut self, pipeline: &mut Pipeline, node: &Node, sums: Sums) {
        let (label, blocks) = (range(node), self.code.blocks());
        pipeline.heading(format!("The decided bits of positions {}", label.replace('_', " to ")));
        let ready = pipeline.after(&[sums.signal], tree_levels(node.size));
        let driver = Driver::Instance(Instance {
            module: "node_bits",
            parameters: vec![("SIZE", node.size), ("BLOCKS", blocks)],
            inputs: vec![("sums", sums.at(pipeline, ready.cycle))],
            output: "bits",
        });
        let name = format!("bits_{label}");
        let mut part = pipeline.add(name.clone(), sums.width(), ready, driver);

        let place = |index: usize| (index / node.size, node.first + index % node.size);
        let (kept, dropped): (Vec<usize>, Vec<usize>) = (0..part.width).partition(|&index| {
            self.code.roles()[place(index).1] != Role::Frozen && self.home(place(index)) == place(index)
        });
        if !dropped.is_empty() {
            let select = |indices| Driver::Expression(verilog::gather(&name, indices));
            pipeline.add(format!("unused_{label}"), dropped.len(), ready, select(&dropped));
            part = pipeline.add(format!("info_{label}"), kept.len(), ready, select(&kept));
        }
        self.parts.push(part);
        self.places.extend(kept.into_iter().map(place));
    }

    /// The whole message, in a cycle that has room for `levels` more, which count as spent.
    fn join(&self, pipeline: &mut Pipeline, levels: usize) -> Signal {
        pipeline.heading("All information bits, their CRC checks and the payload".to_owned());
        let ready = pipeline.after(&self.parts, levels);
        let parts: Vec<String> =
            self.parts.iter().rev().map(|&part| pipeline.at(part, ready.cycle)).collect();
        let driver = Driver::Expression(verilog::concatenation(&parts));
        pipeline.add("message".to_owned(), self.places.len(), ready, driver)
    }

    /// The same checks for each block in turn.
    fn parities(&self, checks: &[ParityCheck]) -> Vec<Parity> {
        let of_block = |block: usize| {
            let indices: Vec<usize> =
                self.code.info_positions().iter().map(|&position| self.index((block, position))).collect();
            checks.iter().map(move |check| Parity::new(check, self.places.len(), |bit| indices[bit]))
        };
        (0..self.code.blocks()).flat_map(of_block).collect()
    }
}

/// Which blocks pass. The levels of the parities are already counted in `message`.
fn check_crc(pipeline: &mut Pipeline, code: &Code, message: Signal) -> Signal {
    let (width, blocks) = (code.crc().width(), code.blocks());
    let driver = Driver::Instance(Instance {
        module: "syndromes",
        parameters: Vec::new(),
        inputs: vec![("message", pipeline.at(message, message.ready.cycle))],
        output: "syndromes",
    });
    let syndromes = pipeline.add("syndromes".to_owned(), blocks * width, message.ready, driver);
    let ready = pipeline.after(&[syndromes], tree_levels(blocks * width));
    let name = pipeline.at(syndromes, ready.cycle);
    let is_zero = |block| format!("~|{name}[{} +: {width}]", block * width);
    let tests: Vec<String> = (0..blocks).rev().map(is_zero).collect();
    pipeline.add("crc_passes".to_owned(), blocks, ready, Driver::Expression(verilog::concatenation(&tests)))
}
