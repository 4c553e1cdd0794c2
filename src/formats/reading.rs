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
    pub big_endian: bool,
    /// The first bit of a word of bits is its highest.
    pub msb_first: bool,
    /// Those of a header that is gone already.
    pub skip_bytes: u64,
    /// The bits of each LLR in a word of a dump.
    pub lane_bits: Option<u32>,
    /// The columns that must be 1 for a row to count, or just `none`.
    pub valid: Vec<String>,
    /// The user has said how unsigned numbers stand for LLRs.
    pub unsigned: bool,
}

impl Choices {
    /// The flags that are given and make sense only for some files, each with what those are.
    pub(super) fn for_some_containers(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        let flags = [
            (self.big_endian, "--big-endian", "a dump or a raw file of wide numbers without metadata"),
            (self.frames_in.is_some(), "--frames-in", "a matrix"),
            (self.lane_bits.is_some(), "--lane-bits", "a dump of words"),
            (!self.valid.is_empty(), "--valid", "a table of signals"),
        ];
        flags.into_iter().filter_map(|(is_given, flag, what)| is_given.then_some((flag, what)))
    }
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
