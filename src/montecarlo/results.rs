//! Counts together with the frames that gave them, so that none is ever counted twice.

use std::cmp::Reverse;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::Experiment;
use super::engine::Counts;
use crate::code::Code;
use crate::error::{Result, ensure, invalid};

/// The most frames at one Eb/N0: a year's work for many cores, and exact in a JSON number.
pub(crate) const MAX_FRAMES: u64 = 1_000_000_000_000_000;
/// Numbers the rule that makes a frame from its seed and its place. It rises when that rule changes.
const STREAM: u32 = 1;
/// The same frames through metrics with guard bits. Release 0.2.0 decoded them otherwise, and must not be added.
const GUARDED_STREAM: u32 = 2;

/// The counts of consecutive frames of one seed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Part {
    pub seed: u64,
    pub first_frame: u64,
    pub counts: Counts,
}

impl Part {
    pub fn frames(&self) -> Range<u64> {
        self.first_frame..self.first_frame + self.counts.frames
    }

    /// Whether a run of this code could have given these counts.
    fn is_possible(&self, code: &Code) -> bool {
        let counts = self.counts;
        let (blocks, bits) = (code.blocks() as u128, code.payload_bits() as u128);
        let at_most = |count: u64, each: u128, of: u64| u128::from(count) <= each * u128::from(of);
        let limits = [
            (self.first_frame, 1, MAX_FRAMES),
            (counts.frames, 1, MAX_FRAMES),
            (1, 1, counts.frames),
            (counts.frame_errors, 1, counts.frames.min(counts.block_errors)),
            (counts.block_errors, blocks, counts.frame_errors),
            (counts.block_errors, 1, counts.block_errors_squared),
            (counts.block_errors_squared, blocks, counts.block_errors),
            (counts.bit_errors, bits, counts.frame_errors),
            (counts.bit_errors, 1, counts.bit_errors_squared),
            (counts.bit_errors_squared, bits, counts.bit_errors),
            (counts.first_round_errors, blocks, counts.frames),
            (counts.second_rounds, 1, counts.frames),
            (counts.retries, blocks, counts.second_rounds),
            (counts.retry_successes, 1, counts.retries),
            (counts.undetected, 1, counts.frame_errors),
        ];
        limits.into_iter().all(|(count, each, of)| at_most(count, each, of))
    }
}

/// All that was counted at one Eb/N0.
#[derive(Clone, Debug, PartialEq, Deserialize)]
pub(crate) struct Point {
    pub ebn0: f64,
    /// Disjoint, and sorted by seed and first frame.
    pub(super) parts: Vec<Part>,
}

impl Point {
    pub fn counts(&self) -> Counts {
        let mut total = Counts::default();
        self.parts.iter().for_each(|part| total += part.counts);
        total
    }

    /// Sorts the parts and drops each that lies within another. Returns the frames so dropped.
    pub(super) fn tidy(&mut self, code: &Code) -> Result<u64> {
        let ebn0 = self.ebn0;
        ensure!(
            self.parts.iter().all(|part| part.is_possible(code)),
            "its counts at {ebn0} dB contradict each other"
        );
        self.parts.sort_by_key(|part| (part.seed, part.first_frame, Reverse(part.counts.frames)));
        let (mut kept, mut dropped) = (Vec::<Part>::new(), 0_u64);
        for part in &self.parts {
            let (frames, seed) = (part.frames(), part.seed);
            match kept.last().filter(|last| last.seed == seed && frames.start < last.frames().end) {
                None => kept.push(*part),
                Some(last) => {
                    ensure!(
                        frames.end <= last.frames().end,
                        "at {ebn0} dB, frames {frames:?} of seed {seed} partly overlap frames {:?}",
                        last.frames()
                    );
                    ensure!(
                        frames != last.frames() || part == last,
                        "at {ebn0} dB, frames {frames:?} of seed {seed} have two different counts"
                    );
                    dropped = dropped.saturating_add(part.counts.frames);
                }
            }
        }
        // These two bound every other sum.
        let total =
            |of: fn(&Counts) -> u64| kept.iter().map(|part| u128::from(of(&part.counts))).sum::<u128>();
        ensure!(
            total(|counts| counts.frames) <= MAX_FRAMES.into()
                && total(|counts| counts.bit_errors_squared) < 1 << 63,
            "its counts at {ebn0} dB are too large to add; the limit is {MAX_FRAMES} frames"
        );
        self.parts = kept;
        Ok(dropped)
    }

    /// The first stretch of `frames` that has not been counted. Every part lies within `frames`.
    pub(super) fn first_gap(&self, frames: &Range<u64>) -> Range<u64> {
        let mut start = frames.start;
        for part in &self.parts {
            if part.first_frame > start {
                return start..part.first_frame;
            }
            start = part.frames().end;
        }
        start..frames.end
    }

    /// Adds frames that start a gap.
    pub(super) fn add(&mut self, new: Part) {
        let before = self.parts.partition_point(|part| part.first_frame < new.first_frame);
        match self.parts[..before].last_mut() {
            Some(part) => part.counts += new.counts,
            None => self.parts.insert(0, new),
        }
    }
}

/// The outcome of a simulation, finished or not.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Results {
    pub experiment: Experiment,
    /// False while a run that these counts come from has more to do.
    pub complete: bool,
    /// Each Eb/N0 once.
    pub points: Vec<Point>,
    pub(super) stream: u32,
}

impl Results {
    pub fn new(experiment: Experiment) -> Self {
        let stream = if experiment.settings.guard_bits() > 0 { GUARDED_STREAM } else { STREAM };
        Self { experiment, complete: false, points: Vec::new(), stream }
    }

    /// What has been counted at an Eb/N0, which may be nothing.
    pub fn counts_at(&self, ebn0: f64) -> Counts {
        self.points.iter().find(|point| point.ebn0 == ebn0).map(Point::counts).unwrap_or_default()
    }

    pub(super) fn point_mut(&mut self, ebn0: f64) -> &mut Point {
        let index = self.points.iter().position(|point| point.ebn0 == ebn0).unwrap_or_else(|| {
            self.points.push(Point { ebn0, parts: Vec::new() });
            self.points.len() - 1
        });
        &mut self.points[index]
    }

    /// Adds the frames of `other` that are not here yet. Returns how many both had.
    pub fn merge(&mut self, other: Self) -> Result<u64> {
        self.experiment.ensure_same(&other.experiment)?;
        ensure!(
            self.stream == other.stream || self.experiment.settings.guard_bits() == 0,
            "one of the two comes from a release of pcm-rtl in which so narrow a metric was faulty; simulate again"
        );
        ensure!(
            self.stream == other.stream,
            "it comes from a release of pcm-rtl with different random frames"
        );
        self.complete &= other.complete;
        let mut shared = 0_u64;
        for mut theirs in other.points {
            let ours = self.point_mut(theirs.ebn0);
            ours.parts.append(&mut theirs.parts);
            shared = shared.saturating_add(ours.tidy(&other.experiment.code)?);
        }
        Ok(shared)
    }

    /// Takes up earlier counts, if they are all of these frames of this seed.
    pub fn resume(&mut self, earlier: Self, seed: u64, frames: &Range<u64>) -> Result<()> {
        for part in earlier.points.iter().flat_map(|point| &point.parts) {
            ensure!(part.seed == seed, "it has --seed {}, not {seed}", part.seed);
            let held = part.frames();
            if held.start < frames.start || held.end > frames.end {
                return Err(invalid!(
                    "it holds frames {held:?}, but --max-frames and --shard ask for {frames:?}"
                ));
            }
        }
        self.merge(earlier).map(drop)
    }
}
