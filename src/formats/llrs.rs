//! Files of LLRs.

use std::path::Path;

use super::array_writer::{ArrayWriter, Layout, Sample};
use super::detect::{extension, extension_by_content, separator};
use super::element::Element;
use super::frames::{FrameReader, Framing, Storage};
use super::input::Input;
use crate::choice::choice;
use crate::error::Result;

choice! {
    #[non_exhaustive]
    /// The formats of a file of LLRs.
    pub enum LlrFormat {
        /// Numbers, one frame to a line (.txt, .tsv)
        Text = "text",
        /// The same with commas (.csv)
        Csv = "csv",
        /// Raw little-endian 32-bit floats, as GNU Radio writes them (.f32)
        F32 = "f32",
        /// Raw signed bytes, as a core takes them (.i8, .s8)
        I8 = "i8",
        /// A numpy array (.npy)
        Npy = "npy",
    }
}

impl LlrFormat {
    fn of_extension(extension: &str) -> Option<Self> {
        match extension {
            "txt" | "tsv" => Some(Self::Text),
            "s8" | "int8" => Some(Self::I8),
            "float32" => Some(Self::F32),
            name => name.parse().ok(),
        }
    }

    pub(crate) fn of_output(path: &Path) -> Self {
        Self::of_extension(&extension(path)).unwrap_or(Self::F32)
    }

    pub(crate) fn of_input(input: &mut Input) -> Result<Self> {
        match Self::of_extension(&extension(input.name())) {
            Some(format) => Ok(format),
            None => Ok(Self::of_extension(extension_by_content(input)?).unwrap_or(Self::F32)),
        }
    }

    pub(crate) fn reader(self, input: Input, framing: Framing) -> Result<FrameReader> {
        let storage = match self {
            Self::Text | Self::Csv => Storage::Text,
            Self::F32 => Storage::Raw(Element::F32),
            Self::I8 => Storage::Raw(Element::I8),
            Self::Npy => Storage::Npy,
        };
        FrameReader::new(input, storage, framing)
    }

    /// `T` must be `i8` for [`LlrFormat::I8`] and `f32` for [`LlrFormat::F32`].
    pub(crate) fn writer<T: Sample>(self, path: &Path, frame: usize) -> Result<ArrayWriter<T>> {
        let layout = match self {
            Self::Text => Layout::Text(separator(path)),
            Self::Csv => Layout::Text(b','),
            Self::F32 | Self::I8 => Layout::Raw,
            Self::Npy => Layout::Npy,
        };
        ArrayWriter::create(path, layout, frame)
    }
}
