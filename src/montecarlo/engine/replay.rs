//! Recorded frames, which any code of their length can be sent through.
//!
//! The noise is kept relative to the sign that is sent, and the data by position. So two codes that
//! differ in a few positions fail on nearly the same frames, and a few errors tell them apart.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, mask32x16};
use rand::RngExt;

use super::LANES;
use super::level::{Level, with_simd};
use super::llrs::{Element, Llrs};
use super::noise::{STRIDE, transmit};
use super::pipeline::Pipeline;
use super::rounds::{Batch, any_block};
use super::sender::{Encoder, send_each};
use super::simulator::wrong_blocks;
use super::sliced::{SlicedCode, column, copy_lane, first_lanes, lanes_of};
use crate::channel::{Awgn, Channel};
use crate::code::Code;
use crate::error::Result;
use crate::model::DecoderSettings;
use crate::random::rng_at;

/// Noise is stored in 16 bits, with this many steps to a standard deviation.
const STEPS: f32 = 4096.0;
/// The bits of a frame's number, which travels with it since frames are delivered out of order.
const NUMBER_BITS: usize = 32;

/// 64 frames: a noise sample and a data bit for each position.
struct Reel {
    noise: Llrs,
    data: Vec<u64>,
    /// For a channel whose LLRs are not Gaussian, which draws its own noise.
    seeds: [u64; LANES],
}

/// Frames that belong to no code yet. Each takes a little over two bytes a bit.
pub(crate) struct Recording {
    level: Level,
    frame_bits: usize,
    frames: usize,
    reels: Vec<Reel>,
}

impl Recording {
    /// For codes with at most this many bits in a frame, before matching and after it.
    pub fn new(frame_bits: usize) -> Result<Self> {
        let frame_bits = frame_bits.next_multiple_of(STRIDE);
        Ok(Self { level: Level::chosen()?, frame_bits, frames: 0, reels: Vec::new() })
    }

    pub fn frames(&self) -> usize {
        self.frames
    }

    fn reel(&mut self, index: usize) -> &mut Reel {
        if index == self.reels.len() {
            let noise = Llrs::zeros(Element::I16, self.frame_bits, STEPS, i16::MAX.into());
            self.reels.push(Reel { noise, data: vec![0; self.frame_bits], seeds: [0; LANES] });
        }
        &mut self.reels[index]
    }

    /// Replaces the frames by these batches of a stream. No run of `sim` has the same.
    pub fn record(&mut self, seed: u64, stream: u64, batches: Range<u64>) {
        let (level, zeros) = (self.level, vec![0; self.frame_bits]);
        self.frames = 0;
        for (index, number) in batches.enumerate() {
            let (rng, reel) = (&mut rng_at(seed, &[u64::MAX, stream, number]), self.reel(index));
            reel.data.fill_with(|| rng.random());
            let standard = Awgn { mean: 0.0, deviation: 1.0 };
            with_simd!(level, simd => transmit(simd, standard, rng, &zeros, &mut reel.noise));
            reel.seeds = rng.random();
            self.frames += LANES;
        }
    }

    /// Adds a copy of each frame of `source` for which `wanted` is true.
    pub fn extend(&mut self, source: &Self, wanted: impl Fn(usize) -> bool) {
        for frame in (0..source.frames).filter(|&frame| wanted(frame)) {
            let (from, lane) = (&source.reels[frame / LANES], self.frames % LANES);
            let to = self.reel(self.frames / LANES);
            to.noise.copy_lane(lane, &from.noise, frame % LANES);
            copy_lane(&from.data, frame % LANES, &mut to.data, lane);
            to.seeds[lane] = from.seeds[frame % LANES];
            self.frames += 1;
        }
    }
}

/// One thread's chain from recorded frames to their errors.
pub(crate) struct Replayer {
    /// Its luggage is the message that was sent, and then the frame's number.
    pipeline: Pipeline,
    encoder: Encoder,
    channel: Channel,
}

impl Replayer {
    pub fn new(code: &Code, settings: DecoderSettings, channel: Channel) -> Result<Self> {
        let pipeline = Pipeline::new(Level::chosen()?, code, settings, code.message_bits() + NUMBER_BITS)?;
        Ok(Self { pipeline, encoder: Encoder::default(), channel })
    }

