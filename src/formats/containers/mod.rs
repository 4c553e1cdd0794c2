//! The first stage of reading a file of frames: a container gives the values that it stores, in order.
//!
//! [`Interpretation`](super::interpretation::Interpretation) then makes them LLRs, and
//! [`FrameReader`](super::frames::FrameReader) cuts them into frames.

pub(super) mod arrays;
pub(super) mod memory;
mod raw;
pub(crate) mod samples;
pub(super) mod sigmf;
mod text;

use std::collections::HashSet;
use std::path::Path;

use super::framing::Framing;
use super::input::{HEAD_BYTES, Input};
use super::names::extension;
use super::reading::{Choices, Remarks};
use super::signature::{SIGNATURE_BYTES, Signature};
use crate::choice::{Choice, choice};
use crate::error::Result;

macro_rules! containers {
    ($(#[doc = $help:literal] $format:ident = $name:literal => $container:expr,)+) => {
        choice! {
            /// The formats of a file of LLRs.
            #[non_exhaustive]
            pub enum LlrFormat {
                $(#[doc = $help] $format = $name,)+
            }
        }

        impl LlrFormat {
            fn container(self) -> &'static dyn Container {
                match self {
                    $(Self::$format => &$container,)+
                }
            }
        }
    };
}

containers! {
    /// Numbers, one frame to a line (.txt, .tsv)
    Text = "text" => text::TextFile,
    /// The same with commas (.csv)
    Csv = "csv" => text::TextFile,
    /// Raw little-endian 32-bit floats, as GNU Radio writes them (.f32)
    F32 = "f32" => raw::RawFile,
    /// Raw signed bytes, as a core takes them (.i8, .s8)
    I8 = "i8" => raw::RawFile,
    /// A numpy array (.npy)
    Npy = "npy" => arrays::NpyFile,
    /// Raw 64-bit floats (.f64)
    F64 = "f64" => raw::RawFile,
    /// Raw signed 16-bit integers (.i16, .s16)
    I16 = "i16" => raw::RawFile,
    /// Raw signed 32-bit integers; input only (.i32)
    I32 = "i32" => raw::RawFile,
    /// Raw signed 64-bit integers; input only (.i64)
    I64 = "i64" => raw::RawFile,
    /// Raw unsigned bytes; input only (.u8)
    U8 = "u8" => raw::RawFile,
    /// A MATLAB file of level 5, or Octave's text (.mat)
    Mat = "mat" => arrays::MatlabFile,
    /// An archive of numpy arrays (.npz)
    Npz = "npz" => arrays::NpzFile,
    /// Hexadecimal words for $readmemh (.hex, .mem)
    Hex = "hex" => memory::MemoryFile,
    /// Binary words for $readmemb; input only
    Memb = "memb" => memory::MemoryFile,
    /// The CSV export of Vivado's logic analyser; input only
    Ila = "ila" => text::TextFile,
    /// Raw samples of the type that a .sigmf-meta file gives; input only (.sigmf-data)
    Sigmf = "sigmf" => raw::RawFile,
}

pub(super) trait Container {
    /// Several formats may share a container, which need be asked only once.
    fn kind(&self) -> &'static str {
        std::any::type_name::<Self>()
    }

    /// Why a file is one of these, where no flag says what it is. The strongest claim wins.
    fn claim(&self, clues: &Clues) -> Option<Claim>;

    /// Whether a flag can make a file with this signature one of these.
    fn admits(&self, signature: Signature) -> bool {
        matches!(signature, Signature::Text | Signature::Raw)
    }

    fn open(&self, input: Input, request: Request) -> Result<Stored>;
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Claim {
    /// Nothing speaks against it.
    Default,
    Name,
    /// Its content looks so.
    Look,
    /// It says so itself, or its metadata does.
    Mark,
}

/// What is asked of a file.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    /// The one that the user names.
    pub format: Option<LlrFormat>,
    pub framing: Framing,
    pub choices: &'a Choices,
}

pub(super) struct Clues<'a> {
    pub path: &'a Path,
    pub extension: String,
    pub start: Vec<u8>,
    pub signature: Signature,
    /// The first lines, if it may be text.
    pub head: Option<String>,
    pub framing: Framing,
}

/// A file that gives its values in order.
pub(super) trait Values: Send {
    /// Fills the empty `values` with the next `count`, or with all that are left.
    fn read_up_to(&mut self, count: usize, values: &mut Vec<f32>) -> Result<()>;

    /// The file, and where in it the values have come to.
    fn place(&self) -> String;

    /// All its values, if that is known before they are read.
    fn count(&self) -> Option<u64> {
        None
    }

    /// Whether it ends within a value, as far as is known.
    fn has_stray_bytes(&self) -> bool {
        false
    }

    /// What was left out so far.
    fn skipped(&self) -> Vec<String> {
        Vec::new()
    }

    /// What to try if a value or the length is wrong, as a sentence that starts with a full stop.
    fn doubt(&self) -> String {
        String::new()
    }
}

/// What a container knows of its values.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Traits {
    /// The bits of each, if they are integers.
    pub bits: Option<u32>,
    /// Each real part is followed by its imaginary part.
    pub is_complex: bool,
    /// The value that stands for 0, if that is not 0.
    pub zero: Option<f32>,
    /// How many share a word of a dump.
    pub lanes: Option<usize>,
}

/// An opened container.
pub(super) struct Stored {
    pub format: LlrFormat,
    pub values: Box<dyn Values>,
    pub traits: Traits,
    /// The flags of [`Choices::for_some_containers`] that it has taken into account.
    pub heeds: &'static [&'static str],
    pub remarks: Remarks,
}

impl Request<'_> {
    /// The format that is asked for, or else one of the container that claims the file.
    pub fn find(self, input: &mut Input) -> Result<LlrFormat> {
        let (start, extension) = (input.peek(SIGNATURE_BYTES)?, extension(input.name()));
        let signature = Signature::of(&start);
        // Text in another alphabet may not look like text.
        let is_text = signature == Signature::Text
            || signature == Signature::Raw && ["txt", "csv", "tsv"].contains(&&*extension);
        let head = is_text.then(|| super::text::head(input, HEAD_BYTES)).transpose()?;
        let clues = Clues { path: input.name(), extension, start, signature, head, framing: self.framing };
        let mut seen = HashSet::new();
        let is_first = |format: &LlrFormat| seen.insert(format.container().kind());
        let found = match self.format {
            Some(format) => Some(format).filter(|format| format.container().admits(signature)),
            None => {
                let formats = LlrFormat::ALL.iter().map(|&(format, ..)| format).filter(is_first);
                let claims = formats.filter_map(|format| Some((format.container().claim(&clues)?, format)));
                claims.max_by_key(|&(claim, _)| claim).map(|(_, format)| format)
            }
        };
        found.ok_or_else(|| signature.refusal(input))
    }

    /// `found` is what [`Request::find`] gave.
    pub(super) fn open(self, input: Input, found: LlrFormat) -> Result<Stored> {
        let mut stored = found.container().open(input, self)?;
        for (flag, what) in
            self.choices.for_some_containers().filter(|(flag, _)| !stored.heeds.contains(flag))
        {
            stored.remarks.warnings.push(format!("{flag} has no effect, as this is not {what}"));
        }
        Ok(stored)
    }
}
