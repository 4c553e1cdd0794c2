//! The `fast` architecture: semi-parallel joint decoding, on a schedule compiled from the code.

mod bits;
mod datapath;
mod layout;
mod program;
mod schedule;
mod sums;

use self::bits::Bits;
use self::datapath::Top;
use self::layout::{LEAF, Layout};
use self::program::Program;
use self::schedule::Schedule;
use super::module::fixed_module;
use super::{Architecture, Core, CoreOptions, Module, OwnOption, SecondRound, Timing};
use crate::code::{Code, FixedPoint};
use crate::error::{Result, ensure};
use crate::model::{Algorithm, DecoderSettings, Numbers, Strategy};

const PES: OwnOption =
    OwnOption { key: "pes", value_name: "P", help: "processing elements per block; more give fewer cycles" };
const DEFAULT_PES: usize = 32;
const MAX_BLOCKS: usize = 2;
/// The input register and the channel memory come before the steps, the output register after them,
/// and the cycle in which the last beat is taken does not count.
const CYCLES_AROUND_STEPS: usize = 2;
/// A frame in the output register, one in the decided bits, and two in the channel memory.
const CAPACITY: usize = 4;

pub(super) struct Fast;

/// The least cycles between frames that the streams allow.
fn stream_interval(core: &Core, layout: &Layout) -> usize {
    let input = core.code.frame_bits() / core.lanes.min(layout.word);
    input.max(core.output_beats() + 1)
}

fn compile(core: &Core) -> (Layout, Schedule) {
    let layout = Layout::new(core);
    let schedule = Schedule::new(core, &layout, stream_interval(core, &layout));
    (layout, schedule)
}

impl Architecture for Fast {
    fn decoder(&self, core: &Core) -> Result<DecoderSettings> {
        DecoderSettings::new(Algorithm::Pruned, Numbers::Fixed(core.format), Strategy::Joint)
    }

    fn own_options(&self) -> &'static [OwnOption] {
        &[PES]
    }

    fn complete(&self, code: &Code, _: FixedPoint, options: &mut CoreOptions) -> Result<()> {
        ensure!(
            code.blocks() <= MAX_BLOCKS,
            "--blocks {} is more than the {MAX_BLOCKS} that --arch fast decodes; use --arch is",
            code.blocks()
        );
        let (most, default) = (code.n() / 2, DEFAULT_PES.min(code.n() / 2));
        let pes = PES.or_default(options, default);
        ensure!(
            pes.is_power_of_two() && (LEAF..=most).contains(&pes),
            "--pes {pes} is not a power of two from {LEAF} to {most} (half of --n); the default is {default}"
        );
        Ok(())
    }

    fn modules(&self, core: &Core) -> Result<Vec<Module>> {
        let (layout, schedule) = compile(core);
        let columns = program::columns(&layout, &schedule);
        let bits = Bits::new(&core.code, &schedule);
        let mut modules = vec![
            fixed_module!(core, "stream", "frame_input"),
            fixed_module!(core, "fast", "fast_channel"),
            fixed_module!(core, "fast", "fast_sequencer"),
            Module::generated(core, "fast_program", &Program::new(&columns, &layout, &schedule))?,
            fixed_module!(core, "fast", "fast_pe"),
            fixed_module!(core, "fast", "fast_lookahead"),
            fixed_module!(core, "fast", "fast_store"),
            fixed_module!(core, "fast", "fast_select"),
            fixed_module!(core, "fast", "fast_merge"),
            fixed_module!(core, "fast", "fast_climb"),
            fixed_module!(core, "fast", "fast_leaf"),
            fixed_module!(core, "fast", "fast_decision"),
            fixed_module!(core, "fast", "fast_transform"),
            Module::generated(core, "fast_bits", &bits)?,
            Module::generated(core, "fast_crc", &bits.crc_check(&core.code))?,
            fixed_module!(core, "stream", "payload_output"),
        ];
        if !sums::picks(&layout).is_empty() {
            modules.push(fixed_module!(core, "fast", "fast_pick"));
        }
        modules.push(Module::generated(
            core,
            "decoder",
            &Top::new(core, &layout, &schedule, &columns, &bits),
        )?);
        Ok(modules)
    }

    fn decode_cycles(&self, core: &Core, _: SecondRound) -> usize {
        self.timing(core).decode
    }

    fn overlap(&self, core: &Core) -> usize {
        compile(core).1.head
    }

    fn timing(&self, core: &Core) -> Timing {
        let (layout, schedule) = compile(core);
        let steps = schedule.steps.len();
        Timing {
            decode: steps,
            worst_decode: steps,
            latency: CYCLES_AROUND_STEPS + steps + core.output_beats(),
            interval: (steps - schedule.head).max(stream_interval(core, &layout)),
            capacity: CAPACITY,
        }
    }
}
