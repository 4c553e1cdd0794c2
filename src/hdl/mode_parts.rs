//! The instances that every core with modes has. Each prints as Verilog for the body of a module.

use askama::Template;

use super::verilog::{bits_for, table};

/// An instance of `pcm_mode_framing`, with its wires.
#[derive(Template)]
#[template(path = "modes/framing.v")]
pub(super) struct Framing {
    /// In a frame of each mode.
    steps: Vec<usize>,
    /// Of a beat.
    parts: usize,
    pub left_bits: usize,
    is_encoder: bool,
}

impl Framing {
    /// Each step moves a beat of `lanes` LLRs or a `word`, whichever is smaller.
    pub fn of_decoder(steps: Vec<usize>, lanes: usize, word: usize) -> Self {
        let left_bits = bits_for(steps.iter().copied().fold(word, usize::max));
        Self { steps, parts: lanes.div_ceil(word), left_bits, is_encoder: false }
    }

    pub fn of_encoder(beats: Vec<usize>) -> Self {
        Self { is_encoder: true, ..Self::of_decoder(beats, 1, 1) }
    }

    fn unused_in_encoder(&self) -> &'static str {
        if self.is_encoder { "unused_" } else { "" }
    }
}

/// An instance of `pcm_mode_queue`, with its wires.
#[derive(Template)]
#[template(path = "modes/queue.v")]
pub(super) struct ModeQueue {
    /// Of the wire with the mode.
    pub name: &'static str,
    /// Of the wire that says that there is one.
    pub valid: String,
    /// The expression that says that the part is done with its frame.
    pub done: &'static str,
    pub width: usize,
    pub places: usize,
}
