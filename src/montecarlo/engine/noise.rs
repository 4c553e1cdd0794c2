//! Gaussian noise in vectors: eight xoshiro256++ generators and the Box-Muller transform.
//!
//! No step is fused or approximated by the processor, so every SIMD level gives the same bits.

use std::f32::consts::FRAC_PI_2;

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, i32x16, mask32x16, u32x16, u64x8};
use rand::RngExt;

use super::llrs::Llrs;
use crate::model::boxplus::{ln, polynomial};
use crate::model::channel::{Awgn, FrameRng};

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

/// Two independent standard normal numbers from each pair of random words. The radius takes 39
/// bits, which reach 7.4 standard deviations, the angle within a quadrant 23, and each sign one.
#[inline(always)]
fn box_muller<S: Simd>(first: u32x16<S>, second: u32x16<S>) -> [f32x16<S>; 2] {
    let fraction = to_float(second & 0x1FF | 1) * (1.0 / 512.0);
    let uniform = (to_float(first >> 1) + fraction) * (1.0 / (1_u32 << 31) as f32);
    // This is the radius over sqrt(2), since turning by 45 degrees below stretches by as much.
    let radius = ln(uniform).abs().sqrt();

    let angle = to_float(second >> 8 | 1) * (FRAC_PI_2 / (1 << 24) as f32) - FRAC_PI_2 / 2.0;
    let square = angle * angle;
    let sine = angle * polynomial(square, [-1.0 / 5040.0, 1.0 / 120.0, -1.0 / 6.0, 1.0]);
    let cosine = polynomial(square, [1.0 / 40320.0, -1.0 / 720.0, 1.0 / 24.0, -0.5, 1.0]);
    [with_random_sign(radius * (cosine + sine), first), with_random_sign(radius * (cosine - sine), second)]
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
    fn normals(&mut self) -> [f32x16<S>; 2] {
        box_muller(self.words(), self.words())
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
            for (index, &bits) in words.iter().enumerate() {
                let ([a, b], [c, d]) = (noise.normals(), noise.normals());
                let quarters = [
                    received(channel, bits, a),
                    received(channel, bits >> 16, b),
                    received(channel, bits >> 32, c),
                    received(channel, bits >> 48, d),
                ];
                llrs.set(index, quarters);
            }
        },
    );
}

#[cfg(test)]
mod tests;
