//! The PCM encoder: a pipeline that moves a beat in each cycle on whichever stream has more of them.

use askama::Template;

use super::module::fixed_module;
use super::verilog::{Parity, concatenation, gather, range};
use super::{Core, Fitted, Module, Pace, Plan};
use crate::code::{BitOrder, Code, Role};
use crate::error::Result;

/// From the last beat in to the first beat out.
const LATENCY: usize = 4;

#[derive(Template)]
#[template(path = "encoder/encoder.v")]
struct Top<'a> {
    core: &'a Fitted,
    code: &'a Code,
    width: usize,
    /// The mutual bits of each block that owns them.
    mutual_terms: Vec<String>,
    /// The data bits of each block.
    blocks: Vec<String>,
}

#[derive(Template)]
#[template(path = "encoder/block.v")]
struct Block<'a> {
    code: &'a Code,
    data_bits: usize,
    reversed: bool,
    /// Highest power first.
    checks: Vec<Parity>,
    u: String,
}

/// A bit of a named vector, or `None` for a zero.
type Bit = Option<(&'static str, usize)>;

impl Core {
    /// Coded bits per output beat of the encoder: those of the decoder's input beat, in whole bytes.
    pub fn encoder_width(&self) -> usize {
        self.lanes.max(8)
    }
}

impl Fitted {
    /// The beats of a frame that leaves the encoder.
    pub fn encoder_beats(&self) -> usize {
        self.code.frame_bits() / self.encoder_width()
    }
}

pub(super) fn plan(core: &Fitted) -> Plan {
    let (beats_in, beats_out) = (core.output_beats(), core.encoder_beats());
    Plan { latency: LATENCY + beats_out - 1, alone: beats_in + beats_out + 2 * LATENCY, ..Plan::default() }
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
    let beats_in = core.output_beats();
    Box::new(EncoderPace { beats_in, interval: beats_in.max(core.encoder_beats()) })
}

pub(super) fn modules(core: &Fitted) -> Result<Vec<Module>> {
    Ok(vec![
        fixed_module!(core, "stream", "payload_input"),
        Module::generated(core, "encoder_block", &Block::new(&core.code))?,
        fixed_module!(core, "encoder", "polar_transform"),
        fixed_module!(core, "stream", "stream_register"),
        Module::generated(core, "encoder", &Top::new(core))?,
    ])
}

impl<'a> Top<'a> {
    fn new(core: &'a Fitted) -> Self {
        let code = &core.code;
        let mut payload_index = vec![vec![None; code.n()]; code.blocks()];
        for (index, (block, position)) in code.payload_places().enumerate() {
            payload_index[block][position] = Some(index);
        }
        let mutual = code.mutual_positions();
        let owned =
            |indices: &Vec<Option<usize>>| mutual.iter().map(|&i| indices[i]).collect::<Option<Vec<_>>>();
        let terms = payload_index.iter().filter_map(owned).filter(|term| !term.is_empty());
        let data = |indices: &Vec<Option<usize>>| {
            let bit = |&position: &usize| match indices[position] {
                Some(index) => Some(("payload", index)),
                None => Some(("shared", mutual.partition_point(|&other| other < position))),
            };
            vector(&code.data_positions().iter().map(bit).collect::<Vec<_>>())
        };
        Self {
            core,
            code,
            width: core.encoder_width(),
            mutual_terms: terms.map(|term| gather("payload", &term)).collect(),
            blocks: payload_index.iter().map(data).collect(),
        }
    }

    /// The range of a port, in a column as wide as the longest. A width of 0 stands for a scalar.
    fn range(&self, width: usize) -> String {
        format!("{:1$}", range(width), range(self.width.max(8 * self.core.out_bytes)).len())
    }
}

impl<'a> Block<'a> {
    fn new(code: &'a Code) -> Self {
        let data_bits = code.data_positions().len();
        let bit = |place: usize| {
            let position = code.transmitted_index(place);
            let rank = code.info_positions().partition_point(|&other| other < position);
            match code.roles()[position] {
                Role::Frozen | Role::Parity => None,
                Role::Own | Role::Mutual => Some(("data", rank)),
                Role::Crc => Some(("check", rank - data_bits)),
            }
        };
        let u = vector(&(0..code.n()).map(bit).collect::<Vec<_>>());
        let checks = code.crc().parity_checks(code.crc_init(), data_bits);
        let checks = checks.iter().rev().map(|check| Parity::new(check, data_bits, |bit| bit)).collect();
        Self { code, data_bits, reversed: code.bit_order() == BitOrder::Reversed, checks, u }
    }
}

/// A concatenation of `bits`, the first lowest, with neighbours joined.
fn vector(bits: &[Bit]) -> String {
    let follows = |a: &Bit, b: &Bit| a.map(|(name, index)| (name, index + 1)) == *b;
    let part = |run: &[Bit]| match run[0] {
        None => format!("{}'b0", run.len()),
        Some((name, first)) => gather(name, &(first..first + run.len()).collect::<Vec<_>>()),
    };
    concatenation(&bits.chunk_by(follows).rev().map(part).collect::<Vec<_>>())
}
