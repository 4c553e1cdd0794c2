//! Random numbers that depend on a seed and a place in a run, and on nothing else.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::code::Code;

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
