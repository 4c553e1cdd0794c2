//! The `list` architecture: joint list decoding on a pruned tree, on a schedule compiled from the code.

mod bits;
mod layout;
mod pace;
mod program;
mod schedule;
mod top;

use self::bits::{CrcTable, Payload};
use self::layout::Layout;
use self::pace::ListPace;
use self::program::Program;
use self::schedule::Schedule;
use self::top::Top;
use super::module::fixed_module;
use super::{Architecture, Core, CoreOptions, Fitted, Module, OwnOption, Pace, Timing};
use crate::code::{Code, FixedPoint};
use crate::error::{Result, ensure};
use crate::model::list_core::tree::{MAX_HARD_LEAF, Node};
use crate::model::{Algorithm, CoreSearch, DecoderSettings, Numbers, Strategy, default_metric_bits};

const LIST: OwnOption =
    OwnOption { key: "list", value_name: "L", help: "paths kept: 2, 4 (the default) or 8" };
const PES: OwnOption =
    OwnOption { key: "pes", value_name: "P", help: "processing elements per path; more give fewer cycles" };
pub(super) const METRIC_BITS: OwnOption = OwnOption {
    key: "metric_bits",
    value_name: "B",
    help: "width of a path's metric; by default one more than --internal-bits",
};
const DEFAULT_LIST: usize = 4;
const DEFAULT_PES: usize = 32;
const MAX_PES: usize = 128;
const MAX_BLOCKS: usize = 2;
const MAX_N: usize = 1024;
/// The input takes 2 cycles before the first step. After the last, the program's registers take 2, the
/// engine 3, the verdict 3 and the history 4 more than it has leaves.
const CYCLES_AROUND_STEPS: usize = 14;
/// A frame in the output register, two in the history, and two in the channel memory.
const CAPACITY: usize = 5;

pub(super) struct List;

/// With the schedule of each mode.
fn compile(core: &Fitted) -> (Layout, Vec<Schedule>) {
    let search = CoreSearch { list: LIST.of(core), cuts_as_it_runs: false };
    let roots: Vec<Node> = core.listed_codes().map(|code| Node::root(code, search)).collect();
    let layout = Layout::new(core, &roots);
    let schedules = roots.into_iter().map(|root| Schedule::new(&layout.padded(root), &layout)).collect();
    (layout, schedules)
}

fn settings(list: usize, format: FixedPoint, metric_bits: usize) -> Result<DecoderSettings> {
    let settings =
        DecoderSettings::new(Algorithm::ListCore { list }, Numbers::Fixed(format), Strategy::Joint)?;
    settings.with_metric_bits(u32::try_from(metric_bits).unwrap_or(u32::MAX))
}

/// The PEs, the sorter and the path memories, which depend on no code.
pub(super) fn engine_modules(core: &Core) -> Vec<Module> {
    vec![
        fixed_module!(core, "stream", "copy_register"),
        fixed_module!(core, "list", "list_select"),
        fixed_module!(core, "list", "list_sorter"),
        fixed_module!(core, "list", "list_address"),
        fixed_module!(core, "list", "list_stretch"),
        fixed_module!(core, "list", "list_pointers"),
        fixed_module!(core, "list", "list_share"),
        fixed_module!(core, "list", "list_sums"),
        fixed_module!(core, "tree", "direct_pe"),
        fixed_module!(core, "list", "list_llrs"),
        fixed_module!(core, "list", "list_leaf"),
        fixed_module!(core, "list", "list_candidates"),
        fixed_module!(core, "list", "list_paths"),
        fixed_module!(core, "list", "list_engine"),
    ]
}

impl Architecture for List {
    fn decoder(&self, core: &Core) -> Result<DecoderSettings> {
        settings(LIST.of(core), core.format, METRIC_BITS.of(core))
    }

    fn own_options(&self) -> &'static [OwnOption] {
        &[LIST, PES, METRIC_BITS]
    }

    fn takes_modes(&self) -> bool {
        true
    }

    fn complete(&self, code: &Code, format: FixedPoint, options: &mut CoreOptions) -> Result<()> {
        ensure!(
            code.blocks() <= MAX_BLOCKS,
            "--blocks {} is more than the {MAX_BLOCKS} that --arch list decodes; use --blocks 2, or --arch is",
            code.blocks()
        );
        ensure!(
            code.n() <= MAX_N,
            "--n {} is more than the {MAX_N} that --arch list decodes; use --n {MAX_N}, or --arch fast",
            code.n()
        );
        let (fewest, most) =
            (MAX_HARD_LEAF.min(code.message_bits() / 2), MAX_PES.min(code.message_bits() / 2));
        let default = DEFAULT_PES.min(most);
        let pes = PES.or_default(options, default);
        ensure!(
            pes.is_power_of_two() && (fewest..=most).contains(&pes),
            "--pes {pes} is not a power of two from {fewest} to {most} for a frame of {} bits; \
             the default is {default}",
            code.message_bits()
        );
        let metric_bits = METRIC_BITS.or_default(options, default_metric_bits(format) as usize);
        settings(LIST.or_default(options, DEFAULT_LIST), format, metric_bits).map(drop)
    }

    fn modules(&self, core: &Core) -> Result<Vec<Module>> {
        let core = &core.fitted();
        let (layout, schedules) = &compile(core);
        let modes: &Vec<_> = &core.listed_codes().zip(schedules).collect();
        let crc = &CrcTable::new(modes, layout);
        let mut modules = layout.front(core).modules()?;
        modules.extend([
            fixed_module!(core, "stream", "frame_ring"),
            fixed_module!(core, "memory", "ram"),
            fixed_module!(core, "list", "list_channel"),
            fixed_module!(core, "list", "list_sequencer"),
            Module::generated(core, "list_program", &Program::new(layout, schedules))?,
        ]);
        modules.extend(engine_modules(core));
        modules.extend([
            Module::generated(core, "list_crc_table", crc)?,
            fixed_module!(core, "list", "list_verdict"),
            fixed_module!(core, "list", "list_history"),
            Module::generated(core, "list_payload", &Payload::new(modes, layout))?,
        ]);
        if core.has_modes() {
            modules.extend([
                fixed_module!(core, "stream", "delay_registers"),
                fixed_module!(core, "modes", "mode_output"),
            ]);
        } else {
            modules.push(fixed_module!(core, "stream", "payload_output"));
        }
        modules.push(Module::generated(
            core,
            "decoder",
            &Top { core, layout, schedules, crc, timing: self.timing(core) },
        )?);
        Ok(modules)
    }

    fn timing(&self, core: &Fitted) -> Timing {
        let (layout, schedules) = compile(core);
        let (schedule, front) = (&schedules[core.mode], layout.front(core));
        let steps = schedule.steps.len();
        Timing {
            decode: steps,
            worst_decode: steps,
            latency: CYCLES_AROUND_STEPS
                + front.added_latency()
                + schedule.end
                + schedule.noted.len()
                + core.output_beats(),
            interval: steps.max(front.interval(0)).max(core.output_beats() + 1),
            capacity: CAPACITY,
        }
    }

    fn pace(&self, core: &Fitted) -> Box<dyn Pace> {
        let (layout, schedules) = compile(core);
        Box::new(ListPace::new(core, &layout, &schedules))
    }

    fn steady_period(&self, core: &Fitted) -> Option<usize> {
        let (layout, schedules) = compile(core);
        let interval = core.each_mode().iter().map(|mode| self.timing(mode).interval).max()?;
        layout.front(core).steady_period(&ListPace::new(core, &layout, &schedules).demand(interval))
    }
}
