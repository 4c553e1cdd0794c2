//! Writes the Verilog of a core. Each architecture has a folder here, behind [`Architecture`].
//!
//! `build.rs` includes this module by path, with all that it uses.

mod adaptive;
mod core;
mod design;
mod encoder;
mod fast;
mod fitted;
mod front;
mod is;
mod list;
mod lli;
mod mode;
mod mode_parts;
mod module;
pub(crate) mod nr;
mod own_options;
mod plan;
mod queues;
mod rom;
mod steps;
#[cfg(test)]
mod tests;
mod tree;
mod two_stages;
mod unrolled;
pub(crate) mod verilog;

pub(crate) use self::core::Codes;
pub use self::core::{Core, CoreOptions};
pub(crate) use adaptive::Queue;
pub use design::Top;
pub(crate) use design::{Design, Port};
pub(crate) use fitted::Fitted;
pub use mode::Mode;
pub(crate) use mode::numbered;
pub(crate) use module::Module;
pub(crate) use own_options::{OwnOption, OwnValues};
pub(crate) use plan::{Pace, Plan};
pub use two_stages::WhenFull;

use crate::choice::choice;
use crate::code::{Code, FixedPoint};
use crate::error::{Result, ensure};
use crate::model::DecoderSettings;

/// Narrower beats are gathered into words of this many LLRs, which fill distributed RAM well.
const MIN_WORD: usize = 16;

/// Declares [`Arch`], and ties each name to its [`Architecture`].
macro_rules! architectures {
    ($(#[doc = $help:literal] $variant:ident = $name:literal => $design:path,)+) => {
        choice! {
            /// A decoder architecture.
            #[non_exhaustive]
            pub enum Arch { $(#[doc = $help] $variant = $name,)+ }
        }

        impl Arch {
            pub(crate) fn design(self) -> &'static dyn Architecture {
                match self { $(Self::$variant => &$design,)+ }
            }
        }
    };
}

architectures! {
    /// The paper's in-serial decoder: one block after the other
    Is = "is" => is::InSerial,
    /// The paper's low-latency interleaved decoder: two blocks in one tree
    Lli = "lli" => lli::Interleaved,
    /// Semi-parallel joint decoding on a pruned tree, with a fixed latency
    Fast = "fast" => fast::Fast,
    /// The pruned tree as a pipeline: a frame every clock
    Unrolled = "unrolled" => unrolled::Unrolled,
    /// Joint list decoding with 2, 4 or 8 paths: the lowest error rate, with a fixed latency
    List = "list" => list::List,
    /// A list decoder for the control channels of 5G NR, which takes a new code with every frame
    Nr = "nr" => nr::Nr,
}

impl Arch {
    fn design_if(self, is_adaptive: bool) -> &'static dyn Architecture {
        if is_adaptive { &adaptive::Adaptive } else { self.design() }
    }

    pub(crate) fn ensure_takes_modes(self) -> Result<()> {
        ensure!(
            self.design().takes_modes(),
            "--mode is for --arch fast or list, not {self}; choose one of those"
        );
        Ok(())
    }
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

impl Timing {
    /// No frame of so many beats takes longer through an idle core, from its first beat in to its last beat out.
    pub fn frame_time(self, input_beats: usize) -> usize {
        input_beats.max(self.interval) + self.latency + self.worst_decode - self.decode
    }
}

/// What the rest of the crate knows of an architecture.
///
/// Every top module has the same ports: the two streams, `busy`, which is high in each cycle spent
/// decoding, and `done`, which is high in the last such cycle of a frame. A core of many codes has a
/// third stream, for each frame's configuration word.
pub(crate) trait Architecture {
    /// The golden decoder, which the core matches bit for bit.
    fn decoder(&self, core: &Core) -> Result<DecoderSettings>;

    /// The options that it takes beside those of every core.
    fn own_options(&self) -> &'static [OwnOption] {
        &[]
    }

    /// Refuses what this architecture cannot build, naming one that can, and fills in the options
    /// whose default is its own.
    fn complete(&self, code: &Code, format: FixedPoint, options: &mut CoreOptions) -> Result<()>;

    /// What a core decodes that is built for this code.
    fn codes(&self, arch: Arch, code: &Code, options: &CoreOptions) -> Result<Codes> {
        ensure!(code.nr().is_none(), "--arch {arch} does not decode a code of --nr; use --arch nr");
        ensure!(
            code.has_usual_pattern(),
            "a core cannot take the bits that `sent` lists, since they are not those that --coded chooses; \
             drop `sent`, or decode in software"
        );
        ensure!(options.links.is_none(), "--links is for --arch nr, not {arch}; leave it out");
        Ok(Codes::One(code.clone()))
    }

    fn longest_n(&self) -> usize {
        2048
    }

    /// Whether one core can have several codes.
    fn takes_modes(&self) -> bool {
        false
    }

    /// The decoder's modules, the top one last.
    fn modules(&self, core: &Core) -> Result<Vec<Module>>;

    /// The cycle model: how long `busy` is high for a frame.
    fn decode_cycles(&self, core: &Fitted, _: SecondRound) -> usize {
        self.timing(core).decode
    }

    /// How many cycles of a frame can run beside the last ones of the frame before. `busy` is high
    /// in them for both, and counts for the earlier frame.
    fn overlap(&self, _: &Fitted) -> usize {
        0
    }

    /// Whether many frames are decoded at once. `busy` is then high while any is.
    fn is_pipeline(&self, _: &Core) -> bool {
        false
    }

    fn timing(&self, core: &Fitted) -> Timing;

    /// Of a frame that needs no second round.
    fn plan(&self, core: &Fitted) -> Plan {
        Plan { mode: core.mode, ..Plan::of_first_round(self.timing(core), core.input_beats()) }
    }

    fn pace(&self, core: &Fitted) -> Box<dyn Pace>;

    /// A beat is taken at once if it comes at least this many cycles after the one before, whatever the noise and the
    /// modes, as long as the output is ready and no `tlast` comes early. `None` if the core may hold any beat.
    fn steady_period(&self, _: &Fitted) -> Option<usize> {
        None
    }
}
