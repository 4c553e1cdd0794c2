//! What the paper's two decoders share: a full tree of PEs between an LLR memory and the output.

use super::front::{Demand, Front, Gatherer};
use super::module::fixed_module;
use super::plan::{Output, after};
use super::{Fitted, MIN_WORD, Module, Pace, Plan, Timing, verilog};
use crate::code::BitOrder;
use crate::error::Result;

/// Handing a result to the output and starting on the next frame take a cycle each.
const CYCLES_BETWEEN_FRAMES: usize = 2;
/// The frames that the LLR memory holds.
const PLACES: usize = 2;
/// Of the LLR memory, each of which keeps the input out.
const READS_IN_A_ROW: usize = 2;
/// One more is in the output register.
const CAPACITY: usize = PLACES + 1;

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

fn word(core: &Fitted) -> usize {
    core.lanes.clamp(MIN_WORD, core.code.n())
}

impl Tree {
    pub fn new(core: &Fitted) -> Self {
        let (code, n) = (&core.code, core.code.n());
        Self {
            stages: n.ilog2(),
            block_bits: code.blocks().next_power_of_two().ilog2().max(1),
            word: word(core),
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

pub(super) fn modules(core: &Fitted) -> Result<Vec<Module>> {
    let mut modules = Front::new(core, word(core)).modules()?;
    modules.extend([
        fixed_module!(core, "memory", "ram"),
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
    ]);
    Ok(modules)
}

/// The timing at the ports of a core that decodes in `decode` to `worst_decode` cycles, and in
/// `reads` of those of a first round keeps the input out of the LLR memory.
pub(super) fn timing(core: &Fitted, decode: usize, worst_decode: usize, reads: usize) -> Timing {
    let front = Front::new(core, word(core));
    // The input register and the LLR memory add a cycle each, less the one in which the beat is taken.
    let latency = 1 + front.added_latency() + decode + CYCLES_BETWEEN_FRAMES + core.output_beats();
    let interval = (decode + CYCLES_BETWEEN_FRAMES).max(front.interval(reads));
    Timing { decode, worst_decode, latency, interval, capacity: CAPACITY }
}

/// `reads` are the most in a frame with a second round.
pub(super) fn steady_period(core: &Fitted, reads: usize) -> Option<usize> {
    let dwell = core.timing().worst_decode + CYCLES_BETWEEN_FRAMES + reads;
    let interval = dwell.max(core.output_beats() + 1);
    let demand = Demand { interval, dwell, places: PLACES, barred: [READS_IN_A_ROW, reads] };
    Front::new(core, word(core)).steady_period(&demand)
}

/// When frames leave a core with a tree.
pub(super) struct TreePace<R> {
    input: Gatherer,
    output: Output,
    /// For a frame with `busy` high so long: the cycles of that in which the tree reads the LLR memory.
    reads: R,
}

impl<R> TreePace<R> {
    pub fn new(core: &Fitted, reads: R) -> Self {
        let input = Front::new(core, word(core)).gatherer();
        Self { input, output: Output::new([core.output_beats()]), reads }
    }
}

impl<R: Fn(usize) -> Vec<usize> + Send + Sync> Pace for TreePace<R> {
    fn departures(&self, plans: &[Plan]) -> Vec<usize> {
        let (mut input, mut output, mut reads) =
            (self.input.for_frames(plans), self.output.clone(), Vec::new());
        for plan in plans {
            // The memory has one port, so a read of the frame before keeps a word out.
            let stored = input.store(after(&output.taken, PLACES), &reads);
            let first_busy = (stored + 1).max(after(&output.taken, 1)) + 1;
            reads = (self.reads)(plan.busy).into_iter().map(|cycle| first_busy + cycle).collect();
            output.take(plan, first_busy + plan.busy);
        }
        output.departures(input.origin)
    }
}
