//! Batches on their way through the rounds. Second rounds are rare, so their frames wait for each other.

use super::LANES;
use super::level::Level;
use super::rounds::{Batch, BlockLanes, Rounds};
use super::sliced::{SlicedCode, first_lanes, lanes_of};
use crate::code::Code;
use crate::error::Result;
use crate::model::{Decoder, DecoderSettings};

/// With this many second rounds in a batch, moving them costs more than the idle lanes do.
const ENOUGH_TO_STAY: u32 = 16;

/// Takes these lanes of a batch, whose decoding is over.
pub(super) type Deliver<'a> = &'a mut dyn FnMut(&SlicedCode, &Batch, u64);

/// Decodes batch after batch. Frames are delivered out of order.
pub(super) struct Pipeline {
    pub level: Level,
    pub sliced: SlicedCode,
    rounds: Rounds,
    /// An adaptive decoder's list, for the frames that `rounds` does not make good.
    fallback: Option<Rounds>,
    /// The caller fills this one.
    pub batch: Batch,
    waiting: Batch,
    waiting_count: usize,
}

impl Pipeline {
    /// Each frame will have `luggage` bits of the caller's with it.
    pub fn new(level: Level, code: &Code, settings: DecoderSettings, luggage: usize) -> Result<Self> {
        Decoder::new(code, settings)?;
        let first = if settings.adaptive { settings.first_attempt() } else { settings };
        let batch = || Batch::new(code, settings.numbers, luggage);
        Ok(Self {
            level,
            sliced: SlicedCode::new(code),
            rounds: Rounds::new(level, code, first),
            fallback: settings.adaptive.then(|| Rounds::new(level, code, settings)),
            batch: batch(),
            waiting: batch(),
            waiting_count: 0,
        })
    }

    pub fn first_round(&mut self, lanes: u64) {
        self.batch.retried = BlockLanes::default();
        self.rounds.first(&self.sliced, &mut self.batch, lanes);
    }

    /// After their first round, delivers these lanes or keeps them for a second.
    pub fn finish(&mut self, lanes: u64, deliver: Deliver) {
        let (retry, joint) = self.rounds.called_for(&self.sliced.code, &self.batch.failed);
        let not_good = if self.fallback.is_some() { !self.batch.good(&self.sliced) } else { 0 };
        let mut again = (retry | joint | not_good) & lanes;
        if again.count_ones() >= ENOUGH_TO_STAY {
            let lanes = std::mem::take(&mut again);
            later_rounds(&mut self.rounds, &mut self.fallback, &self.sliced, &mut self.batch, lanes);
        }
        deliver(&self.sliced, &self.batch, lanes & !again);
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
            self.waiting.retried = BlockLanes::default();
            later_rounds(&mut self.rounds, &mut self.fallback, &self.sliced, &mut self.waiting, lanes);
            deliver(&self.sliced, &self.waiting, lanes);
        }
    }
}

/// All that follows the first round of these lanes.
fn later_rounds(
    rounds: &mut Rounds,
    fallback: &mut Option<Rounds>,
    sliced: &SlicedCode,
    batch: &mut Batch,
    lanes: u64,
) {
    rounds.second(sliced, batch, lanes);
    if let Some(list) = fallback {
        let lanes = lanes & !batch.good(sliced);
        list.first(sliced, batch, lanes);
        list.second(sliced, batch, lanes);
        batch.retry_all_blocks(&sliced.code, lanes);
    }
}
