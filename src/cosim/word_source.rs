//! Offers the configuration words of a stream's frames, at a pace of its own.

use rand::Rng;

use super::frame::{Frame, Word};
use super::pacing::Pauses;
use super::pins::Pins;
use crate::random::FrameRng;

pub(super) struct WordSource<'a> {
    /// The frames whose words have yet to be taken.
    frames: &'a [Frame],
    gaps: Pauses,
    is_offering: bool,
}

pub(super) fn offer(word: &Word, pins: &mut Pins) {
    pins.set(pins.of.words.valid, true);
    pins.get_mut(pins.of.words.data).copy_from_slice(&word.bytes);
}

impl<'a> WordSource<'a> {
    /// `None` for frames without words. The first may have been offered during the reset.
    pub fn new(frames: &'a [Frame], gaps: Pauses, is_offering: bool) -> Option<Self> {
        frames.iter().all(|frame| frame.word.is_some()).then_some(Self { frames, gaps, is_offering })
    }

    /// Sets the inputs of a cycle. Without `tvalid` the word may be anything.
    pub fn drive(&mut self, pins: &mut Pins, rng: &mut FrameRng) {
        self.is_offering = self.is_offering || !self.gaps.tick(rng);
        match self.frames.first().and_then(|frame| frame.word.as_ref()).filter(|_| self.is_offering) {
            Some(word) => offer(word, pins),
            None => {
                pins.set(pins.of.words.valid, false);
                rng.fill_bytes(pins.get_mut(pins.of.words.data));
            }
        }
    }

    /// Moves on if the core has taken the word.
    pub fn observe(&mut self, pins: &Pins, rng: &mut FrameRng) {
        if pins.handshake(pins.of.words).moves() {
            self.frames = &self.frames[1..];
            self.is_offering = false;
            self.gaps.after_beat(rng);
        }
    }
}
