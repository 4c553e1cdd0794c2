//! How to read a file of LLRs.

use crate::formats::llrs::LlrFormat;
use crate::formats::reading::{Choices, ComplexParts, FramesIn};

/// How to read a file of LLRs. Whatever is left at its default is found from the file's content.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct CaptureOptions {
    /// The file's format.
    pub format: Option<LlrFormat>,
    /// The file's positive LLRs mean 1.
    pub flip_sign: bool,
    /// Leave out an incomplete last frame, and do not refuse the file.
    pub drop_partial: bool,
    /// What an LLR is multiplied by before rounding. `None` takes the decoder's scale, or 1 for integers.
    pub scale: Option<f64>,
    /// The names of the arrays or columns that may be taken.
    pub variables: Vec<String>,
    /// The axis of a matrix along which a frame runs.
    pub frames_in: Option<FramesIn>,
    /// The columns of a table that must be 1 for a row to count, or just `none`.
    pub valid: Vec<String>,
    /// A raw file holds complex samples, of which these parts are LLRs.
    pub complex: Option<ComplexParts>,
    /// A raw file has the highest byte of each number first.
    pub big_endian: bool,
    /// The bits of each LLR within a word of a dump.
    pub lane_bits: Option<u32>,
    /// The values are two's complement numbers of this many bits, shown without a sign.
    pub signed_bits: Option<u32>,
    /// The value that stands for an LLR of 0.
    pub llr_offset: Option<f64>,
}

impl CaptureOptions {
    /// The flags that give these options, but for the scale, which is a flag of the code.
    pub(crate) fn flags(&self) -> Vec<String> {
        fn valued(flag: &str, values: impl IntoIterator<Item: std::fmt::Display>) -> Vec<String> {
            values.into_iter().map(|value| format!("--{flag}={value}")).collect()
        }
        let switch = |flag: &str, is_on: bool| is_on.then(|| format!("--{flag}")).into_iter().collect();
        [
            valued("in-format", self.format),
            switch("flip-sign", self.flip_sign),
            switch("drop-partial", self.drop_partial),
            valued("variable", &self.variables),
            valued("frames-in", self.frames_in),
            valued("valid", &self.valid),
            valued("complex", self.complex),
            switch("big-endian", self.big_endian),
            valued("lane-bits", self.lane_bits),
            valued("signed-bits", self.signed_bits),
            valued("llr-offset", self.llr_offset),
        ]
        .concat()
    }

    /// Whether any option makes sense only with a file of LLRs. A variable may be a code file's.
    pub(crate) fn describes_a_file(&self) -> bool {
        *self != Self { scale: self.scale, variables: self.variables.clone(), ..Self::default() }
    }

    pub(super) fn choices(&self) -> Choices {
        Choices {
            names: self.variables.clone(),
            frames_in: self.frames_in,
            complex: self.complex,
            big_endian: self.big_endian,
            lane_bits: self.lane_bits,
            valid: self.valid.clone(),
            unsigned: self.signed_bits.is_some() || self.llr_offset.is_some(),
        }
    }
}
