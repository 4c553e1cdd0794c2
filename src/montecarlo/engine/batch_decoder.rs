//! The lane decoders on LLRs from outside.

use super::LANES;
use super::level::{Level, with_simd};
use super::pipeline::Pipeline;
use super::rounds::{Batch, any_block};
use super::sliced::{SlicedCode, column, first_lanes, lanes_of};
use crate::code::Code;
use crate::error::Result;
use crate::model::{DecoderSettings, Status};

/// One thread's decoder for users' LLRs, with the decisions of [`crate::Decoder`].
pub(crate) struct BatchDecoder {
    /// Its luggage is the frame's number, lowest bit first.
    pipeline: Pipeline,
}

impl BatchDecoder {
    pub fn new(code: &Code, settings: DecoderSettings) -> Result<Self> {
        Self::at_level(Level::chosen()?, code, settings)
    }

    pub(super) fn at_level(level: Level, code: &Code, settings: DecoderSettings) -> Result<Self> {
        Ok(Self { pipeline: Pipeline::new(level, code, settings, u32::BITS as usize)? })
    }

    /// Decodes whole frames of LLRs in transmission order, none of them NaN. Returns their payloads
    /// end to end, and their statuses.
    pub fn decode(&mut self, llrs: &[f32]) -> (Vec<bool>, Vec<Status>) {
        let pipeline = &mut self.pipeline;
        let code = &pipeline.sliced.code;
        let (blocks, frame_bits, payload_bits) = (code.blocks(), code.frame_bits(), code.payload_bits());
        let frames = llrs.len() / frame_bits;
        let mut payloads = vec![false; frames * payload_bits];
        let mut statuses = vec![Status::new(blocks, 0, false, false); frames];
        let mut deliver = |sliced: &SlicedCode, batch: &Batch, lanes: u64| {
            let (holds, retried) = (sliced.sharing_holds(&batch.message), any_block(&batch.retried));
            let passed = batch.failed.map(|failed| !failed);
            let payload: Vec<u64> = sliced.payload.iter().map(|&index| batch.message[index]).collect();
            for lane in lanes_of(lanes) {
                let frame = column(&batch.luggage, lane) as usize;
                let has = |word: u64| word >> lane & 1 == 1;
                let bits = &mut payloads[frame * payload_bits..];
                bits.iter_mut().zip(&payload).for_each(|(bit, &word)| *bit = has(word));
                let passed = column(&passed[..blocks], lane) as u8;
                statuses[frame] = Status::new(blocks, passed, has(retried), has(holds));
            }
        };
        for (number, llrs) in llrs[..frames * frame_bits].chunks(LANES * frame_bits).enumerate() {
            let level = pipeline.level;
            pipeline.receive(|code, rows| with_simd!(level, simd => rows.fill(simd, code, llrs)));
            let numbers: [u64; LANES] = std::array::from_fn(|lane| (number * LANES + lane) as u64);
            pipeline
                .batch
                .luggage
                .iter_mut()
                .enumerate()
                .for_each(|(bit, word)| *word = column(&numbers, bit));
            let lanes = first_lanes(llrs.len() / frame_bits);
            pipeline.first_round(lanes);
            pipeline.finish(lanes, &mut deliver);
        }
        pipeline.flush(&mut deliver);
        (payloads, statuses)
    }
}
