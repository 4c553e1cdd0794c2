//! What the paper's two decoders share: a full tree of PEs between an LLR memory and the output.

use super::module::fixed_module;
use super::{Core, MIN_WORD, Module, Timing, verilog};
use crate::code::BitOrder;

/// Handing a result to the output and starting on the next frame take a cycle each.
const CYCLES_BETWEEN_FRAMES: usize = 2;
/// A frame in the output register, and two in the LLR memory.
const CAPACITY: usize = 3;

/// The finished values for `tree_front.v` and `tree_back.v`.
pub(super) struct Tree {
    pub stages: u32,
    pub block_bits: u32,
    /// LLRs that are written to the memory at once.
    pub word: usize,
    /// The internal width, less the bits that no LLR of this tree can reach.
    pub bits: u32,
    pub reversed: bool,
    pub crc_bits: usize,
    pub info: String,
    pub data: String,
    pub mutual: String,
    pub payload: String,
}

impl Tree {
    pub fn new(core: &Core) -> Self {
        let (code, n) = (&core.code, core.code.n());
        Self {
            stages: n.ilog2(),
            block_bits: code.blocks().next_power_of_two().ilog2().max(1),
            word: core.lanes.clamp(MIN_WORD, n),
            bits: core.format.internal_bits().min(core.format.llr_bits() + n.ilog2() - 1),
            reversed: code.bit_order() == BitOrder::Reversed,
            crc_bits: code.crc().width().max(1),
            info: verilog::mask(n, code.info_positions()),
            data: verilog::mask(n, code.data_positions()),
            mutual: verilog::mask(n, code.mutual_positions()),
            payload: verilog::gather("decided", &code.payload_indices()),
        }
    }
}

pub(super) fn modules(core: &Core) -> Vec<Module> {
    vec![
        fixed_module!(core, "stream", "frame_input"),
        fixed_module!(core, "tree", "llr_memory"),
        fixed_module!(core, "tree", "schedule"),
        fixed_module!(core, "tree", "pe"),
        fixed_module!(core, "tree", "last_pe"),
        fixed_module!(core, "tree", "lookahead_pe"),
        fixed_module!(core, "tree", "pe_tree"),
        fixed_module!(core, "tree", "decision"),
        fixed_module!(core, "tree", "feedback"),
        fixed_module!(core, "tree", "crc_check"),
        fixed_module!(core, "tree", "bit_memory"),
        fixed_module!(core, "stream", "payload_output"),
    ]
}

/// The timing at the ports of a core that decodes in `decode` to `worst_decode` cycles, and in
/// `reads` of those of a first round keeps the input out of the LLR memory.
pub(super) fn timing(core: &Core, decode: usize, worst_decode: usize, reads: usize) -> Timing {
    // The input register and the LLR memory add a cycle each, less the one in which the beat is taken.
    let latency = 1 + decode + CYCLES_BETWEEN_FRAMES + core.output_beats();
    let interval = (decode + CYCLES_BETWEEN_FRAMES).max(core.input_beats() + reads);
    Timing { decode, worst_decode, latency, interval, capacity: CAPACITY }
}
