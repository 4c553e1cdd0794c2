//! The pruned tree as a pipeline that takes a frame in every cycle.
//!
//! The pipeline has no enable. Back-pressure is a count of the free places in a queue behind it.

mod layout;
mod nodes;
mod pace;
mod pipeline;

use askama::Template;

use super::module::fixed_module;
use super::{Architecture, Core, CoreOptions, Fitted, Module, OwnOption, Pace, Timing};
use crate::code::{BitOrder, Code, FixedPoint, RateMatching};
use crate::error::{Result, ensure};
use crate::model::{Algorithm, DecoderSettings, Numbers, Strategy};
use layout::Layout;
use pace::UnrolledPace;
use pipeline::Driver;

const MAX_N: usize = 1024;
const STAGE_DEPTH: OwnOption = OwnOption {
    key: "stage_depth",
    value_name: "DEPTH",
    help: "logic between registers; more gives fewer flip-flops and a slower clock",
};
const DEFAULT_STAGE_DEPTH: usize = 7;
const MAX_STAGE_DEPTH: usize = 100;
/// The input register and the write into the queue take a cycle each.
const PORT_CYCLES: usize = 2;
/// Adding repeated LLRs up takes one, and clamping the sums another.
const REPEAT_CYCLES: usize = 2;

pub(super) struct Unrolled;

#[derive(Template)]
#[template(path = "unrolled/decoder.v")]
struct Top<'a> {
    core: &'a Fitted,
    layout: &'a Layout,
    timing: Timing,
    reversed: bool,
    /// The frames that may be in the pipeline or the queue at once.
    places: usize,
    /// The payload at the head of the queue, filled up to whole beats.
    padded: String,
    last_bytes: usize,
    recovery_cycles: usize,
    /// The lanes that the input gives, and the one that holds a frame's first LLR.
    gathered: usize,
    first_lane: usize,
}

#[derive(Template)]
#[template(path = "unrolled/pipeline.v")]
struct Stages<'a> {
    core: &'a Fitted,
    layout: &'a Layout,
}

#[derive(Template)]
#[template(path = "unrolled/syndromes.v")]
struct Syndromes<'a> {
    core: &'a Fitted,
    layout: &'a Layout,
}

impl<'a> Top<'a> {
    fn new(core: &'a Fitted, layout: &'a Layout) -> Self {
        let timing = timing(core, layout);
        let padding = 8 * core.out_bytes * core.output_beats() - core.code.payload_bits();
        let frame = core.code.frame_bits();
        let whole_beats = if core.input_beats() == 1 { frame } else { frame.next_multiple_of(core.lanes) };
        let gathered = if core.input_beats() == 1 { frame } else { frame.next_power_of_two() };
        Self {
            recovery_cycles: recovery_cycles(core),
            gathered,
            first_lane: gathered - whole_beats,
            core,
            layout,
            timing,
            reversed: core.code.bit_order() == BitOrder::Reversed,
            places: places(core, layout),
            padded: match padding {
                0 => "head_payload".to_owned(),
                bits => format!("{{{bits}'d0, head_payload}}"),
            },
            last_bytes: core.out_bytes - padding / 8,
        }
    }
}

fn lay_out(core: &Fitted) -> Layout {
    Layout::new(core, STAGE_DEPTH.of(core))
}

fn recovery_cycles(core: &Fitted) -> usize {
    if core.code.rate_matching() == Some(RateMatching::Repeat) { REPEAT_CYCLES } else { 0 }
}

fn interval(core: &Fitted) -> usize {
    core.input_beats().max(core.output_beats())
}

/// Just enough that a frame never waits for a place in the queue while the output keeps up.
fn places(core: &Fitted, layout: &Layout) -> usize {
    (layout.cycles + PORT_CYCLES + recovery_cycles(core)) / interval(core) + 1
}

fn timing(core: &Fitted, layout: &Layout) -> Timing {
    let decode = layout.cycles + 1;
    Timing {
        decode,
        worst_decode: decode,
        latency: layout.cycles + PORT_CYCLES + recovery_cycles(core) + core.output_beats(),
        interval: interval(core),
        // One is at the head of the queue, and a narrow input gathers another.
        capacity: places(core, layout) + 1 + usize::from(core.input_beats() > 1),
    }
}

