//! The strategies on a batch of frames.

use super::decoders::build;
use super::lane_decoder::{LaneDecoder, Task};
use super::level::{Level, with_simd};
use super::llrs::Llrs;
use super::sliced::{SlicedCode, copy_lane};
use crate::code::build::MAX_BLOCKS;
use crate::code::{Code, Sharing};
use crate::model::{DecoderSettings, Numbers, Strategy};

/// A set of lanes for each block.
pub(super) type BlockLanes = [u64; MAX_BLOCKS];

pub(super) fn any_block(lanes: &BlockLanes) -> u64 {
    lanes.iter().fold(0, |any, lanes| any | lanes)
}

/// Up to 64 frames on their way through the decoder.
pub(super) struct Batch {
    pub llrs: Llrs,
    /// Bit-sliced words of the caller's that stay with their frame.
    pub luggage: Vec<u64>,
    pub message: Vec<u64>,
    /// The lanes that fail each block's CRC.
    pub failed: BlockLanes,
    pub retried: BlockLanes,
}

impl Batch {
    pub fn new(code: &Code, numbers: Numbers, luggage: usize) -> Self {
        Self {
            llrs: Llrs::new(code, numbers),
            luggage: vec![0; luggage],
            message: vec![0; code.message_bits()],
            failed: BlockLanes::default(),
            retried: BlockLanes::default(),
        }
    }

    /// The lanes that pass every CRC and obey the sharing rule.
    pub fn good(&self, sliced: &SlicedCode) -> u64 {
        !any_block(&self.failed) & sliced.sharing_holds(&self.message)
    }

    /// Notes that these lanes were decoded again as a whole.
    pub fn retry_all_blocks(&mut self, code: &Code, lanes: u64) {
        self.retried[..code.blocks()].iter_mut().for_each(|retried| *retried |= lanes);
    }

    fn check(&mut self, sliced: &SlicedCode) {
        for (failed, block) in self.failed.iter_mut().zip(self.message.chunks_exact(sliced.code.n())) {
            *failed = !sliced.passes_crc(block);
        }
    }

    pub fn copy_lane(&mut self, to: usize, source: &Self, from: usize) {
        self.llrs.copy_lane(to, &source.llrs, from);
        copy_lane(&source.luggage, from, &mut self.luggage, to);
        copy_lane(&source.message, from, &mut self.message, to);
        copy_lane(&source.failed, from, &mut self.failed, to);
    }
}

/// One algorithm under one strategy.
pub(super) struct Rounds {
    strategy: Strategy,
    decoder: Box<dyn LaneDecoder>,
    /// The joint decoder of `retry-joint`.
    last_resort: Option<Box<dyn LaneDecoder>>,
    known: Vec<u64>,
}

impl Rounds {
    pub fn new(level: Level, code: &Code, settings: DecoderSettings) -> Self {
        let decoder =
            |strategy| with_simd!(level, simd => build(simd, code, DecoderSettings { strategy, ..settings }));
        Self {
            strategy: settings.strategy,
            decoder: decoder(settings.strategy),
            last_resort: (settings.strategy == Strategy::RetryJoint).then(|| decoder(Strategy::Joint)),
            known: vec![0; code.n()],
        }
    }

    pub fn first(&mut self, sliced: &SlicedCode, batch: &mut Batch, lanes: u64) {
        let task = Task { llrs: &batch.llrs, lanes: &[lanes; MAX_BLOCKS], known: None };
        self.decoder.decode(sliced, task, &mut batch.message);
        batch.retried = BlockLanes::default();
        batch.check(sliced);
    }

    /// The lanes whose failed blocks are retried, and the lanes that are decoded jointly instead.
    pub fn called_for(&self, code: &Code, failed: &BlockLanes) -> (u64, u64) {
        let (mut some, mut several, mut all) = (0, 0, u64::MAX);
        for failed in &failed[..code.blocks()] {
            (some, several, all) = (some | failed, several | some & failed, all & failed);
        }
        let retry = some & !all & if code.sharing() == Sharing::Direct { u64::MAX } else { !several };
        match self.strategy {
            _ if !code.is_coupled() => (0, 0),
            Strategy::Retry => (retry, 0),
            Strategy::Joint => (0, 0),
            Strategy::RetryJoint => (retry, several & !retry),
        }
    }

    pub fn second(&mut self, sliced: &SlicedCode, batch: &mut Batch, lanes: u64) {
        let (retry, joint) = self.called_for(&sliced.code, &batch.failed);
        self.learn_mutual_bits(&sliced.code, batch);
        batch.retried = batch.failed.map(|failed| failed & retry & lanes);
        let task = Task { llrs: &batch.llrs, lanes: &batch.retried, known: Some(&self.known) };
        self.decoder.decode(sliced, task, &mut batch.message);
        if let Some(decoder) = &mut self.last_resort {
            let task = Task { llrs: &batch.llrs, lanes: &[joint & lanes], known: None };
            decoder.decode(sliced, task, &mut batch.message);
            batch.retry_all_blocks(&sliced.code, joint & lanes);
        }
        batch.check(sliced);
    }

    /// Takes the xor of the blocks that passed or, under `direct`, the first of them.
    fn learn_mutual_bits(&mut self, code: &Code, batch: &Batch) {
        let mut listening = u64::MAX;
        self.known.fill(0);
        for (block, failed) in batch.message.chunks_exact(code.n()).zip(batch.failed) {
            code.mutual_positions().iter().for_each(|&i| self.known[i] ^= block[i] & !failed & listening);
            if code.sharing() == Sharing::Direct {
                listening &= failed;
            }
        }
    }
}
