//! The input of a decoder that stores its LLRs a word at a time, with rate recovery if it has a matched code or modes.

mod pace;
mod recovery;

use askama::Template;

pub(super) use self::pace::Gatherer;
use self::recovery::Recovery;
use super::mode_parts::Framing;
use super::module::fixed_module;
use super::steps::{Steps, Turns};
use super::verilog::bits_for;
use super::{Fitted, MIN_WORD, Module};
use crate::error::Result;

/// Beside the queue, rate recovery has a register for a word at its head, for the one before, and for three stages.
const WORD_REGISTERS: usize = 5;

pub(super) struct Front<'a> {
    core: &'a Fitted,
    word: usize,
    recovery: Option<Recovery>,
}

/// What the engine behind a front needs, if every frame is to start as soon as it is stored.
pub(super) struct Demand {
    /// The cycles between frames.
    pub interval: usize,
    /// From a frame's last word until its place in the memory is free again.
    pub dwell: usize,
    pub places: usize,
    /// The most cycles in a row in which the memory refuses a word, and the most in a frame.
    pub barred: [usize; 2],
}

#[derive(Template)]
#[template(path = "matching/input.v")]
struct MatchedInput<'a> {
    core: &'a Fitted,
    recovery: &'a Recovery,
    turns: &'a Turns,
    steps: &'a Steps,
    /// For the programs' modes.
    queue_places: usize,
}

impl MatchedInput<'_> {
    fn word_bits(&self) -> usize {
        self.recovery.word * self.core.format.llr_bits() as usize
    }

    fn row_bits(&self) -> usize {
        bits_for(self.recovery.rows)
    }

    fn sum_bits(&self) -> usize {
        let passes = self.core.listed_codes().map(|code| code.sent_bits().div_ceil(code.n()));
        self.core.format.llr_bits() as usize + bits_for(passes.max().unwrap_or(1))
    }

    fn framing(&self) -> Framing {
        let steps = self.recovery.programs.iter().map(|program| program.moves).collect();
        Framing::of_decoder(steps, self.recovery.lanes, self.recovery.word)
    }
}

/// No rate recovery of this core holds parts of more frames, whatever its word.
pub(super) fn most_frames(core: &Fitted) -> usize {
    let words = (MIN_WORD.ilog2() - 1..=core.shortest_n().ilog2()).map(|bits| 1 << bits);
    words.map(|word| Front::new(core, word).most_frames()).max().unwrap_or(0)
}

impl<'a> Front<'a> {
    /// For a memory that takes the blocks of every mode at the length of the longest. `word` is a power of two. With
    /// rate recovery it is the shortest N at most.
    pub fn new(core: &'a Fitted, word: usize) -> Self {
        Self::with_lengths(core, word, Some(core.longest_n()))
    }

    /// Without `stored`, each block keeps its own length.
    pub fn with_lengths(core: &'a Fitted, word: usize, stored: Option<usize>) -> Self {
        let codes = core.listed_codes().map(|code| (code, stored.unwrap_or(code.n())));
        Self { core, word, recovery: core.recovers().then(|| Recovery::new(codes, core.lanes, word)) }
    }

    fn most_frames(&self) -> usize {
        let Some(recovery) = &self.recovery else { return 0 };
        let words = self.core.listed_codes().map(|code| code.frame_bits().div_ceil(self.word));
        // A frame that has its mode may have no beat yet.
        (recovery.places + WORD_REGISTERS).div_ceil(words.min().unwrap_or(1))
            + 1
            + usize::from(recovery.has_modes())
    }

    pub fn modules(&self) -> Result<Vec<Module>> {
        let core = self.core;
        let mut modules = match core.has_modes() {
            false => vec![fixed_module!(core, "stream", "frame_input")],
            true => vec![
                fixed_module!(core, "modes", "mode_framing"),
                fixed_module!(core, "stream", "llr_clamp"),
                fixed_module!(core, "modes", "mode_words"),
                fixed_module!(core, "modes", "mode_queue"),
            ],
        };
        let Some(recovery) = &self.recovery else { return Ok(modules) };
        let (turns, steps) = &recovery.tables();
        modules.extend([
            fixed_module!(core, "memory", "ram"),
            fixed_module!(core, "stream", "frame_queue"),
            Module::generated(core, steps.name, steps)?,
            fixed_module!(core, "matching", "rate_recovery"),
        ]);
        if recovery.rows > 0 {
            modules.extend([
                fixed_module!(core, "matching", "llr_add"),
                fixed_module!(core, "stream", "llr_clamp"),
                fixed_module!(core, "matching", "repeat_sums"),
            ]);
        }
        let queue_places = (self.most_frames() + 1).next_power_of_two();
        let input = MatchedInput { core, recovery, turns, steps, queue_places };
        modules.push(Module::generated(core, "matched_input", &input)?);
        Ok(modules)
    }

    /// The least cycles between frames, if the memory refuses a word in `barred` cycles of each.
    pub fn interval(&self, barred: usize) -> usize {
        let input = self.core.code.frame_bits().div_ceil(self.core.lanes.min(self.word));
        // Behind a queue, those cycles do not hold the input up.
        let of_recovery =
            |recovery: &Recovery| input.max(recovery.programs[self.core.mode].steps.len() + barred);
        self.recovery.as_ref().map_or(input + barred, of_recovery)
    }

    /// What rate recovery adds to the cycles from a frame's last beat until its last word is stored.
    pub fn added_latency(&self) -> usize {
        self.added_latency_of(self.core.mode)
    }

    fn added_latency_of(&self, mode: usize) -> usize {
        self.recovery.as_ref().map_or(0, |recovery| pace::first_frame(recovery, mode).added_latency)
    }

    pub fn gatherer(&self) -> Gatherer {
        Gatherer::new(self.core.code.frame_bits(), self.core.lanes, self.word, self.recovery.clone())
    }

    /// See [`Architecture::steady_period`](super::Architecture::steady_period). `demand` is that of the slowest mode.
    pub fn steady_period(&self, demand: &Demand) -> Option<usize> {
        let (core, [in_a_row, in_a_frame]) = (self.core, demand.barred);
        let fewest_beats = core.listed_codes().map(|code| code.frame_bits().div_ceil(core.lanes)).min()?;
        let latency = (0..core.listed_codes().count()).map(|mode| self.added_latency_of(mode)).max()?;
        let frame = demand.interval.max((latency + demand.dwell).div_ceil(demand.places - 1));
        let keeps_up = |&period: &usize| match &self.recovery {
            Some(recovery) => recovery.keeps_up(period, in_a_frame),
            None => period > in_a_row,
        };
        // A beat that is read in parts waits for all but the last.
        (frame.div_ceil(fewest_beats)..).find(keeps_up).filter(|_| core.lanes <= self.word)
    }
}