/// The modules of `rtl/` that this core uses. A spare one would be a second top module.
fn fixed_modules(core: &Fitted, layout: &Layout) -> Vec<Module> {
    let uses = |module| layout.instantiates(module);
    let (narrow_input, adds) = (core.input_beats() > 1, uses("node_g"));
    [
        (narrow_input, fixed_module!(core, "stream", "frame_input")),
        (!narrow_input || recovery_cycles(core) > 0, fixed_module!(core, "stream", "llr_clamp")),
        (!narrow_input, fixed_module!(core, "stream", "wide_input")),
        (recovery_cycles(core) > 0, fixed_module!(core, "matching", "llr_add")),
        (core.code.matching().is_some(), fixed_module!(core, "matching", "wide_recovery")),
        (true, fixed_module!(core, "unrolled", "frame_order")),
        (uses("node_f"), fixed_module!(core, "unrolled", "node_f")),
        (adds || uses("node_compare"), fixed_module!(core, "unrolled", "node_compare")),
        (adds || uses("node_g_sign"), fixed_module!(core, "unrolled", "node_g_sign")),
        (adds, fixed_module!(core, "unrolled", "node_add_subtract")),
        (adds, fixed_module!(core, "unrolled", "node_g")),
        (true, fixed_module!(core, "unrolled", "node_bits")),
        (true, fixed_module!(core, "stream", "delay_registers")),
        (true, fixed_module!(core, "memory", "ram")),
        (uses("delay_memory"), fixed_module!(core, "unrolled", "delay_memory")),
        (uses("delay_memory"), fixed_module!(core, "unrolled", "lane_reversal")),
        (true, fixed_module!(core, "stream", "frame_queue")),
        (core.output_beats() > 1, fixed_module!(core, "stream", "payload_beats")),
    ]
    .into_iter()
    .filter_map(|(used, module)| used.then_some(module))
    .collect()
}

impl Architecture for Unrolled {
    fn decoder(&self, core: &Core) -> Result<DecoderSettings> {
        DecoderSettings::new(Algorithm::Pruned, Numbers::Fixed(core.format), Strategy::Joint)
    }

    fn own_options(&self) -> &'static [OwnOption] {
        &[STAGE_DEPTH]
    }

    fn longest_n(&self) -> usize {
        MAX_N
    }

    fn complete(&self, code: &Code, _: FixedPoint, options: &mut CoreOptions) -> Result<()> {
        ensure!(
            code.blocks() <= 2,
            "--blocks {} is more than the 2 that --arch unrolled decodes; use --arch is",
            code.blocks()
        );
        let depth = STAGE_DEPTH.or_default(options, DEFAULT_STAGE_DEPTH);
        ensure!(
            (1..=MAX_STAGE_DEPTH).contains(&depth),
            "--stage-depth {depth} is not from 1 to {MAX_STAGE_DEPTH}; the default is {DEFAULT_STAGE_DEPTH}"
        );
        options.lanes.get_or_insert(code.frame_bits().next_power_of_two());
        options.out_bytes.get_or_insert(code.payload_bits().div_ceil(8));
        Ok(())
    }

    fn modules(&self, core: &Core) -> Result<Vec<Module>> {
        let core = &core.fitted();
        let layout = &lay_out(core);
        let mut modules = fixed_modules(core, layout);
        if !layout.checks.is_empty() {
            modules.push(Module::generated(core, "syndromes", &Syndromes { core, layout })?);
        }
        modules.push(Module::generated(core, "pipeline", &Stages { core, layout })?);
        modules.push(Module::generated(core, "decoder", &Top::new(core, layout))?);
        Ok(modules)
    }

    fn is_pipeline(&self, _: &Core) -> bool {
        true
    }

    fn timing(&self, core: &Fitted) -> Timing {
        timing(core, &lay_out(core))
    }

    fn steady_period(&self, core: &Fitted) -> Option<usize> {
        Some(interval(core).div_ceil(core.input_beats()))
    }

    fn pace(&self, core: &Fitted) -> Box<dyn Pace> {
        let layout = lay_out(core);
        Box::new(UnrolledPace {
            input_beats: core.input_beats(),
            output_beats: core.output_beats(),
            places: places(core, &layout),
            recovery_cycles: recovery_cycles(core),
        })
    }
}
