//! The `fast` architecture: semi-parallel joint decoding, on a schedule compiled from the code.

mod bits;
mod crc;
mod datapath;
mod down;
mod interleave;
mod layout;
mod pace;
mod places;
mod program;
mod schedule;
mod sums;

use self::bits::Bits;
use self::datapath::Top;
use self::layout::{LEAF, Layout};
pub(super) use self::pace::FastPace;
use self::places::{CYCLES_TO_RESULT, Places};
use self::program::Program;
use self::schedule::{Schedule, addresses};
use super::front::Front;
use super::module::fixed_module;
use super::{Architecture, Core, CoreOptions, Fitted, Module, OwnOption, Pace, Timing};
use crate::code::{Code, FixedPoint};
use crate::error::{Result, ensure};
use crate::model::{Algorithm, DecoderSettings, Numbers, Strategy};

pub(super) const PES: OwnOption =
    OwnOption { key: "pes", value_name: "P", help: "processing elements per block; more give fewer cycles" };
pub(super) const INTERLEAVE: OwnOption = OwnOption {
    key: "interleave",
    value_name: "F",
    help: "frames in flight, from 1 (the default) to 4; 4 gives the fastest clock and the most throughput",
};
const DEFAULT_PES: usize = 32;
const MAX_INTERLEAVE: usize = 4;
const MAX_BLOCKS: usize = 2;
/// The input register and the channel memory come before the steps, the output register after them,
/// and the cycle in which the last beat is taken does not count.
const CYCLES_AROUND_STEPS: usize = 2;

pub(super) struct Fast;

/// The least cycles between frames that the streams allow.
fn stream_interval(core: &Fitted, layout: &Layout) -> usize {
    let input = Front::new(core, layout.word).interval(0);
    let hand_over = if layout.stages.is_interleaved() { CYCLES_TO_RESULT } else { 0 };
    input.max(core.output_beats() + 1).max(hand_over)
}

fn interval(core: &Fitted, layout: &Layout, schedule: &Schedule) -> usize {
    (schedule.steps.len() - schedule.head).max(stream_interval(core, layout))
}

/// With the schedule of each mode.
fn compile(core: &Fitted) -> (Layout, Vec<Schedule>, Places) {
    let layout = Layout::new(core);
    let of_mode = |core: &Fitted| {
        let streams = stream_interval(core, &layout);
        let schedule = Schedule::new(core, &layout, streams);
        let places = Places::new(layout.stages, &schedule, interval(core, &layout, &schedule), streams);
        (schedule, places)
    };
    let (schedules, places): (Vec<Schedule>, Vec<Places>) = core.each_mode().iter().map(of_mode).unzip();
    let places = Places::shared(&places, layout.stages);
    (layout, schedules, places)
}

/// `option` is the one that gave this number.
pub(super) fn checked_interleave(option: OwnOption, frames: usize) -> Result<usize> {
    ensure!(
        (1..=MAX_INTERLEAVE).contains(&frames),
        "--{} {frames} is not from 1 to {MAX_INTERLEAVE}; {MAX_INTERLEAVE} gives the fastest clock",
        option.flag()
    );
    Ok(frames)
}

/// Checks or fills in the option that gives the PEs.
pub(super) fn complete_pes(option: OwnOption, code: &Code, options: &mut CoreOptions) -> Result<()> {
    let (most, default) = (code.n() / 2, DEFAULT_PES.min(code.n() / 2));
    let pes = option.or_default(options, default);
    ensure!(
        pes.is_power_of_two() && (LEAF..=most).contains(&pes),
        "--{} {pes} is not a power of two from {LEAF} to {most} (half of --n); the default is {default}",
        option.flag()
    );
    Ok(())
}

fn timing(core: &Fitted, layout: &Layout, schedule: &Schedule, places: Places) -> Timing {
    let decode = layout.stages.count * schedule.steps.len();
    let to_result = if layout.stages.is_interleaved() { CYCLES_TO_RESULT } else { 0 };
    Timing {
        decode,
        worst_decode: decode,
        latency: CYCLES_AROUND_STEPS
            + Front::new(core, layout.word).added_latency()
            + decode
            + to_result
            + core.output_beats(),
        interval: interval(core, layout, schedule),
        // One more frame fits in the output register.
        capacity: places.channel + places.results + 1,
    }
}

/// With the timing of each mode, from one compilation.
pub(super) fn pace(core: &Fitted) -> (FastPace, Vec<Timing>) {
    let (layout, schedules, places) = compile(core);
    let of_mode = |mode: &Fitted| timing(mode, &layout, &schedules[mode.mode], places);
    (FastPace::new(core, &layout, &schedules, places), core.each_mode().iter().map(of_mode).collect())
}

