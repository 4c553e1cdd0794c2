//! What a run of frames adds up to.

use std::ops::AddAssign;

use serde::{Deserialize, Serialize};

/// Sums over frames, so that the counts of any two disjoint runs add. A block is wrong if any of
/// its data bits is.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Counts {
    pub frames: u64,
    /// Frames with a wrong block.
    pub frame_errors: u64,
    /// Wrong blocks, as delivered.
    pub block_errors: u64,
    /// The sum of the square of each frame's wrong blocks.
    pub block_errors_squared: u64,
    /// Wrong payload bits.
    pub bit_errors: u64,
    /// The sum of the square of each frame's wrong payload bits.
    pub bit_errors_squared: u64,
    /// Blocks that were wrong after the first round.
    pub first_round_errors: u64,
    /// Frames for which the strategy called for a second round.
    pub second_rounds: u64,
    /// Blocks that were decoded again.
    pub retries: u64,
    /// Blocks that were decoded again and were right afterwards.
    pub retry_successes: u64,
    /// Frames marked good that have a wrong block.
    pub undetected: u64,
}

impl AddAssign for Counts {
    fn add_assign(&mut self, other: Self) {
        self.frames += other.frames;
        self.frame_errors += other.frame_errors;
        self.block_errors += other.block_errors;
        self.block_errors_squared += other.block_errors_squared;
        self.bit_errors += other.bit_errors;
        self.bit_errors_squared += other.bit_errors_squared;
        self.first_round_errors += other.first_round_errors;
        self.second_rounds += other.second_rounds;
        self.retries += other.retries;
        self.retry_successes += other.retry_successes;
        self.undetected += other.undetected;
    }
}
