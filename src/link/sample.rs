//! The frames of a capture that other options are tried on.

use crate::code::Code;

const SAMPLE_FRAMES: usize = 64;
const SAMPLE_VALUES: usize = 1 << 17;

/// A few frames from all along a capture, whose start may be nothing but noise.
pub(super) struct Sample {
    pub frames: Vec<Vec<f32>>,
    capacity: usize,
    offered: u64,
    stride: u64,
}

impl Sample {
    pub fn new(code: &Code) -> Self {
        let capacity = (SAMPLE_VALUES / code.frame_bits()).clamp(2, SAMPLE_FRAMES).next_power_of_two();
        Self { frames: Vec::new(), capacity, offered: 0, stride: 1 }
    }

    pub fn offer(&mut self, frame: &[f32]) {
        if self.offered.is_multiple_of(self.stride) {
            if self.frames.len() == self.capacity {
                self.frames = self.frames.drain(..).step_by(2).collect();
                self.stride *= 2;
            }
            self.frames.push(frame.to_vec());
        }
        self.offered += 1;
    }
}
