//! The tuned path: whole chains and decoders that work on many frames at once.
//!
//! Bits are sliced, a frame to each bit of a `u64`, and LLRs sit in SIMD lanes. Every decoder gives
//! the scalar model's decisions, ties included, at every SIMD level.
//!
//! A kernel gets its instruction set by being inlined into a `vectorize` closure. Hence the many
//! `inline(always)`, and plain loops where a closure might be left behind.

mod arithmetic;
mod batch_decoder;
mod bp;
mod candidates;
mod counts;
mod decoders;
mod lane_decoder;
mod level;
mod list_core;
mod list_tree;
mod llrs;
mod noise;
mod paths;
mod pipeline;
mod recovery;
mod replay;
mod rounds;
mod sc;
mod scl;
mod sender;
mod simulator;
mod sliced;
mod steps;
#[cfg(test)]
mod tests;

pub(crate) use batch_decoder::BatchDecoder;
pub(crate) use counts::Counts;
pub(crate) use replay::{Recording, Replayer};
pub(crate) use simulator::Simulator;

const LANES: usize = u64::BITS as usize;

/// Frames are made in batches of this many. A range that starts and ends at multiples wastes none.
pub(crate) const BATCH_FRAMES: u64 = LANES as u64;
