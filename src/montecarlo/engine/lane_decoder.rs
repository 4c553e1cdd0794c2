//! What every decoder that works on lanes does.

use super::llrs::Llrs;
use super::sliced::SlicedCode;

/// Blocks to decode.
#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub llrs: &'a Llrs,
    /// The lanes to decode, for each block. A joint decoder reads the first alone.
    pub lanes: &'a [u64],
    /// In a second round, a word for each position: the mutual bits, and 0 elsewhere.
    pub known: Option<&'a [u64]>,
}

pub(super) trait LaneDecoder: Send {
    /// Replaces the blocks and lanes of `message` that the task names.
    fn decode(&mut self, sliced: &SlicedCode, task: Task, message: &mut [u64]);
}
