//! Which decoder to run, checked once.

use super::Strategy;
use crate::choice::choice;
use crate::code::{Code, FixedPoint, Sharing};
use crate::error::{Result, ensure};

const MAX_LIST: usize = 32;
const MAX_ITERATIONS: usize = 1000;
const MAX_METRIC_BITS: u32 = 16;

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
    /// The `list` core's decoding: a list on a pruned tree, in fixed point, with the joint strategy.
    /// With [`Strategy::Retry`] it is another name for [`Self::NrCore`].
    ListCore {
        /// The number of paths kept: 2, 4 or 8.
        list: usize,
    },
    /// The `nr` core's decoding: the same list, on a tree that is cut as the code of each frame is read.
    NrCore {
        /// The number of paths kept: 2, 4 or 8.
        list: usize,
    },
}

/// How a core searches a code with its list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct CoreSearch {
    pub list: usize,
    /// The core cuts the tree into leaves while it runs, and so sees only a few positions at a time.
    pub cuts_as_it_runs: bool,
}

impl Algorithm {
    /// `None` unless this is the list of a core.
    pub(crate) fn core_search(self) -> Option<CoreSearch> {
        match self {
            Self::ListCore { list } => Some(CoreSearch { list, cuts_as_it_runs: false }),
            Self::NrCore { list } => Some(CoreSearch { list, cuts_as_it_runs: true }),
            _ => None,
        }
    }

    /// The paths that it keeps, if it is a list decoder.
    pub(crate) fn list(self) -> Option<usize> {
        match self {
            Self::Scl { list } | Self::ListCore { list } | Self::NrCore { list } => Some(list),
            Self::Sc | Self::Bp { .. } | Self::Pruned => None,
        }
    }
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

impl Numbers {
    /// The word lengths, unless this is floating point.
    pub(crate) fn format(self) -> Option<FixedPoint> {
        match self {
            Self::Fixed(format) => Some(format),
            Self::Float(_) => None,
        }
    }
}

/// The largest metrics of a list in fixed point.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MetricLimits {
    /// In a list core, while costs are added.
    pub sum: u16,
    /// Once the best has been taken from all.
    pub kept: u16,
}

/// A decoder that exists: an algorithm, its numbers and a strategy.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DecoderSettings {
    pub(crate) algorithm: Algorithm,
    pub(crate) numbers: Numbers,
    pub(crate) strategy: Strategy,
    /// Present for a list in fixed point, and for no other decoder.
    pub(crate) metric_bits: Option<u32>,
    pub(crate) adaptive: bool,
}

impl DecoderSettings {
    /// Checks that the three go together.
    pub fn new(algorithm: Algorithm, numbers: Numbers, strategy: Strategy) -> Result<Self> {
        let algorithm = match (algorithm, strategy) {
            (Algorithm::ListCore { list }, Strategy::Retry) => Algorithm::NrCore { list },
            _ => algorithm,
        };
        match algorithm {
            Algorithm::Scl { list } => {
                ensure!((1..=MAX_LIST).contains(&list), "--list {list} is not from 1 to {MAX_LIST}; try 8");
            }
            Algorithm::Bp { iterations } => {
                ensure!(
                    (1..=MAX_ITERATIONS).contains(&iterations),
                    "--iterations {iterations} is not from 1 to {MAX_ITERATIONS}; try 50"
                );
                ensure!(
                    strategy == Strategy::Retry,
                    "--strategy {strategy} needs --decoder sc or scl; BP uses retry"
                );
                ensure!(
                    matches!(numbers, Numbers::Float(_)),
                    "--arithmetic fixed needs --decoder sc or scl; BP uses float"
                );
            }
            Algorithm::Pruned => {
                ensure!(
                    strategy == Strategy::Joint,
                    "the pruned decoder has no --strategy {strategy}; use joint"
                );
            }
            Algorithm::ListCore { list } | Algorithm::NrCore { list } => {
                ensure!(
                    matches!(list, 2 | 4 | 8),
                    "--list {list} is not 2, 4 or 8, the sizes that --arch list has; use --list 4, or simulate \
                     a list of up to {MAX_LIST} with --decoder scl"
                );
                ensure!(
                    strategy != Strategy::RetryJoint && matches!(numbers, Numbers::Fixed(_)),
                    "the list core decodes jointly and in fixed point; use those, or --decoder scl"
                );
            }
            Algorithm::Sc => {}
        }
        let metric_bits = algorithm.list().and(numbers.format()).map(default_metric_bits);
        Ok(Self { algorithm, numbers, strategy, metric_bits, adaptive: false })
    }

