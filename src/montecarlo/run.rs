//! Runs frames on many threads, with results that do not depend on how many.
//!
//! Frames are cut into chunks at fixed places. Threads finish chunks in any order, but they are
//! counted in order, and a point ends with the first chunk that brings enough errors.

use std::collections::BTreeMap;
use std::ops::Range;
use std::str::FromStr;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use super::Results;
use super::engine::{BATCH_FRAMES, Counts, Simulator};
use super::results::Part;
use crate::error::{Error, Result, invalid};

/// The longest chunk takes some tens of milliseconds, so that an interrupt is answered soon.
const CHUNK_WORK: u64 = 1 << 24;
/// A chunk is at most this fraction of the frames before it, which bounds the overshoot.
const GROWTH: u64 = 8;
/// The observer hears from a run at least this often.
const HEARTBEAT: Duration = Duration::from_millis(200);
const MAX_SHARDS: u64 = 100_000;

/// One of several equal shares of a run, parsed from text such as `0/4`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    index: u64,
    count: u64,
}

impl Shard {
    pub(crate) const WHOLE: Self = Self { index: 0, count: 1 };
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let parsed =
            text.split_once('/').and_then(|(index, count)| index.parse().ok().zip(count.parse().ok()));
        match parsed {
            Some((index, count)) if index < count && count <= MAX_SHARDS => Ok(Self { index, count }),
            _ => Err(invalid!(
                "{text:?} is not I/N with I from 0 to N-1 and N up to {MAX_SHARDS}; four shards are 0/4 to 3/4"
            )),
        }
    }
}

/// Which frames to run at each Eb/N0, and when to stop.
#[derive(Clone, Debug)]
pub(crate) struct Plan {
    pub seed: u64,
    pub frames: Range<u64>,
    /// Block errors that end a point; 0 runs every frame.
    pub min_errors: u64,
}

impl Plan {
    /// A shard takes its share of the frames and of the errors.
    pub fn new(seed: u64, max_frames: u64, min_errors: u64, Shard { index, count }: Shard) -> Self {
        let edge = |index: u64| (u128::from(max_frames) * u128::from(index) / u128::from(count)) as u64;
        Self { seed, frames: edge(index)..edge(index + 1), min_errors: min_errors.div_ceil(count) }
    }

    pub fn frame_count(&self) -> u64 {
        self.frames.end - self.frames.start
    }

    pub fn has_enough_errors(&self, counts: Counts) -> bool {
        self.min_errors > 0 && counts.block_errors >= self.min_errors
    }

    /// Where the chunk that holds `frame` ends. Every step is a power of two, so that a run which
    /// resumes anywhere meets the same ends.
    fn chunk_end(&self, frame: u64, longest: u64) -> u64 {
        let behind = frame.saturating_sub(self.frames.start.next_multiple_of(BATCH_FRAMES));
        let step = 1 << (behind / GROWTH).min(longest).max(BATCH_FRAMES).ilog2();
        (frame / step + 1) * step
    }
}

/// The threads of one experiment.
pub(crate) struct Runner {
    /// One for each thread. Each is made when its thread first finds work, since it may be large.
    simulators: Vec<Option<Simulator>>,
}

impl Runner {
    pub fn new(threads: usize) -> Self {
        Self { simulators: (0..threads).map(|_| None).collect() }
    }

    /// Adds to `results` what the plan still lacks at `ebn0`. `observe` is called often, and stops
    /// the run by returning false. Returns whether the point was finished.
    pub fn run(
        &mut self,
        results: &mut Results,
        ebn0: f64,
        plan: &Plan,
        mut observe: impl FnMut(&Results) -> Result<bool>,
    ) -> Result<bool> {
        loop {
            let point = results.points.iter().find(|point| point.ebn0 == ebn0);
            let gap = point.map_or(plan.frames.clone(), |point| point.first_gap(&plan.frames));
            if gap.is_empty() || plan.has_enough_errors(results.counts_at(ebn0)) {
                return Ok(true);
            }
            if !self.fill(results, ebn0, plan, gap, &mut observe)? {
                return Ok(false);
            }
        }
    }

    fn fill(
        &mut self,
        results: &mut Results,
        ebn0: f64,
        plan: &Plan,
        gap: Range<u64>,
        observe: &mut impl FnMut(&Results) -> Result<bool>,
    ) -> Result<bool> {
        let experiment = &results.experiment.clone();
        let (longest, unclaimed) = (CHUNK_WORK / experiment.work_per_frame(), AtomicU64::new(gap.start));
        let end_of = |start: u64| plan.chunk_end(start, longest).min(gap.end);
        let claim =
            || unclaimed.try_update(Relaxed, Relaxed, |start| (start < gap.end).then(|| end_of(start))).ok();
        let simulate = |slot: &mut Option<Simulator>, first_frame: u64| {
            let simulator = match slot {
                Some(simulator) => simulator,
                None => {
                    slot.insert(Simulator::new(&experiment.code, experiment.settings, experiment.channel)?)
                }
            };
            let counts = simulator.run(plan.seed, ebn0, first_frame..end_of(first_frame));
            Ok::<_, Error>(Part { seed: plan.seed, first_frame, counts })
        };
        thread::scope(|scope| {
            // Returning drops the receiver, which ends each thread after its chunk.
            let (sender, receiver) = mpsc::channel();
            for slot in &mut self.simulators {
                let sender = sender.clone();
                let work =
                    move || while claim().is_some_and(|start| sender.send(simulate(slot, start)).is_ok()) {};
                thread::Builder::new()
                    .spawn_scoped(scope, work)
                    .map_err(|error| invalid!("cannot start a thread: {error}; lower --threads"))?;
            }
            drop(sender);

            let (mut early, mut next) = (BTreeMap::new(), gap.start);
            loop {
                match receiver.recv_timeout(HEARTBEAT) {
                    Ok(part) => early.extend([part.map(|part| (part.first_frame, part))?]),
                    Err(RecvTimeoutError::Timeout) => {}
                    Err(RecvTimeoutError::Disconnected) => return Ok(true),
                }
                while let Some(part) = early.remove(&next) {
                    next = part.frames().end;
                    results.point_mut(ebn0).add(part);
                    if plan.has_enough_errors(results.counts_at(ebn0)) {
                        return Ok(true);
                    }
                }
                if !observe(results)? {
                    return Ok(false);
                }
            }
        })
    }
}
