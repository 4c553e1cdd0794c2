//! The tuned path: whole chains and decoders that work on many frames at once.

mod counts;

use std::ops::Range;

pub(crate) use counts::Counts;

use crate::code::Code;
use crate::error::Result;
use crate::model::channel::{Awgn, random_payload, rng_at};
use crate::model::{Decoder, DecoderSettings, Round, Status};

/// Frames are made in batches of this many. A range that starts and ends at multiples wastes none.
pub(crate) const BATCH_FRAMES: u64 = 64;

/// One thread's chain from random payloads to counts.
pub(crate) struct Simulator {
    code: Code,
    decoder: Decoder,
}

impl Simulator {
    pub fn new(code: &Code, settings: DecoderSettings) -> Result<Self> {
        Ok(Self { code: code.clone(), decoder: Decoder::new(code, settings)? })
    }

    /// Simulates these frames. Each depends on the seed, on `ebn0` and on its number alone.
    pub fn run(&mut self, seed: u64, ebn0: f64, frames: Range<u64>) -> Counts {
        let (code, channel) = (&self.code, Awgn::new(&self.code, ebn0));
        let mut counts = Counts::default();
        for frame in frames {
            let rng = &mut rng_at(seed, &[ebn0.to_bits(), frame]);
            let sent = code.message(&random_payload(code, rng));
            let llrs: Vec<f32> = code.codeword(&sent).iter().map(|&bit| channel.transmit(bit, rng)).collect();
            let outcome = self.decoder.outcome(&llrs);
            let differs = |round: &Round, index: usize| round.message[index] != sent[index];
            let wrong_blocks = |round: &Round| {
                let is_wrong = |block: &usize| {
                    code.data_positions().iter().any(|i| differs(round, block * code.n() + i))
                };
                (0..code.blocks()).filter(is_wrong).fold(0_u8, |mask, block| mask | 1 << block)
            };
            let wrong = wrong_blocks(outcome.last());
            let blocks = u64::from(wrong.count_ones());
            let places = code.payload_places();
            let bits =
                places.filter(|(block, i)| differs(outcome.last(), block * code.n() + i)).count() as u64;
            counts += Counts {
                frames: 1,
                frame_errors: u64::from(wrong != 0),
                block_errors: blocks,
                block_errors_squared: blocks * blocks,
                bit_errors: bits,
                bit_errors_squared: bits * bits,
                first_round_errors: wrong_blocks(&outcome.first).count_ones().into(),
                second_rounds: outcome.second.is_some().into(),
                retries: outcome.retried.count_ones().into(),
                retry_successes: (outcome.retried & !wrong).count_ones().into(),
                undetected: u64::from(wrong != 0 && outcome.status(code).is_good()),
            };
        }
        counts
    }
}

/// One thread's decoder for users' LLRs, with the decisions of [`Decoder`].
pub(crate) struct BatchDecoder {
    code: Code,
    decoder: Decoder,
}

impl BatchDecoder {
    pub fn new(code: &Code, settings: DecoderSettings) -> Result<Self> {
        Ok(Self { code: code.clone(), decoder: Decoder::new(code, settings)? })
    }

    /// Decodes whole frames of LLRs in transmission order, none of them NaN. Returns their payloads
    /// end to end, and their statuses.
    pub fn decode(&mut self, llrs: &[f32]) -> (Vec<bool>, Vec<Status>) {
        let (mut payloads, mut statuses) = (Vec::new(), Vec::new());
        for frame in llrs.chunks_exact(self.code.frame_bits()) {
            let mut decoded = self.decoder.delivered(&self.decoder.outcome(frame));
            payloads.append(&mut decoded.payload);
            statuses.push(decoded.status);
        }
        (payloads, statuses)
    }
}