    /// Sets the width of the path metrics of a list in fixed point. By default they have one bit
    /// more than the internal LLRs.
    pub fn with_metric_bits(self, bits: u32) -> Result<Self> {
        ensure!(
            self.metric_bits.is_some(),
            "--metric-bits is for a list in fixed point; use --decoder scl --arithmetic fixed, or --arch list"
        );
        if let Numbers::Fixed(format) = self.numbers {
            let (internal, default) = (format.internal_bits(), default_metric_bits(format));
            let fewest = internal - 1;
            ensure!(
                (fewest..=MAX_METRIC_BITS).contains(&bits),
                "--metric-bits {bits} is not from {fewest} to {MAX_METRIC_BITS}: a metric must hold the \
                 magnitude of an LLR of {internal} bits (--internal-bits); try {default}"
            );
        }
        Ok(Self { metric_bits: Some(bits), ..self })
    }

    /// Makes a list decoder run SC first, and the list only on the frames that SC does not make good.
    pub fn adaptive(self) -> Result<Self> {
        ensure!(
            matches!(self.algorithm, Algorithm::Scl { .. } | Algorithm::ListCore { .. }),
            "--adaptive is for --decoder scl or --arch list; add one of those, or leave --adaptive out"
        );
        Ok(Self { adaptive: true, ..self })
    }

    /// The SC decoder that an adaptive list decoder tries first.
    pub(crate) fn first_attempt(self) -> Self {
        let algorithm =
            if self.algorithm.core_search().is_some() { Algorithm::Pruned } else { Algorithm::Sc };
        Self { algorithm, metric_bits: None, adaptive: false, ..self }
    }

    /// The bits that a list core's metrics have beyond `metric_bits` until the best is taken from all.
    ///
    /// Between two sorts even the best path pays for many wrong signs. In a metric that is narrower than
    /// an LLR it would often saturate, and then tie with every other.
    pub(crate) fn guard_bits(self) -> u32 {
        match (self.algorithm.core_search(), self.numbers, self.metric_bits) {
            (Some(_), Numbers::Fixed(format), Some(bits)) if bits < format.internal_bits() => {
                default_metric_bits(format) - bits
            }
            _ => 0,
        }
    }

    /// Where the metrics of a list in fixed point saturate.
    pub(crate) fn metric_limits(self) -> Option<MetricLimits> {
        let largest = |bits: u32| u16::MAX >> (u16::BITS - bits);
        self.metric_bits
            .map(|bits| MetricLimits { sum: largest(bits + self.guard_bits()), kept: largest(bits) })
    }

    /// Refuses a code that this decoder cannot decode.
    pub(super) fn check(self, code: &Code) -> Result<()> {
        let (blocks, strategy) = (code.blocks(), self.strategy);
        if !code.is_coupled() {
            ensure!(
                self.algorithm == Algorithm::Sc || self.algorithm.list().is_some(),
                "a code of --nr is decoded by --decoder scl or sc, or by --arch nr; choose one of those"
            );
            ensure!(
                strategy == Strategy::Retry,
                "--strategy {strategy} is for mutual bits, and a code of --nr has none; use the default, retry"
            );
        }
        match self.algorithm {
            Algorithm::Pruned => {
                ensure!(
                    blocks <= 2,
                    "the pruned decoder takes one or two blocks, but --blocks is {blocks}; use --arch is"
                );
            }
            Algorithm::NrCore { .. } => {
                ensure!(
                    !code.is_coupled(),
                    "--arch nr decodes only the codes of 5G NR; give one with --nr, or choose another --arch"
                );
            }
            Algorithm::ListCore { .. } => {
                ensure!(
                    blocks <= 2,
                    "--arch list takes one or two blocks, but --blocks is {blocks}; use --blocks 2, or --arch is"
                );
            }
            Algorithm::Scl { .. } => {
                ensure!(
                    strategy == Strategy::Retry || blocks <= 2 || code.sharing() == Sharing::Direct,
                    "--decoder scl --strategy {strategy} needs the same mutual bits in every block, but \
                     --blocks {blocks} shares them by xor; use --blocks 2, --sharing direct or --strategy retry"
                );
            }
            Algorithm::Sc | Algorithm::Bp { .. } => {}
        }
        ensure!(
            !self.adaptive || code.crc().width() > 0,
            "--adaptive needs a CRC to tell when SC has failed, but --crc is none; \
             choose a CRC, or leave --adaptive out"
        );
        Ok(())
    }
}

pub(crate) fn default_metric_bits(format: FixedPoint) -> u32 {
    format.internal_bits() + 1
}
