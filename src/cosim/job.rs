//! A run is cut into jobs. Each starts from power-up and depends on the seed and its own place
//! alone, so neither the number of threads nor a replay changes what it does.

use std::ops::Range;

use super::pacing::Pacing;
use super::pattern::Pattern;
use crate::hdl::{Fitted, Top};

/// Long enough that power-up costs little, and short enough for a waveform to stay small.
const CYCLES_PER_JOB: usize = 16_384;
/// Between frames of the 5G core that have random codes, whatever the code that its figures are quoted for.
const USUAL_NR_INTERVAL: usize = 950;

#[derive(Clone, Debug)]
pub(crate) struct Job {
    pub top: Top,
    pub work: Work,
    pub pacing: Pacing,
    /// The Eb/N0 point or the scenario that the job is part of, as a number for its seeds.
    pub series: u64,
    /// Numbered within the series.
    pub frames: Range<u64>,
}

#[derive(Clone, Debug)]
pub(crate) enum Work {
    /// Without an Eb/N0, each noisy frame has its own.
    Made { pattern: Pattern, ebn0: Option<f64> },
    /// The bytes of a user's frames.
    Captured(Vec<i8>),
    /// For each of `frames`, a reset at one of this many times in a frame's life.
    Resets { times: u64 },
    /// Noisy frames with illegal words among them. A reset cuts into the first attempt to send them.
    Traffic,
}

/// Roughly the cycles that a frame adds to a run.
pub(super) fn usual_interval(core: &Fitted) -> usize {
    if core.links().is_empty() { core.timing().interval } else { USUAL_NR_INTERVAL }
}

/// Bounded too by the memory that a job's frames take.
pub(crate) fn frames_per_job(core: &Fitted) -> u64 {
    (CYCLES_PER_JOB / usual_interval(core)).min((1 << 20) / core.code.frame_bits()).max(16) as u64
}

impl Job {
    /// The frames of one Eb/N0 point, to be [split](Self::split).
    pub fn point(pattern: Pattern, ebn0: f64, frames: Range<u64>, pacing: Pacing) -> Self {
        Self {
            top: Top::Decoder,
            work: Work::Made { pattern, ebn0: Some(ebn0) },
            pacing,
            series: ebn0.to_bits(),
            frames,
        }
    }

    pub fn split(self, size: u64) -> impl Iterator<Item = Self> {
        let Range { start, end } = self.frames;
        (start..end)
            .step_by(size as usize)
            .map(move |first| Self { frames: first..end.min(first.saturating_add(size)), ..self.clone() })
    }

    pub fn length(&self) -> u64 {
        self.frames.end - self.frames.start
    }
}
