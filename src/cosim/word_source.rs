//! Offers the configuration words of a stream's frames, at a pace of its own.

use rand::RngExt;

use super::frame::Frame;
use super::pacing::Pauses;
use super::pins::Wires;
use crate::model::channel::FrameRng;

pub(super) struct WordSource {
    /// The words that have yet to be taken, the next one last.
    words: Vec<u64>,
    gaps: Pauses,
    is_offering: bool,
}

impl WordSource {
    /// `None` for frames without words. The first may have been offered during the reset.
    pub fn new(frames: &[Frame], gaps: Pauses, is_offering: bool) -> Option<Self> {
        let words = frames.iter().rev().map(|frame| frame.setup.map(|setup| setup.word.bits()));
        Some(Self { words: words.collect::<Option<_>>()?, gaps, is_offering })
    }

    /// Sets the inputs of a cycle. Without `tvalid` the word may be anything.
    pub fn drive(&mut self, wires: &mut Wires, rng: &mut FrameRng) {
        self.is_offering = self.is_offering || !self.gaps.tick(rng);
        let offered = self.words.last().filter(|_| self.is_offering);
        wires.word_valid = offered.is_some();
        wires.word = offered.copied().unwrap_or_else(|| rng.random());
    }

    /// Moves on if the core has taken the word.
    pub fn observe(&mut self, wires: Wires, rng: &mut FrameRng) {
        if wires.word_valid && wires.word_ready {
            self.words.pop();
            self.is_offering = false;
            self.gaps.after_beat(rng);
        }
    }
}
