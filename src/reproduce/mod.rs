//! The paper's results, measured again and set beside what it claims.

mod claims;
mod curves;
mod figures;
mod latency;
mod page;
mod verdict;

pub(crate) use claims::{Claim, claims};
pub(crate) use curves::{Curve, Curves, Scheme};
pub(crate) use latency::Latencies;
pub(crate) use page::files;

/// How long a run is.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Effort {
    /// Block errors that end a point.
    pub errors: u64,
    /// What ends a point that lacks them, in the unit of `Experiment::work_per_frame`.
    work: u64,
    /// Frames through each core at each Eb/N0.
    pub core_frames: u64,
    /// The user's limit on the frames of any point.
    pub max_frames: Option<u64>,
    pub seed: u64,
}

impl Effort {
    pub fn new(full: bool, max_frames: Option<u64>, seed: u64) -> Self {
        let (errors, work, core_frames) = if full { (400, 1 << 36, 10_000) } else { (150, 1 << 34, 4000) };
        let core_frames = max_frames.unwrap_or(u64::MAX).min(core_frames);
        Self { errors, work, core_frames, max_frames, seed }
    }
}
