//! Which decoder to run, checked once.

use super::Strategy;
use crate::choice::choice;
use crate::code::FixedPoint;
use crate::error::{Result, ensure};

const MAX_LIST: usize = 32;
const MAX_ITERATIONS: usize = 1000;

choice! {
    /// The f function of a floating-point decoder.
    #[non_exhaustive]
    pub enum Kernel {
        /// The smaller magnitude, with the product of the signs
        MinSum = "min-sum",
        /// The exact box-plus
        Exact = "exact",
    }
}

/// The algorithm that decodes a block.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// Successive cancellation.
    Sc,
    /// CRC-aided list decoding.
    Scl {
        /// The number of paths kept.
        list: usize,
    },
    /// Belief propagation.
    Bp {
        /// The most iterations run.
        iterations: usize,
    },
    /// SC on the pruned tree, as the `fast` and `unrolled` cores run it.
    Pruned,
}

/// The number format that a decoder computes in.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Numbers {
    /// 32-bit floating point.
    Float(Kernel),
    /// The cores' fixed point, which is min-sum.
    Fixed(FixedPoint),
}

/// A decoder that exists: an algorithm, its numbers and a strategy.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DecoderSettings {
    pub(crate) algorithm: Algorithm,
    pub(crate) numbers: Numbers,
    pub(crate) strategy: Strategy,
}

impl DecoderSettings {
    /// Checks that the three go together.
    pub fn new(algorithm: Algorithm, numbers: Numbers, strategy: Strategy) -> Result<Self> {
        match algorithm {
            Algorithm::Scl { list } => {
                ensure!((1..=MAX_LIST).contains(&list), "--list {list} is not from 1 to {MAX_LIST}; try 8");
            }
            Algorithm::Bp { iterations } => {
                ensure!(
                    (1..=MAX_ITERATIONS).contains(&iterations),
                    "--iterations {iterations} is not from 1 to {MAX_ITERATIONS}; try 50"
                );
            }
            Algorithm::Pruned => {
                ensure!(
                    strategy == Strategy::Joint,
                    "the pruned decoder has no --strategy {strategy}; use joint"
                );
            }
            Algorithm::Sc => {}
        }
        if !matches!(algorithm, Algorithm::Sc | Algorithm::Pruned) {
            ensure!(
                strategy == Strategy::Retry,
                "--strategy {strategy} needs --decoder sc; SCL and BP use retry"
            );
            ensure!(
                matches!(numbers, Numbers::Float(_)),
                "--arithmetic fixed needs --decoder sc; SCL and BP use float"
            );
        }
        Ok(Self { algorithm, numbers, strategy })
    }
}
