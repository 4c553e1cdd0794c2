//! BPSK over additive white Gaussian noise.

use rand::RngExt;
use rand_distr::StandardNormal;

use super::Medium;
use crate::code::Code;
use crate::random::FrameRng;

/// The channel at one Eb/N0.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Awgn {
    /// The LLR of a 0 without noise: 2 / sigma^2.
    pub mean: f32,
    /// The standard deviation of an LLR: 2 / sigma.
    pub deviation: f32,
}

impl Awgn {
    /// `ebn0` is in dB and refers to the payload rate.
    pub fn new(code: &Code, ebn0: f64) -> Self {
        let mean = 4.0 * code.rate() * libm::exp10(ebn0 / 10.0);
        Self { mean: mean as f32, deviation: (2.0 * mean).sqrt() as f32 }
    }

    /// Sends one bit, 0 as +1, and returns its LLR.
    pub fn transmit(self, bit: bool, rng: &mut FrameRng) -> f32 {
        let noise: f32 = rng.sample(StandardNormal);
        (1.0 - 2.0 * f32::from(bit)) * self.mean + self.deviation * noise
    }
}

impl Medium for Awgn {
    fn send(&self, frame: &[bool], rng: &mut FrameRng) -> Vec<f32> {
        frame.iter().map(|&bit| self.transmit(bit, rng)).collect()
    }

    fn gaussian_llrs(&self) -> Option<[f32; 2]> {
        Some([self.mean, self.deviation])
    }
}