impl Architecture for Fast {
    fn decoder(&self, core: &Core) -> Result<DecoderSettings> {
        DecoderSettings::new(Algorithm::Pruned, Numbers::Fixed(core.format), Strategy::Joint)
    }

    fn own_options(&self) -> &'static [OwnOption] {
        &[PES, INTERLEAVE]
    }

    fn takes_modes(&self) -> bool {
        true
    }

    fn complete(&self, code: &Code, _: FixedPoint, options: &mut CoreOptions) -> Result<()> {
        ensure!(
            code.blocks() <= MAX_BLOCKS,
            "--blocks {} is more than the {MAX_BLOCKS} that --arch fast decodes; use --arch is",
            code.blocks()
        );
        complete_pes(PES, code, options)?;
        checked_interleave(INTERLEAVE, INTERLEAVE.or_default(options, 1)).map(drop)
    }

    fn modules(&self, core: &Core) -> Result<Vec<Module>> {
        let core = &core.fitted();
        let (layout, schedules, places) = compile(core);
        let joined = Schedule::joined(&schedules);
        let columns = program::columns(&layout, &joined);
        let bits = Bits::new(core, &schedules, places.results);
        let mut modules = Front::new(core, layout.word).modules()?;
        modules.extend([
            fixed_module!(core, "stream", "frame_ring"),
            fixed_module!(core, "stream", "delay_registers"),
            fixed_module!(core, "memory", "ram"),
            fixed_module!(core, "fast", "fast_channel"),
            Module::generated(
                core,
                "fast_program",
                &Program::new(&columns, &layout, &joined, addresses(&schedules)),
            )?,
            fixed_module!(core, "fast", "fast_pe"),
            fixed_module!(core, "fast", "fast_narrow_pe"),
            fixed_module!(core, "tree", "direct_pe"),
            fixed_module!(core, "fast", "fast_lookahead"),
            fixed_module!(core, "fast", "fast_state"),
            fixed_module!(core, "fast", "fast_select"),
            fixed_module!(core, "fast", "fast_merge"),
            fixed_module!(core, "fast", "fast_climb"),
            fixed_module!(core, "fast", "fast_leaf"),
            fixed_module!(core, "fast", "fast_decision"),
            fixed_module!(core, "fast", "fast_transform"),
            Module::generated(core, "fast_bits", &bits)?,
            crc::module(core, &bits, layout.stages.is_interleaved())?,
        ]);
        modules.push(match core.has_modes() {
            true => fixed_module!(core, "modes", "mode_output"),
            false => fixed_module!(core, "stream", "payload_output"),
        });
        modules.push(match (core.has_modes(), layout.stages.is_interleaved()) {
            (true, true) => fixed_module!(core, "modes", "mode_interleaver"),
            (true, false) => fixed_module!(core, "modes", "mode_sequencer"),
            (false, true) => fixed_module!(core, "fast", "fast_interleaver"),
            (false, false) => fixed_module!(core, "fast", "fast_sequencer"),
        });
        if layout.root_pass() > LEAF {
            modules.push(fixed_module!(core, "stream", "copy_register"));
            modules.push(fixed_module!(core, "fast", "fast_store"));
        }
        if !sums::picks(&layout).is_empty() {
            modules.push(fixed_module!(core, "fast", "fast_pick"));
        }
        modules.push(Module::generated(
            core,
            "decoder",
            &Top::new(core, &layout, (&schedules, &joined), places, &columns, &bits),
        )?);
        Ok(modules)
    }

    fn overlap(&self, core: &Fitted) -> usize {
        if self.is_pipeline(core) { 0 } else { compile(core).1[0].head }
    }

    fn is_pipeline(&self, core: &Core) -> bool {
        INTERLEAVE.of(core) > 1
    }

    fn timing(&self, core: &Fitted) -> Timing {
        let (layout, schedules, places) = compile(core);
        timing(core, &layout, &schedules[core.mode], places)
    }

    fn pace(&self, core: &Fitted) -> Box<dyn Pace> {
        Box::new(pace(core).0)
    }

    fn steady_period(&self, core: &Fitted) -> Option<usize> {
        let (layout, schedules, places) = compile(core);
        let slowest =
            core.each_mode().iter().map(|mode| interval(mode, &layout, &schedules[mode.mode])).max()?;
        let demand = FastPace::new(core, &layout, &schedules, places).demand(slowest);
        Front::new(core, layout.word).steady_period(&demand)
    }
}