    /// The number of wrong blocks in each of these frames, the first of which starts a batch. The
    /// channel is given by its Es/N0 in dB, so that it is the same for codes of any rate.
    pub fn run(&mut self, recording: &Recording, frames: Range<usize>, esn0: f64) -> Vec<u8> {
        let Self { pipeline, encoder, channel } = self;
        let code = &pipeline.sliced.code;
        let (medium, bits) = (channel.at(code, esn0 - 10.0 * libm::log10(code.rate())), code.message_bits());
        let mut errors = vec![0; frames.len()];
        let mut deliver = |sliced: &SlicedCode, batch: &Batch, lanes: u64| {
            let wrong = wrong_blocks(&sliced.code, batch);
            for lane in lanes_of(any_block(&wrong) & lanes) {
                errors[column(&batch.luggage[bits..], lane) as usize] =
                    column(&wrong, lane).count_ones() as u8;
            }
        };
        let lane_numbers: [u64; LANES] = std::array::from_fn(|lane| lane as u64);
        let lane_bits: [u64; NUMBER_BITS] = std::array::from_fn(|bit| column(&lane_numbers, bit));
        for first in (0..frames.len()).step_by(LANES) {
            let reel = &recording.reels[(frames.start + first) / LANES];
            let Pipeline { level, sliced, batch, .. } = pipeline;
            let (message, number) = batch.luggage.split_at_mut(bits);
            for (bit, word) in number.iter_mut().enumerate() {
                *word = lane_bits[bit] | (first as u64 >> bit & 1).wrapping_neg();
            }
            sliced.fill_message(message, |index| reel.data[index]);
            let (level, sent) = (*level, encoder.encode(sliced, message));
            pipeline.receive(|code, llrs| match medium.gaussian_llrs() {
                Some([mean, deviation]) => {
                    with_simd!(level, simd => receive(simd, Awgn { mean, deviation }, &reel.noise, sent, llrs));
                }
                None => send_each(level, code, &*medium, sent, |lane| rng_at(reel.seeds[lane], &[]), llrs),
            });
            let lanes = first_lanes((frames.len() - first).min(LANES));
            pipeline.first_round(lanes);
            pipeline.finish(lanes, &mut deliver);
        }
        pipeline.flush(&mut deliver);
        errors
    }
}

/// The LLRs of the 16 lowest bits of a word.
#[inline(always)]
fn received<S: Simd>(channel: Awgn, bits: u64, noise: f32x16<S>) -> f32x16<S> {
    let of_zero = noise * (channel.deviation / STEPS) + channel.mean;
    mask32x16::from_bitmask(noise.simd, bits).select(-of_zero, of_zero)
}

fn receive<S: Simd>(simd: S, channel: Awgn, noise: &Llrs, words: &[u64], llrs: &mut Llrs) {
    simd.vectorize(
        #[inline(always)]
        || {
            for (index, &word) in words.iter().enumerate() {
                let ([a, b], [c, d]) = (noise.floats(simd, index, 0), noise.floats(simd, index, 32));
                let low = [received(channel, word, a), received(channel, word >> 16, b)];
                let high = [received(channel, word >> 32, c), received(channel, word >> 48, d)];
                llrs.set(index, [low[0], low[1], high[0], high[1]]);
            }
        },
    );
}

#[cfg(test)]
mod tests {
    use super::super::Simulator;
    use super::*;
    use crate::code::{CodeOptions, FixedPoint};
    use crate::model::{Algorithm, Numbers, Strategy};

    const FRAMES: usize = 300 * LANES;

    fn subject() -> (Code, DecoderSettings, Recording) {
        let code = CodeOptions { n: Some(32), k: Some(19), mutual: Some(10), ..CodeOptions::default() };
        let numbers = Numbers::Fixed(FixedPoint::new(None, None, None).unwrap());
        let mut recording = Recording::new(64).unwrap();
        recording.record(1, 0, 0..(FRAMES / LANES) as u64);
        (
            code.build().unwrap(),
            DecoderSettings::new(Algorithm::Sc, numbers, Strategy::Retry).unwrap(),
            recording,
        )
    }

    #[test]
    fn recorded_frames_fail_as_often_as_simulated_ones() {
        let (code, settings, recording) = subject();
        let errors =
            Replayer::new(&code, settings, Channel::DEFAULT).unwrap().run(&recording, 0..FRAMES, -1.0);
        let replayed: f64 = errors.into_iter().map(f64::from).sum();
        let ebn0 = -1.0 - 10.0 * code.rate().log10();
        let simulated = Simulator::new(&code, settings, Channel::DEFAULT)
            .unwrap()
            .run(1, ebn0, 0..FRAMES as u64)
            .block_errors;
        assert!(
            simulated > 2000 && (replayed / simulated as f64 - 1.0).abs() < 0.1,
            "{replayed} {simulated}"
        );
    }

    #[test]
    fn a_frame_keeps_its_errors_wherever_it_is_copied() {
        let (code, settings, recording) = subject();
        let mut replayer = Replayer::new(&code, settings, Channel::DEFAULT).unwrap();
        let errors = replayer.run(&recording, 0..FRAMES, -0.5);
        assert_eq!(replayer.run(&recording, 128..1000, -0.5), errors[128..1000]);
        let mut failures = Recording::new(64).unwrap();
        failures.extend(&recording, |frame| errors[frame] > 0);
        let expected: Vec<u8> = errors.into_iter().filter(|&wrong| wrong > 0).collect();
        assert!(expected.len() > 2 * LANES);
        assert_eq!(replayer.run(&failures, 0..failures.frames(), -0.5), expected);
    }
}
