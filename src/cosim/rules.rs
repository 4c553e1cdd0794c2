//! What a design is held to, beside the golden model.

use super::frame::Frame;
use super::queue::QueueRules;
use crate::hdl::{Fitted, Queue, Timing, Top};

/// A frame in its input register, and one on its way out.
const ENCODER_CAPACITY: usize = 2;
/// No decoder of an earlier release takes more than this many times today's cycles for a frame.
const EARLIER_SLOWNESS: usize = 4;

#[derive(Clone, Copy, Debug)]
pub(super) struct Rules {
    pub top: Top,
    pub timing: Timing,
    /// The frames that it must take while its output is stalled.
    pub capacity: usize,
    pub overlap: usize,
    pub checks_timing: bool,
    /// `s_axis_tready` must be low during a reset.
    pub refuses_beats_in_reset: bool,
    /// Frames are decoded side by side, so `busy` counts the cycles of the first alone.
    pub is_pipeline: bool,
    /// The most cycles that a frame alone takes from its first beat in to its last beat out.
    pub frame_time: usize,
    /// How many times its planned cycles a frame may take. Stalls and the patience grow with it.
    pub slowness: usize,
    /// Of an adaptive decoder.
    pub queue: Option<QueueRules>,
    /// The frames that its queues can hold.
    pub queued_frames: usize,
    /// The cycles in which a decoder takes in all that it can hold.
    pub filling_time: usize,
}

impl Rules {
    pub fn new(core: &Fitted, top: Top, checks_timing: bool) -> Self {
        let timing = core.timing();
        let frame_time = |core: &Fitted| match top {
            Top::Decoder => core.timing().frame_time(core.input_beats()),
            Top::Encoder => top.plan(core).alone,
        };
        let frame_time = core.each_mode().iter().map(frame_time).fold(0, usize::max);
        let queue = Queue::of(core).filter(|_| top == Top::Decoder);
        let queued_frames = queue.as_ref().map_or(0, Queue::most_frames);
        let interval = core.each_mode().iter().map(|mode| mode.timing().interval).fold(0, usize::max);
        Self {
            queue: queue.map(|queue| QueueRules { room: queue.room, skips: queue.skips }),
            queued_frames,
            filling_time: if top == Top::Decoder { queued_frames.max(timing.capacity) * interval } else { 0 },
            top,
            timing,
            capacity: if top == Top::Decoder { timing.capacity } else { ENCODER_CAPACITY },
            overlap: core.design().overlap(core),
            checks_timing,
            refuses_beats_in_reset: true,
            is_pipeline: core.design().is_pipeline(core),
            frame_time,
            slowness: 1,
        }
    }

    /// The same for a core that the cycle model no longer describes.
    pub fn for_earlier_core(self) -> Self {
        let frame_time = EARLIER_SLOWNESS * self.frame_time;
        Self { checks_timing: false, frame_time, slowness: EARLIER_SLOWNESS, ..self }
    }

    /// The same for one stream, whose frames may each have a timing of their own.
    pub fn for_frames(self, frames: &[Frame]) -> Self {
        let longest = frames.iter().map(|frame| self.slowness * frame.plan.alone).max();
        Self { frame_time: longest.unwrap_or(self.frame_time), ..self }
    }

    /// The cycles after a stream's start in which a reset is tried: those of one frame, and a few more.
    pub fn reset_span(self) -> u64 {
        self.frame_time as u64 + 4
    }

    /// A core that moves no beat for this long, though it could, has hung.
    pub fn patience(self) -> usize {
        4 * self.frame_time + 1000
    }
}
