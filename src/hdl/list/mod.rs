//! The `list` architecture: joint list decoding on a pruned tree, on a schedule compiled from the code.

mod bits;
mod layout;
mod pace;
mod pes;
mod program;
mod schedule;
mod shape;
mod top;
pub(super) mod waits;

use self::bits::{CrcTable, Payload, PayloadTable};
use self::layout::Layout;
pub(super) use self::pace::{ListPace, ListRun};
use self::program::Program;
use self::schedule::Schedule;
use self::top::Top;
use super::module::fixed_module;
use super::two_stages::{FAST_INTERLEAVE, FAST_PES, QUEUE};
use super::{Architecture, Core, CoreOptions, Fitted, Module, OwnOption, Pace, Timing, fast};
use crate::code::{Code, FixedPoint};
use crate::error::{Result, ensure};
use crate::model::list_core::tree::{MAX_HARD_LEAF, Node};
use crate::model::{Algorithm, CoreSearch, DecoderSettings, Numbers, Strategy, default_metric_bits};

const LIST: OwnOption =
    OwnOption { key: "list", value_name: "L", help: "paths kept: 2, 4 (the default) or 8" };
const PES: OwnOption = OwnOption {
    key: "pes",
    value_name: "P",
    help: "LLRs that each path makes in a cycle; more give fewer cycles",
};
pub(super) const METRIC_BITS: OwnOption = OwnOption {
    key: "metric_bits",
    value_name: "B",
    help: "width of a path's metric; by default one more than --internal-bits",
};
pub(super) const INTERLEAVE: OwnOption = OwnOption { help: "the same", ..fast::INTERLEAVE };
const DEFAULT_LIST: usize = 4;
const MAX_PES: usize = 128;
const MAX_BLOCKS: usize = 2;
const MAX_N: usize = 4096;

pub(super) struct List;

/// The frames in flight. A `pcm.toml` names them only if they are asked for, so that the released program reads it.
pub(super) fn slots_of(core: &Core) -> usize {
    core.own.get(INTERLEAVE.key).copied().unwrap_or(1)
}

/// The same from the options, checked.
pub(super) fn checked_slots(options: &CoreOptions) -> Result<usize> {
    fast::checked_interleave(INTERLEAVE, options.own.get(INTERLEAVE.key).copied().unwrap_or(1))
}

/// With the schedule of each mode.
fn compile(core: &Fitted) -> (Layout, Vec<Schedule>) {
    let search = CoreSearch { list: LIST.of(core), cuts_as_it_runs: false };
    let roots: Vec<Node> = core.listed_codes().map(|code| Node::root(code, search)).collect();
    let layout = Layout::new(core, &roots);
    let schedules = roots.into_iter().map(|root| Schedule::new(&layout.padded(root), layout.shape)).collect();
    (layout, schedules)
}

pub(super) fn pace(core: &Fitted) -> ListPace {
    let (layout, schedules) = compile(core);
    ListPace::new(core, &layout, &schedules)
}

fn settings(list: usize, format: FixedPoint, metric_bits: usize) -> Result<DecoderSettings> {
    let settings =
        DecoderSettings::new(Algorithm::ListCore { list }, Numbers::Fixed(format), Strategy::Joint)?;
    settings.with_metric_bits(u32::try_from(metric_bits).unwrap_or(u32::MAX))
}

/// The PEs, the sorter and the path memories, which depend on no code.
pub(super) fn engine_modules(core: &Core, list: usize) -> Vec<Module> {
    let mut modules = vec![
        fixed_module!(core, "list", "list_delay"),
        fixed_module!(core, "list", "list_select"),
        fixed_module!(core, "list", "list_gather"),
        fixed_module!(core, "list", "list_compare"),
        fixed_module!(core, "list", "list_sorter"),
        fixed_module!(core, "list", "list_choice"),
        fixed_module!(core, "list", "list_address"),
        fixed_module!(core, "list", "list_store"),
        fixed_module!(core, "list", "list_stretch"),
        fixed_module!(core, "list", "list_pointers"),
        fixed_module!(core, "list", "list_share"),
        fixed_module!(core, "list", "list_siblings"),
        fixed_module!(core, "list", "list_sums"),
        fixed_module!(core, "list", "list_lookahead"),
        fixed_module!(core, "list", "list_node"),
        fixed_module!(core, "list", "list_llrs"),
        fixed_module!(core, "list", "list_leaf"),
        fixed_module!(core, "list", "list_charge"),
        fixed_module!(core, "list", "list_metrics"),
        fixed_module!(core, "list", "list_words"),
    ];
    modules.extend((list > 2).then(|| fixed_module!(core, "list", "list_flips")));
    modules.extend([fixed_module!(core, "list", "list_paths"), fixed_module!(core, "list", "list_engine")]);
    modules
}

