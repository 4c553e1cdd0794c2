//! Batches on their way through the rounds. Second rounds are rare, and so are the frames that need
//! an adaptive decoder's list, so those frames wait until they fill a batch.

use super::LANES;
use super::level::{Level, with_simd};
use super::llrs::Llrs;
use super::recovery::Recovery;
use super::rounds::{Batch, Rounds};
use super::sliced::{SlicedCode, first_lanes, lanes_of};
use crate::code::Code;
use crate::error::Result;
use crate::model::{Decoder, DecoderSettings};

/// With this many second rounds in a batch, moving them costs more than the idle lanes do.
const ENOUGH_TO_STAY: u32 = 16;

/// Takes these lanes of a batch, whose decoding is over.
pub(super) type Deliver<'a> = &'a mut dyn FnMut(&SlicedCode, &Batch, u64);

/// Takes these lanes of a batch, with which one stage has finished.
type HandOn<'a> = &'a mut dyn FnMut(&mut Batch, u64);

/// Decodes batch after batch. Frames are delivered out of order.
pub(super) struct Pipeline {
    pub level: Level,
    pub sliced: SlicedCode,
    /// The caller fills this one.
    pub batch: Batch,
    recovery: Option<Recovery>,
    stage: Stage,
    fallback: Option<Fallback>,
}

impl Pipeline {
    /// Each frame will have `luggage` bits of the caller's with it.
    pub fn new(level: Level, code: &Code, settings: DecoderSettings, luggage: usize) -> Result<Self> {
        Decoder::new(code, settings)?;
        let batch = || Batch::new(code, settings.numbers, luggage);
        let queue = || Queue { batch: batch(), count: 0 };
        let stage = |settings| Stage { rounds: Rounds::new(level, code, settings), waiting: queue() };
        Ok(Self {
            level,
            sliced: SlicedCode::new(code),
            batch: batch(),
            recovery: with_simd!(level, simd => Recovery::new(simd, code, settings.numbers)),
            stage: stage(if settings.adaptive { settings.first_attempt() } else { settings }),
            fallback: settings.adaptive.then(|| Fallback { arrivals: queue(), stage: stage(settings) }),
        })
    }

    /// Has `fill` write the batch's channel LLRs, and undoes any rate matching.
    pub fn receive(&mut self, fill: impl FnOnce(&Code, &mut Llrs)) {
        let (code, llrs) = (&self.sliced.code, &mut self.batch.llrs);
        fill(code, self.recovery.as_mut().map_or(&mut *llrs, |recovery| &mut recovery.received));
        if let Some(recovery) = &self.recovery {
            with_simd!(self.level, simd => recovery.recover(simd, llrs));
        }
    }

    pub fn first_round(&mut self, lanes: u64) {
        self.stage.rounds.first(&self.sliced, &mut self.batch, lanes);
    }

    /// After their first round, delivers these lanes or keeps them for more.
    pub fn finish(&mut self, lanes: u64, deliver: Deliver) {
        let Self { sliced, batch, stage, fallback, .. } = self;
        stage.finish(sliced, batch, lanes, &mut |batch, lanes| sift(fallback, sliced, batch, lanes, deliver));
    }

    /// Decodes and delivers the frames that are waiting.
    pub fn flush(&mut self, deliver: Deliver) {
        let Self { sliced, stage, fallback, .. } = self;
        stage.flush(sliced, &mut |batch, lanes| sift(fallback, sliced, batch, lanes, deliver));
        if let Some(fallback) = fallback {
            fallback.run(sliced, deliver);
            fallback.stage.flush(sliced, &mut |batch, lanes| deliver_redone(sliced, batch, lanes, deliver));
        }
    }
}

/// Delivers these lanes, except for those that a fallback is to decode again.
fn sift(fallback: &mut Option<Fallback>, sliced: &SlicedCode, batch: &Batch, lanes: u64, deliver: Deliver) {
    let Some(fallback) = fallback else { return deliver(sliced, batch, lanes) };
    let good = batch.good(sliced);
    deliver(sliced, batch, lanes & good);
    for lane in lanes_of(lanes & !good) {
        if fallback.arrivals.push(batch, lane) {
            fallback.run(sliced, deliver);
        }
    }
}

fn deliver_redone(sliced: &SlicedCode, batch: &mut Batch, lanes: u64, deliver: Deliver) {
    batch.retry_all_blocks(&sliced.code, lanes);
    deliver(sliced, batch, lanes);
}

/// Frames that are gathered from several batches.
struct Queue {
    batch: Batch,
    count: usize,
}

impl Queue {
    /// Returns whether the queue is now full.
    fn push(&mut self, source: &Batch, lane: usize) -> bool {
        self.batch.copy_lane(self.count, source, lane);
        self.count += 1;
        self.count == LANES
    }

    /// Empties the queue, and returns the lanes that hold frames.
    fn take(&mut self) -> u64 {
        first_lanes(std::mem::take(&mut self.count))
    }
}

/// A decoder, and the frames that wait for its second round.
struct Stage {
    rounds: Rounds,
    waiting: Queue,
}

impl Stage {
    fn finish(&mut self, sliced: &SlicedCode, batch: &mut Batch, lanes: u64, hand_on: HandOn) {
        let (retry, joint) = self.rounds.called_for(&sliced.code, &batch.failed);
        let mut again = (retry | joint) & lanes;
        if again.count_ones() >= ENOUGH_TO_STAY {
            self.rounds.second(sliced, batch, std::mem::take(&mut again));
        }
        hand_on(batch, lanes & !again);
        for lane in lanes_of(again) {
            if self.waiting.push(batch, lane) {
                self.flush(sliced, hand_on);
            }
        }
    }

    fn flush(&mut self, sliced: &SlicedCode, hand_on: HandOn) {
        let lanes = self.waiting.take();
        if lanes != 0 {
            self.rounds.second(sliced, &mut self.waiting.batch, lanes);
            hand_on(&mut self.waiting.batch, lanes);
        }
    }
}

/// An adaptive decoder's list, and the frames that SC has not made good.
struct Fallback {
    arrivals: Queue,
    stage: Stage,
}

impl Fallback {
    fn run(&mut self, sliced: &SlicedCode, deliver: Deliver) {
        let (lanes, batch) = (self.arrivals.take(), &mut self.arrivals.batch);
        self.stage.rounds.first(sliced, batch, lanes);
        self.stage
            .finish(sliced, batch, lanes, &mut |batch, lanes| deliver_redone(sliced, batch, lanes, deliver));
    }
}
