//! What the user says of a file of frames, and what its reader says in return.

use std::path::Path;

use crate::choice::choice;

choice! {
    /// The axis of a matrix along which a frame runs.
    #[non_exhaustive]
    pub enum FramesIn {
        /// Each row is a frame or a block
        Rows = "rows",
        /// Each column is a frame or a block
        Columns = "columns",
    }
}

choice! {
    /// The parts of complex samples that are LLRs.
    #[non_exhaustive]
    pub enum ComplexParts {
        /// The real part of each sample, as in BPSK
        Real = "real",
        /// The real and then the imaginary part, as in QPSK
        Both = "both",
    }
}

/// Settles what a file leaves open. By default its content does.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Choices {
    /// The arrays or columns that may be taken.
    pub names: Vec<String>,
    pub frames_in: Option<FramesIn>,
    pub complex: Option<ComplexParts>,
    pub big_endian: bool,
    /// The bits of each LLR in a word of a dump.
    pub lane_bits: Option<u32>,
    /// The columns that must be 1 for a row to count, or just `none`.
    pub valid: Vec<String>,
    /// The user has said how unsigned numbers stand for LLRs.
    pub unsigned: bool,
}

/// What the user should be told.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Remarks {
    /// How a file was read.
    pub notes: Vec<String>,
    /// Why the result may not be what was meant.
    pub warnings: Vec<String>,
}

impl Remarks {
    /// Puts a file's name in front of each remark.
    pub fn about(mut self, file: &Path) -> Self {
        for remark in self.notes.iter_mut().chain(&mut self.warnings) {
            *remark = format!("{}: {remark}", file.display());
        }
        self
    }
}
