//! What a run counted, and how it failed.

use std::collections::BTreeSet;

use serde::ser::{Serialize, SerializeStruct, Serializer};

use super::coverage::Coverage;
use super::frame::Frame;
use super::situation::Situation;
use crate::hdl::Top;

/// The least, mean and greatest of some counts of cycles.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Spread {
    pub count: u64,
    pub sum: u64,
    pub sum_of_squares: u128,
    pub min: u64,
    pub max: u64,
}

impl Spread {
    pub(super) fn add(&mut self, value: usize) {
        let value = value as u64;
        self.merge(Self {
            count: 1,
            sum: value,
            sum_of_squares: u128::from(value).pow(2),
            min: value,
            max: value,
        });
    }

    fn merge(&mut self, other: Self) {
        if other.count > 0 {
            let min = if self.count > 0 { self.min.min(other.min) } else { other.min };
            *self = Self {
                count: self.count + other.count,
                sum: self.sum + other.sum,
                sum_of_squares: self.sum_of_squares + other.sum_of_squares,
                min,
                max: self.max.max(other.max),
            };
        }
    }

    pub fn mean(self) -> Option<f64> {
        (self.count > 0).then(|| self.sum as f64 / self.count as f64)
    }
}

impl Serialize for Spread {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        let Some(mean) = self.mean() else { return to.serialize_none() };
        let mut fields = to.serialize_struct("Spread", 3)?;
        fields.serialize_field("min", &self.min)?;
        fields.serialize_field("mean", &mean)?;
        fields.serialize_field("max", &self.max)?;
        fields.end()
    }
}

/// Counts of the frames that came out of a core as they should.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tally {
    pub frames: u64,
    /// Those of them that an adaptive core has skipped.
    pub skipped: u64,
    /// The blocks whose payload was known, and those of them that were decoded wrongly.
    pub known_blocks: u64,
    pub block_errors: u64,
    /// The frames in each of the paper's four cases.
    pub cases: [u64; 4],
    /// With `busy` high.
    pub cycles: Spread,
    /// The part of those that is beyond the first round, for the frames that called for a second.
    pub second_round: Spread,
    /// From the last beat in to the last beat out, for the frames that found the core empty.
    pub latency: Spread,
    /// From one frame's last beat out to the next one's.
    pub interval: Spread,
    pub situations: BTreeSet<Situation>,
    pub coverage: Coverage,
}

impl Tally {
    pub(super) fn count(&mut self, frame: &Frame) {
        self.frames += 1;
        self.skipped += u64::from(frame.is_skipped);
        self.known_blocks += frame.block_errors.map_or(0, |_| frame.blocks as u64);
        self.block_errors += frame.block_errors.unwrap_or(0) as u64;
        if let Some(Situation::Case(number)) = frame.situations.first() {
            self.cases[number - 1] += 1;
        }
        self.situations.extend(&frame.situations);
    }

    pub fn merge(&mut self, other: Self) {
        self.frames += other.frames;
        self.skipped += other.skipped;
        self.known_blocks += other.known_blocks;
        self.block_errors += other.block_errors;
        self.cases.iter_mut().zip(other.cases).for_each(|(sum, count)| *sum += count);
        self.cycles.merge(other.cycles);
        self.second_round.merge(other.second_round);
        self.latency.merge(other.latency);
        self.interval.merge(other.interval);
        self.situations.extend(other.situations);
        self.coverage.merge(other.coverage);
    }

    pub fn per(&self) -> Option<f64> {
        (self.known_blocks > 0).then(|| self.block_errors as f64 / self.known_blocks as f64)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum FaultKind {
    /// An output is not the golden model's.
    Mismatch,
    /// A count of cycles is not the cycle model's.
    Timing,
    /// A rule of AXI4-Stream, or of `busy` and `done`, is broken.
    Protocol,
    Hang,
    /// The RTL ended the simulation.
    Stopped,
    /// An earlier release generated the core wrongly, so it was not simulated.
    Outdated,
}

/// The first thing that a core did wrong.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub(crate) struct Fault {
    pub kind: FaultKind,
    pub module: Top,
    pub frame: u64,
    /// Clock cycles since power-up.
    pub cycle: u64,
    pub message: String,
}
