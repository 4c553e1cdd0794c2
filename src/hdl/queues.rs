//! What waits in queues beside a decoder or an encoder: packet IDs and modes.

use super::mode_parts::ModeQueue;
use super::{Core, Top, encoder, front};

/// The parameters of `pcm_frame_ids`.
pub(super) struct Ids {
    pub bits: usize,
    /// Of a whole frame, or 0 if a frame's word tells where it starts.
    pub beats: usize,
    pub places: usize,
}

impl Core {
    /// More than there can be frames inside.
    pub(super) fn queue_places(&self, top: Top) -> usize {
        let core = self.fitted();
        let frames = match top {
            // The capacity is the least that a core holds. Its registers add no more than as many again, and a few.
            Top::Decoder => 2 * core.timing().capacity + 4 + front::most_frames(&core),
            Top::Encoder => encoder::MOST_FRAMES + usize::from(self.has_modes()),
        };
        (frames + 1).next_power_of_two()
    }

    pub(super) fn ids(&self, top: Top) -> Option<Ids> {
        let (bits, core) = (self.id_bits?, self.fitted());
        let beats = if top == Top::Decoder { core.input_beats() } else { core.output_beats() };
        Some(Ids { bits, beats: if self.takes_words() { 0 } else { beats }, places: self.queue_places(top) })
    }

    /// `mode`: that of the frame that a decoder starts or works on, until `done`.
    pub(super) fn decoded_mode(&self, done: &'static str) -> ModeQueue {
        let (width, places) = (self.mode_bits(), self.queue_places(Top::Decoder));
        ModeQueue { name: "mode", valid: "unused_has_mode".to_owned(), done, width, places }
    }

    /// `result_mode`: that of the next frame to leave, below the flag that it is unknown.
    pub(super) fn result_mode(&self) -> ModeQueue {
        let queue = self.decoded_mode("result_valid && result_ready");
        ModeQueue {
            name: "result_mode",
            valid: "unused_has_result".to_owned(),
            width: queue.width + 1,
            ..queue
        }
    }
}
