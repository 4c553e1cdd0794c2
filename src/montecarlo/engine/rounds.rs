//! The strategies on batches of frames. Second rounds are rare, so their frames wait for each other.

use super::LANES;
use super::decoders::build;
use super::lane_decoder::{LaneDecoder, Task};
use super::level::{Level, with_simd};
use super::llrs::Llrs;
use super::sliced::{SlicedCode, copy_lane, first_lanes, lanes_of};
use crate::code::options::MAX_BLOCKS;
use crate::code::{Code, Sharing};
use crate::error::Result;
use crate::model::{Decoder, DecoderSettings, Numbers, Strategy};

/// With this many second rounds in a batch, moving them costs more than the idle lanes do.
const ENOUGH_TO_STAY: u32 = 16;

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
    fn new(code: &Code, numbers: Numbers, luggage: usize) -> Self {
        Self {
            llrs: Llrs::new(code, numbers),
            luggage: vec![0; luggage],
            message: vec![0; code.frame_bits()],
            failed: BlockLanes::default(),
            retried: BlockLanes::default(),
        }
    }

    fn copy_lane(&mut self, to: usize, source: &Self, from: usize) {
        self.llrs.copy_lane(to, &source.llrs, from);
        copy_lane(&source.luggage, from, &mut self.luggage, to);
        copy_lane(&source.message, from, &mut self.message, to);
        copy_lane(&source.failed, from, &mut self.failed, to);
    }
}

/// Takes these lanes of a batch, whose decoding is over.
pub(super) type Deliver<'a> = &'a mut dyn FnMut(&SlicedCode, &Batch, u64);

/// Decodes batch after batch. Frames are delivered out of order.
pub(super) struct Pipeline {
    pub level: Level,
    pub rounds: Rounds,
    /// The caller fills this one.
    pub batch: Batch,
    waiting: Batch,
    waiting_count: usize,
}

impl Pipeline {
    /// Each frame will have `luggage` bits of the caller's with it.
    pub fn new(level: Level, code: &Code, settings: DecoderSettings, luggage: usize) -> Result<Self> {
        Decoder::new(code, settings)?;
        let decoder =
            |strategy| with_simd!(level, simd => build(simd, code, DecoderSettings { strategy, ..settings }));
        let rounds = Rounds {
            sliced: SlicedCode::new(code),
            strategy: settings.strategy,
            decoder: decoder(settings.strategy),
            last_resort: (settings.strategy == Strategy::RetryJoint).then(|| decoder(Strategy::Joint)),
            known: vec![0; code.n()],
        };
        let batch = || Batch::new(code, settings.numbers, luggage);
        Ok(Self { level, rounds, batch: batch(), waiting: batch(), waiting_count: 0 })
    }

    pub fn first_round(&mut self, lanes: u64) {
        let (rounds, batch) = (&mut self.rounds, &mut self.batch);
        let task = Task { llrs: &batch.llrs, lanes: &[lanes; MAX_BLOCKS], known: None };
        rounds.decoder.decode(&rounds.sliced, task, &mut batch.message);
        batch.retried = BlockLanes::default();
        rounds.check(batch);
    }

    /// After their first round, delivers these lanes or keeps them for a second.
    pub fn finish(&mut self, lanes: u64, deliver: Deliver) {
        let (retry, joint) = self.rounds.called_for(&self.batch.failed);
        let mut again = (retry | joint) & lanes;
        if again.count_ones() >= ENOUGH_TO_STAY {
            self.rounds.second(&mut self.batch, std::mem::take(&mut again));
        }
        deliver(&self.rounds.sliced, &self.batch, lanes & !again);
        for lane in lanes_of(again) {
            self.waiting.copy_lane(self.waiting_count, &self.batch, lane);
            self.waiting_count += 1;
            if self.waiting_count == LANES {
                self.flush(deliver);
            }
        }
    }

    /// Decodes and delivers the frames that are waiting.
    pub fn flush(&mut self, deliver: Deliver) {
        let lanes = first_lanes(std::mem::take(&mut self.waiting_count));
        if lanes != 0 {
            self.rounds.second(&mut self.waiting, lanes);
            deliver(&self.rounds.sliced, &self.waiting, lanes);
        }
    }
}

pub(super) struct Rounds {
    pub sliced: SlicedCode,
    strategy: Strategy,
    decoder: Box<dyn LaneDecoder>,
    /// The joint decoder of `retry-joint`.
    last_resort: Option<Box<dyn LaneDecoder>>,
    known: Vec<u64>,
}

impl Rounds {
    fn check(&self, batch: &mut Batch) {
        for (failed, block) in batch.failed.iter_mut().zip(batch.message.chunks_exact(self.known.len())) {
            *failed = !self.sliced.passes_crc(block);
        }
    }

    /// The lanes whose failed blocks are retried, and the lanes that are decoded jointly instead.
    fn called_for(&self, failed: &BlockLanes) -> (u64, u64) {
        let code = &self.sliced.code;
        let (mut some, mut several, mut all) = (0, 0, u64::MAX);
        for failed in &failed[..code.blocks()] {
            (some, several, all) = (some | failed, several | some & failed, all & failed);
        }
        let retry = some & !all & if code.sharing() == Sharing::Direct { u64::MAX } else { !several };
        match self.strategy {
            Strategy::Retry => (retry, 0),
            Strategy::Joint => (0, 0),
            Strategy::RetryJoint => (retry, several & !retry),
        }
    }

    fn second(&mut self, batch: &mut Batch, lanes: u64) {
        let (retry, joint) = self.called_for(&batch.failed);
        self.learn_mutual_bits(batch);
        batch.retried = batch.failed.map(|failed| failed & retry & lanes);
        let task = Task { llrs: &batch.llrs, lanes: &batch.retried, known: Some(&self.known) };
        self.decoder.decode(&self.sliced, task, &mut batch.message);
        if let Some(decoder) = &mut self.last_resort {
            let task = Task { llrs: &batch.llrs, lanes: &[joint & lanes], known: None };
            decoder.decode(&self.sliced, task, &mut batch.message);
            batch.retried[..self.sliced.code.blocks()]
                .iter_mut()
                .for_each(|retried| *retried |= joint & lanes);
        }
        self.check(batch);
    }

    /// Takes the xor of the blocks that passed or, under `direct`, the first of them.
    fn learn_mutual_bits(&mut self, batch: &Batch) {
        let code = &self.sliced.code;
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