impl Architecture for List {
    fn decoder(&self, core: &Core) -> Result<DecoderSettings> {
        settings(LIST.of(core), core.format, METRIC_BITS.of(core))
    }

    fn own_options(&self) -> &'static [OwnOption] {
        &[LIST, PES, METRIC_BITS, INTERLEAVE, QUEUE, FAST_PES, FAST_INTERLEAVE]
    }

    fn longest_n(&self) -> usize {
        MAX_N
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
        let metric_bits = METRIC_BITS.or_default(options, default_metric_bits(format) as usize);
        let list = LIST.or_default(options, DEFAULT_LIST);
        settings(list, format, metric_bits)?;
        let (fewest, most) =
            (MAX_HARD_LEAF.min(code.message_bits() / 2), MAX_PES.min(code.message_bits() / 2));
        let slots = checked_slots(options)?;
        let default = || pes::default(code, &options.modes, list, slots);
        let pes = options.own.get(PES.key).copied().unwrap_or_else(default);
        ensure!(
            pes.is_power_of_two() && (fewest..=most).contains(&pes),
            "--pes {pes} is not a power of two from {fewest} to {most} for a frame of {} bits; \
             the default is {}",
            code.message_bits(),
            default()
        );
        PES.or_default(options, pes);
        Ok(())
    }

    fn modules(&self, core: &Core) -> Result<Vec<Module>> {
        let core = &core.fitted();
        let (layout, schedules) = &compile(core);
        let modes: &Vec<_> = &core.listed_codes().zip(schedules).collect();
        let crc = &CrcTable::new(modes, layout);
        let mut modules = layout.front(core).modules()?;
        modules.extend([
            fixed_module!(core, "stream", "delay_registers"),
            fixed_module!(core, "memory", "ram"),
            fixed_module!(core, "list", "list_places"),
            fixed_module!(core, "list", "list_channel"),
            fixed_module!(core, "list", "list_root"),
            fixed_module!(core, "list", "list_sequencer"),
            Module::generated(core, "list_program", &Program::new(layout, schedules))?,
        ]);
        modules.extend(engine_modules(core, layout.list));
        modules.extend([
            Module::generated(core, "list_crc_table", crc)?,
            fixed_module!(core, "list", "list_verdict"),
            fixed_module!(core, "list", "list_history"),
        ]);
        if layout.is_long {
            modules.extend([
                Module::generated(core, "list_payload_table", &PayloadTable::new(modes, layout))?,
                fixed_module!(core, "stream", "bit_beats"),
                fixed_module!(core, "list", "list_long_output"),
            ]);
        } else {
            modules.push(Module::generated(core, "list_payload", &Payload::new(modes, layout))?);
            modules.push(match core.has_modes() {
                true => fixed_module!(core, "modes", "mode_output"),
                false => fixed_module!(core, "stream", "payload_output"),
            });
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
        ListPace::new(core, &layout, &schedules).timing(core.mode, &layout.front(core))
    }

    fn is_pipeline(&self, core: &Core) -> bool {
        slots_of(core) > 1
    }

    fn pace(&self, core: &Fitted) -> Box<dyn Pace> {
        Box::new(pace(core))
    }

    fn steady_period(&self, core: &Fitted) -> Option<usize> {
        let (layout, schedules) = compile(core);
        let interval = core.each_mode().iter().map(|mode| self.timing(mode).interval).max()?;
        layout.front(core).steady_period(&ListPace::new(core, &layout, &schedules).demand(interval))
    }
}
