//! How to read a file of LLRs.

use crate::error::{Result, ensure};
use crate::formats::interpretation::MAX_BITS;
use crate::formats::llrs::LlrFormat;
use crate::formats::reading::{Choices, ComplexParts, FramesIn};

/// The lanes of the widest beat.
const MAX_PADDING: usize = 4096;

pub(super) fn longest_stride(frame: usize) -> usize {
    2 * frame.max(MAX_PADDING)
}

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
    /// The file holds complex samples, of which these parts are LLRs.
    pub complex: Option<ComplexParts>,
    /// A raw file has the highest byte of each number first; a dump, the first LLR of each word highest.
    pub big_endian: bool,
    /// The bits of each LLR within a word of a dump.
    pub lane_bits: Option<u32>,
    /// The values are two's complement numbers of this many bits, shown without a sign.
    pub signed_bits: Option<u32>,
    /// The value that stands for an LLR of 0.
    pub llr_offset: Option<f64>,
    /// The bytes of a header to pass over.
    pub skip_bytes: u64,
    /// Integers have a sign in their highest bit, and a magnitude below it.
    pub sign_magnitude: bool,
    /// The LLRs that each frame takes up, of which the last are padding.
    pub frame_stride: Option<usize>,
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
            valued("skip-bytes", Some(self.skip_bytes).filter(|&bytes| bytes > 0)),
            switch("flip-sign", self.flip_sign),
            switch("drop-partial", self.drop_partial),
            valued("variable", &self.variables),
            valued("frames-in", self.frames_in),
            valued("valid", &self.valid),
            valued("complex", self.complex),
            switch("big-endian", self.big_endian),
            valued("lane-bits", self.lane_bits),
            valued("signed-bits", self.signed_bits),
            switch("sign-magnitude", self.sign_magnitude),
            valued("llr-offset", self.llr_offset),
            valued("frame-stride", self.frame_stride),
        ]
        .concat()
    }

    /// What to change on a command line with the options `given`, such as "add --flip-sign".
    pub(super) fn changes_from(&self, given: &Self) -> Vec<String> {
        let (old, new) = (given.flags(), self.flags());
        let has = |flags: &[String], flag: &str| {
            flags.iter().any(|other| other.split('=').next() == flag.split('=').next())
        };
        let added = new
            .iter()
            .filter(|flag| !old.contains(flag))
            .map(|flag| (if has(&old, flag) { "use" } else { "add" }, flag));
        let dropped = old.iter().filter(|flag| !has(&new, flag)).map(|flag| ("drop", flag));
        added.chain(dropped).map(|(verb, flag)| format!("{verb} {}", flag.replacen('=', " ", 1))).collect()
    }

    pub(super) fn tells_sign(&self) -> bool {
        self.signed_bits.is_some() || self.llr_offset.is_some() || self.sign_magnitude
    }

    pub(super) fn check(&self, frame: usize) -> Result<()> {
        ensure!(
            self.llr_offset.is_none() || self.signed_bits.is_none() && !self.sign_magnitude,
            "--llr-offset excludes --signed-bits and --sign-magnitude; drop one"
        );
        if let Some(bits) = self.signed_bits {
            ensure!(
                (2..=MAX_BITS).contains(&bits),
                "--signed-bits {bits} is not from 2 to {MAX_BITS}; try 8"
            );
        }
        ensure!(
            self.llr_offset.is_none_or(|offset| offset.abs() < 1e30),
            "--llr-offset is not a finite number; try 128"
        );
        if let Some(stride) = self.frame_stride {
            let most = longest_stride(frame);
            ensure!(
                (frame..=most).contains(&stride),
                "--frame-stride {stride} is not from the {frame} LLRs of a frame to {most}"
            );
        }
        Ok(())
    }

    /// Whether any option makes sense only with a file of LLRs. A variable may be a code file's.
    pub(crate) fn describes_a_file(&self) -> bool {
        *self != Self { scale: self.scale, variables: self.variables.clone(), ..Self::default() }
    }

    pub(super) fn choices(&self) -> Choices {
        Choices {
            names: self.variables.clone(),
            frames_in: self.frames_in,
            msb_first: false,
            skip_bytes: self.skip_bytes,
            big_endian: self.big_endian,
            lane_bits: self.lane_bits,
            valid: self.valid.clone(),
            unsigned: self.tells_sign(),
        }
    }
}
