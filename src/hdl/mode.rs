//! The codes of a core that changes its code from frame to frame, and what they must have in common.

use crate::code::{Code, FixedPoint};
use crate::error::{Result, ensure};

const MAX_MODES: usize = 16;

/// One of the codes of a core with [modes](crate::CoreOptions::modes), and the format of its LLRs.
#[derive(Clone, Debug, PartialEq)]
pub struct Mode {
    pub(super) code: Code,
    pub(super) format: FixedPoint,
}

// Neither a code nor a format holds a NaN.
impl Eq for Mode {}

impl Mode {
    /// The modes of one core share their word lengths, but each has its own scale.
    pub fn new(code: Code, format: FixedPoint) -> Self {
        Self { code, format }
    }

    /// Its code.
    pub fn code(&self) -> &Code {
        &self.code
    }

    /// Its word lengths and scale.
    pub fn format(&self) -> FixedPoint {
        self.format
    }

    /// What all modes of a core share, under its flags.
    fn shared(&self) -> [(&'static str, String); 4] {
        // With two blocks at most, both kinds of sharing are the same code.
        [
            ("--blocks", self.code.blocks().to_string()),
            ("--bit-order", self.code.bit_order().to_string()),
            ("--llr-bits", self.format.llr_bits().to_string()),
            ("--internal-bits", self.format.internal_bits().to_string()),
        ]
    }
}

/// `given` is the code and the format that the core is built with.
pub(super) fn ensure_share_a_core(modes: &[Mode], given: &Mode) -> Result<()> {
    ensure!(
        modes.len() > 1,
        "a core with modes needs 2 to {MAX_MODES}; add a --mode, or give the one with --config"
    );
    ensure!(modes.len() <= MAX_MODES, "{} modes are more than the {MAX_MODES} of a core", modes.len());
    for (number, mode) in modes.iter().enumerate() {
        for ((flag, first), (_, own)) in modes[0].shared().into_iter().zip(mode.shared()) {
            ensure!(
                own == first,
                "mode {number} has {flag} {own}, but mode 0 has {first}. Modes share their blocks, bit order and word \
                 lengths; make mode {number} with {flag} {first}"
            );
        }
    }
    ensure!(
        given.shared() == modes[0].shared() && modes.iter().any(|mode| mode.code == given.code),
        "a core with modes is built with the code and the word lengths of one of them"
    );
    Ok(())
}

/// A beat must not hold more than two blocks' bits.
pub(super) fn check_lanes(lanes: usize, modes: &[Mode]) -> Result<()> {
    let most = modes.iter().map(|mode| mode.code.n()).min().unwrap_or(lanes);
    ensure!(
        lanes.is_power_of_two() && lanes <= most,
        "--lanes {lanes} is not a power of two from 1 to {most}, the smallest N of the modes; use --lanes {}",
        lanes.clamp(1, most).next_power_of_two()
    );
    Ok(())
}

/// The mode of a number that a user gave.
pub(crate) fn numbered<T>(modes: &[T], number: usize) -> Result<&T> {
    ensure!(!modes.is_empty(), "--use-mode is for the pcm.toml of a core with modes; leave it out");
    ensure!(number < modes.len(), "there is no mode {number}; the modes are 0 to {}", modes.len() - 1);
    Ok(&modes[number])
}
