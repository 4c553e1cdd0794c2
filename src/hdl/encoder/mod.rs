//! The PCM encoder: a pipeline that moves a beat in each cycle on whichever stream has more of them.

mod blocks;
mod matching;
mod modes;
mod packing;

use askama::Template;

use self::blocks::{Block, Spread};
use self::matching::{Kind, Matcher};
use super::module::fixed_module;
use super::verilog::range;
use super::{Core, Fitted, Module, Pace, Plan};
use crate::code::Code;
use crate::error::Result;

/// From the last beat in to the first beat out.
const LATENCY: usize = 4;
/// It has no more registers than this that can hold a part of a frame.
pub(super) const MOST_FRAMES: usize = 7;

#[derive(Template)]
#[template(path = "encoder/encoder.v")]
struct Top<'a> {
    core: &'a Fitted,
    code: &'a Code,
    width: usize,
    matcher: &'a Matcher,
    spread: &'a Spread,
}

impl Core {
    /// Coded bits per output beat of the encoder: those of the decoder's input beat, in whole bytes.
    pub fn encoder_width(&self) -> usize {
        self.lanes.max(8)
    }

    /// The range of a port of the encoder, in a column as wide as the longest. A width of 0 stands for a scalar.
    fn encoder_range(&self, width: usize) -> String {
        let widest = self.encoder_width().max(8 * self.out_bytes).max(self.id_bits.unwrap_or(0));
        format!("{:1$}", range(width), range(widest).len())
    }
}

impl Fitted {
    /// The beats of a frame that leaves the encoder.
    pub fn encoder_beats(&self) -> usize {
        self.code.frame_bits().div_ceil(self.encoder_width())
    }

    /// The cycles between frames that follow each other through the encoder.
    pub fn encoder_interval(&self) -> usize {
        // A mode can be taken in every other cycle.
        self.output_beats().max(Matcher::new(self).cycles).max(1 + usize::from(self.has_modes()))
    }
}

pub(super) fn plan(core: &Fitted) -> Plan {
    let matcher = Matcher::new(core);
    let latency = LATENCY + matcher.registers() + matcher.cycles - 1;
    Plan { latency, alone: core.output_beats() + latency + LATENCY + 1, mode: core.mode, ..Plan::default() }
}

/// Every frame takes the same time, with or without an early `tlast`.
struct EncoderPace {
    beats_in: usize,
    interval: usize,
}

impl Pace for EncoderPace {
    fn departures(&self, plans: &[Plan]) -> Vec<usize> {
        let depart = |(frame, plan): (usize, &Plan)| self.beats_in - 1 + plan.latency + frame * self.interval;
        plans.iter().enumerate().map(depart).collect()
    }
}

pub(super) fn pace(core: &Fitted) -> Box<dyn Pace> {
    if core.has_modes() {
        return Box::new(modes::ModePace::new(core));
    }
    Box::new(EncoderPace { beats_in: core.output_beats(), interval: core.encoder_interval() })
}

pub(super) fn modules(core: &Fitted) -> Result<Vec<Module>> {
    if core.has_modes() {
        return modes::modules(core, (MOST_FRAMES + 2).next_power_of_two());
    }
    let (code, matcher) = (&core.code, &Matcher::new(core));
    let spread = &Spread::new(code, "encoder_block".to_owned());
    let mut modules = vec![
        fixed_module!(core, "stream", "payload_input"),
        Module::generated(core, &spread.block, &Block::new(code, &spread.block))?,
        fixed_module!(core, "encoder", "polar_transform"),
        fixed_module!(core, "stream", "stream_register"),
    ];
    modules.extend(matcher.modules(core)?);
    modules.push(Module::generated(
        core,
        "encoder",
        &Top { core, code, width: core.encoder_width(), matcher, spread },
    )?);
    Ok(modules)
}
