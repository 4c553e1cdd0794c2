//! The whole chain: payload, CRC, encoder, channel, decoder and counts.

use std::ops::Range;

use rand::RngExt;

use super::level::{Level, with_simd};
use super::noise::transmit;
use super::pipeline::Pipeline;
use super::rounds::{Batch, BlockLanes, any_block};
use super::sender::{Encoder, send_each};
use super::sliced::{SlicedCode, first_lanes, lanes_of};
use super::{BATCH_FRAMES, Counts, LANES};
use crate::channel::{Awgn, Channel};
use crate::code::Code;
use crate::error::Result;
use crate::model::DecoderSettings;
use crate::random::rng_at;

/// One thread's chain from random payloads to counts.
pub(crate) struct Simulator {
    /// Its luggage is the message that was sent.
    pub(super) pipeline: Pipeline,
    encoder: Encoder,
    channel: Channel,
}

impl Simulator {
    pub fn new(code: &Code, settings: DecoderSettings, channel: Channel) -> Result<Self> {
        Ok(Self { channel, ..Self::at_level(Level::chosen()?, code, settings)? })
    }

    pub(super) fn at_level(level: Level, code: &Code, settings: DecoderSettings) -> Result<Self> {
        let pipeline = Pipeline::new(level, code, settings, code.message_bits())?;
        Ok(Self { pipeline, encoder: Encoder::default(), channel: Channel::DEFAULT })
    }

    /// Simulates these frames. Each depends on the seed, on `ebn0` and on its number alone.
    pub fn run(&mut self, seed: u64, ebn0: f64, frames: Range<u64>) -> Counts {
        let mut counts = Counts::default();
        for number in frames.start / BATCH_FRAMES..frames.end.div_ceil(BATCH_FRAMES) {
            let below = |frame: u64| {
                first_lanes(frame.saturating_sub(number * BATCH_FRAMES).min(BATCH_FRAMES) as usize)
            };
            let lanes = below(frames.end) & !below(frames.start);
            self.send(seed, ebn0, number);
            let pipeline = &mut self.pipeline;
            pipeline.first_round(lanes);
            counts.first_round_errors += total(wrong_blocks(&pipeline.sliced.code, &pipeline.batch), lanes);
            pipeline.finish(lanes, &mut |sliced, batch, lanes| counts += count(sliced, batch, lanes));
        }
        self.pipeline.flush(&mut |sliced, batch, lanes| counts += count(sliced, batch, lanes));
        counts
    }

    /// Fills the batch with the frames that this batch number stands for.
    pub(super) fn send(&mut self, seed: u64, ebn0: f64, number: u64) {
        let Pipeline { level, sliced, batch, .. } = &mut self.pipeline;
        // Adding zero turns -0 dB into 0 dB.
        let rng = &mut rng_at(seed, &[(ebn0 + 0.0).to_bits(), number]);
        sliced.random_message(rng, &mut batch.luggage);
        let sent = self.encoder.encode(sliced, &batch.luggage);
        let (level, medium) = (*level, self.channel.at(&sliced.code, ebn0));
        self.pipeline.receive(|code, llrs| match medium.gaussian_llrs() {
            Some([mean, deviation]) => {
                with_simd!(level, simd => transmit(simd, Awgn { mean, deviation }, rng, sent, llrs));
            }
            None => send_each(level, code, &*medium, sent, |_| rng_at(rng.random(), &[]), llrs),
        });
    }
}

pub(super) fn wrong_blocks(code: &Code, batch: &Batch) -> BlockLanes {
    let mut wrong = BlockLanes::default();
    let blocks = batch.message.chunks_exact(code.n()).zip(batch.luggage.chunks_exact(code.n()));
    for (wrong, (decided, sent)) in wrong.iter_mut().zip(blocks) {
        *wrong = code.data_positions().iter().fold(0, |any, &i| any | decided[i] ^ sent[i]);
    }
    wrong
}

fn total(blocks: BlockLanes, lanes: u64) -> u64 {
    blocks.iter().map(|block| u64::from((block & lanes).count_ones())).sum()
}

/// The sum over lanes of how many words have that lane set, and the sum of the squares.
fn moments(words: impl Iterator<Item = u64>) -> (u64, u64) {
    let mut tallies = [0_u64; LANES];
    words.for_each(|word| lanes_of(word).for_each(|lane| tallies[lane] += 1));
    (tallies.iter().sum(), tallies.iter().map(|tally| tally * tally).sum())
}

/// All counts of delivered frames but the first round's.
fn count(sliced: &SlicedCode, batch: &Batch, lanes: u64) -> Counts {
    let among = |frames: u64| u64::from((frames & lanes).count_ones());
    let wrong = wrong_blocks(&sliced.code, batch);
    let mut counts = Counts {
        frames: among(lanes),
        frame_errors: among(any_block(&wrong)),
        second_rounds: among(any_block(&batch.retried)),
        retries: total(batch.retried, lanes),
        retry_successes: batch
            .retried
            .iter()
            .zip(wrong)
            .map(|(retried, wrong)| among(retried & !wrong))
            .sum(),
        ..Counts::default()
    };
    if counts.frame_errors > 0 {
        (counts.block_errors, counts.block_errors_squared) = moments(wrong.iter().map(|wrong| wrong & lanes));
        (counts.bit_errors, counts.bit_errors_squared) =
            moments(sliced.payload.iter().map(|&i| (batch.message[i] ^ batch.luggage[i]) & lanes));
        counts.undetected = among(batch.good(sliced) & any_block(&wrong));
    }
    counts
}
