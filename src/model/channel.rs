//! BPSK over additive white Gaussian noise, one frame at a time.

use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::code::Code;

/// In dB, either way.
pub(crate) const MAX_EBN0: f64 = 100.0;

/// The generator is named, so that a seed gives the same frames with every version of `rand`.
pub(crate) type FrameRng = Xoshiro256PlusPlus;

/// A generator that depends on the seed and on a place in the run, such as `[point, frame]`, and
/// on nothing else, so that threads and shards change no result.
pub(crate) fn rng_at(seed: u64, place: &[u64]) -> FrameRng {
    place.iter().fold(FrameRng::seed_from_u64(seed), |mut rng, &index| {
        FrameRng::seed_from_u64(rng.random::<u64>() ^ index)
    })
}

pub(crate) fn random_payload(code: &Code, rng: &mut FrameRng) -> Vec<bool> {
    (0..code.payload_bits()).map(|_| rng.random()).collect()
}

/// By how many dB the Es/N0 of a QPSK symbol, which holds two coded bits, exceeds Eb/N0.
pub(crate) fn symbol_gain(code: &Code) -> f64 {
    10.0 * libm::log10(2.0 * code.rate())
}

/// Rounded, so that an Es/N0 that a user typed comes back as it was.
pub(crate) fn esn0_of(code: &Code, ebn0: f64) -> f64 {
    ((ebn0 + symbol_gain(code)) * 1e9).round() / 1e9 + 0.0
}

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
