//! Gaussian noise in vectors: eight xoshiro256++ generators and the Box-Muller transform.
//!
//! No step is fused or approximated by the processor, so every SIMD level gives the same bits.

use std::f32::consts::FRAC_PI_2;

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16, mask32x16, u32x16, u64x8};
use rand::RngExt;

use super::llrs::Llrs;
use crate::channel::Awgn;
use crate::code::shapes::MIN_N;
use crate::model::boxplus::{ln, polynomial};
use crate::random::FrameRng;

/// Positions that are sent together: those of the shortest block.
pub(super) const STRIDE: usize = MIN_N;

struct Noise<S: Simd> {
    state: [u64x8<S>; 4],
}

#[inline(always)]
fn rotate_left<S: Simd>(words: u64x8<S>, bits: u32) -> u64x8<S> {
    words << bits | words >> (64 - bits)
}

/// The value of words below 2^31.
#[inline(always)]
fn to_float<S: Simd>(words: u32x16<S>) -> f32x16<S> {
    f32x16::float_from(words.bitcast::<i32x16<S>>())
}

/// Negates the lanes in which `words` is odd.
#[inline(always)]
fn with_random_sign<S: Simd>(values: f32x16<S>, words: u32x16<S>) -> f32x16<S> {
    (values.bitcast::<u32x16<S>>() ^ words << 31).bitcast()
}

/// Pairs of independent standard normal numbers, halfway made from two random words each. The
/// radius takes 39 bits, which reach 7.4 standard deviations, the angle within a quadrant 23, and
/// each sign one.
#[derive(Clone, Copy)]
struct Polar<S: Simd> {
    first: u32x16<S>,
    second: u32x16<S>,
    /// Of a uniform number between 0 and 1.
    logarithm: f32x16<S>,
}

impl<S: Simd> Polar<S> {
    #[inline(always)]
    fn new(first: u32x16<S>, second: u32x16<S>) -> Self {
        let fraction = to_float(second & 0x1FF | 1) * (1.0 / 512.0);
        Self {
            first,
            second,
            logarithm: ln((to_float(first >> 1) + fraction) * (1.0 / (1_u32 << 31) as f32)),
        }
    }

    #[inline(always)]
    fn normals(self) -> [f32x16<S>; 2] {
        // This is the radius over sqrt(2), since turning by 45 degrees below stretches by as much.
        let radius = self.logarithm.abs().sqrt();
        let angle = to_float(self.second >> 8 | 1) * (FRAC_PI_2 / (1 << 24) as f32) - FRAC_PI_2 / 2.0;
        let square = angle * angle;
        let sine = angle * polynomial(square, [-1.0 / 5040.0, 1.0 / 120.0, -1.0 / 6.0, 1.0]);
        let cosine = polynomial(square, [1.0 / 40320.0, -1.0 / 720.0, 1.0 / 24.0, -0.5, 1.0]);
        let (x, y) = (radius * (cosine + sine), radius * (cosine - sine));
        [with_random_sign(x, self.first), with_random_sign(y, self.second)]
    }
}

impl<S: Simd> Noise<S> {
    fn new(simd: S, rng: &mut FrameRng) -> Self {
        Self {
            state: std::array::from_fn(|_| u64x8::load_array(simd, std::array::from_fn(|_| rng.random()))),
        }
    }

    /// One step of xoshiro256++ (Blackman and Vigna 2021).
    #[inline(always)]
    fn words(&mut self) -> u32x16<S> {
        let [a, b, c, d] = self.state;
        let (ac, bd) = (a ^ c, b ^ d);
        self.state = [a ^ bd, b ^ ac, ac ^ b << 17, rotate_left(bd, 45)];
        (rotate_left(a + d, 23) + a).bitcast()
    }

    #[inline(always)]
    fn draw(&mut self) -> Polar<S> {
        Polar::new(self.words(), self.words())
    }
}

/// The LLRs of the 16 lowest bits of a word.
#[inline(always)]
fn received<S: Simd>(channel: Awgn, bits: u64, noise: f32x16<S>) -> f32x16<S> {
    let mean = f32x16::splat(noise.simd, channel.mean);
    mask32x16::from_bitmask(noise.simd, bits).select(-mean, mean) + noise * channel.deviation
}

/// Sends bit-sliced codewords over the channel.
pub(super) fn transmit<S: Simd>(simd: S, channel: Awgn, rng: &mut FrameRng, words: &[u64], llrs: &mut Llrs) {
    let seeded = Noise::new(simd, rng);
    simd.vectorize(
        #[inline(always)]
        move || {
            let mut noise = seeded;
            let zero = u32x16::splat(simd, 0);
            let mut drawn = [Polar::new(zero, zero); 2 * STRIDE];
            let mut sent = [[f32x16::splat(simd, 0.0); 4]; STRIDE];
            // One loop would be a chain too long for the processor to overlap with the next turn's.
            for (stride, words) in words.as_chunks::<STRIDE>().0.iter().enumerate() {
                for polar in &mut drawn {
                    *polar = noise.draw();
                }
                for (i, pair) in sent.as_flattened_mut().as_chunks_mut().0.iter_mut().enumerate() {
                    let ([x, y], bits) = (drawn[i].normals(), words[i / 2] >> (i % 2 * 32));
                    *pair = [received(channel, bits, x), received(channel, bits >> 16, y)];
                }
                for (i, &quarters) in sent.iter().enumerate() {
                    llrs.set(stride * STRIDE + i, quarters);
                }
            }
        },
    );
}

#[cfg(test)]
mod tests;
