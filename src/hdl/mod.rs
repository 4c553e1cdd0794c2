//! Writes the Verilog of a core. Each architecture is one module behind [`Architecture`].
//!
//! `build.rs` includes this module by path, with all that it uses.

mod core;
mod design;
mod encoder;
mod fast;
mod is;
mod lli;
mod module;
mod tree;
mod unrolled;
pub(crate) mod verilog;

pub(crate) use self::core::{Core, CoreOptions};
pub(crate) use design::{Design, Port, Top};
pub(crate) use module::Module;

use crate::choice::choice;
use crate::code::Code;
use crate::error::Result;

/// Narrower beats are gathered into words of this many LLRs, which fill distributed RAM well.
const MIN_WORD: usize = 16;

choice! {
    /// A decoder architecture.
    pub(crate) enum Arch {
        /// The paper's in-serial decoder: one block after the other
        Is = "is",
        /// The paper's low-latency interleaved decoder: two blocks in one tree
        Lli = "lli",
        /// Semi-parallel joint decoding on a pruned tree, with a fixed latency
        Fast = "fast",
        /// The pruned tree as a pipeline: a frame every clock
        Unrolled = "unrolled",
    }
}

impl Arch {
    /// Whether many frames are decoded at once. `busy` is then high while any is.
    pub fn is_pipeline(self) -> bool {
        self == Self::Unrolled
    }

    pub fn design(self) -> &'static dyn Architecture {
        match self {
            Self::Is => &is::InSerial,
            Self::Lli => &lli::Interleaved,
            Self::Fast => &fast::Fast,
            Self::Unrolled => &unrolled::Unrolled,
        }
    }
}

/// Which golden model a core matches bit for bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Decoding {
    /// Plain SC under the `retry` strategy.
    Retry,
    /// The pruned tree under the `joint` strategy.
    Pruned,
}

/// What a frame's first round left to do, which is all that its cycle count can depend on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct SecondRound {
    /// Bit `b` is set if block `b` is decoded again.
    pub blocks: u8,
    /// With two blocks, the first mutual position on which they differed.
    pub first_difference: Option<usize>,
}

/// A core's timing in clock cycles, with the input never paused and, but for its capacity, the output
/// always ready.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Timing {
    /// Cycles with `busy` high for a frame that needs no second round.
    pub decode: usize,
    /// The same for the slowest frame there can be.
    pub worst_decode: usize,
    /// From the last input beat to the last output beat, in an idle core without a second round.
    pub latency: usize,
    /// Between frames sent back to back, without second rounds.
    pub interval: usize,
    /// The frames that the core takes in, at least, while its output is stalled.
    pub capacity: usize,
}

/// What the rest of the crate knows of an architecture.
///
/// Every top module has the same ports: the two streams, `busy`, which is high in each cycle spent
/// decoding, and `done`, which is high in the last such cycle of a frame.
pub(crate) trait Architecture {
    fn decoding(&self) -> Decoding;

    /// Refuses what this architecture cannot build, naming one that can, and fills in the options
    /// whose default is its own.
    fn complete(&self, code: &Code, options: &mut CoreOptions) -> Result<()>;

    /// The decoder's modules, the top one last.
    fn modules(&self, core: &Core) -> Result<Vec<Module>>;

    /// The cycle model: how long `busy` is high for a frame.
    fn decode_cycles(&self, core: &Core, second_round: SecondRound) -> usize;

    /// How many cycles of a frame can run beside the last ones of the frame before. `busy` is high
    /// in them for both, and counts for the earlier frame.
    fn overlap(&self, _: &Core) -> usize {
        0
    }

    fn timing(&self, core: &Core) -> Timing;
}
