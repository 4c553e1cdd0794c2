//! What the formats of LLRs are called, and how they are written.

use std::path::Path;

use super::array_writer::{ArrayWriter, Layout, Sample};
pub use super::containers::LlrFormat;
use super::element::{Element, Kind};
use super::names::{ensure_no_promise, last_extension, separator};
use crate::error::{Result, ensure};

const RAW: [(LlrFormat, Element); 7] = [
    (LlrFormat::F32, Element::F32),
    (LlrFormat::F64, Element::F64),
    (LlrFormat::I8, Element::I8),
    (LlrFormat::I16, Element::I16),
    (LlrFormat::I32, Element::I32),
    (LlrFormat::I64, Element::new(Kind::Signed, 8)),
    (LlrFormat::U8, Element::U8),
];

impl LlrFormat {
    pub(super) fn of_extension(extension: &str) -> Option<Self> {
        match extension {
            "txt" | "tsv" => Some(Self::Text),
            "s8" | "int8" => Some(Self::I8),
            "s16" | "int16" => Some(Self::I16),
            "s32" | "int32" => Some(Self::I32),
            "float32" => Some(Self::F32),
            "float64" => Some(Self::F64),
            "mem" | "memh" => Some(Self::Hex),
            name => name.parse().ok(),
        }
    }

    pub(super) fn element(self) -> Option<Element> {
        RAW.iter().find(|(format, _)| *format == self).map(|&(_, element)| element)
    }

    pub(super) fn of_element(element: Element) -> Self {
        RAW.iter()
            .find(|(_, raw)| *raw == element.with_order(false))
            .map_or(Self::Sigmf, |&(format, _)| format)
    }

    /// The formats of raw files, each with the bytes of a value.
    pub(crate) fn raw() -> impl Iterator<Item = (Self, usize)> {
        RAW.into_iter().map(|(format, element)| (format, element.size))
    }

    pub(crate) fn is_raw(self) -> bool {
        self == Self::Sigmf || self.element().is_some()
    }

    /// The format that a flag names, or else that of the extension.
    pub(crate) fn of_output(path: &Path, flag: Option<Self>) -> Result<Self> {
        const WAY_OUT: &str =
            "use .f32, .f64, .i8, .i16, .txt, .csv, .npy, .npz, .mat or .hex, or add --out-format";
        let Some(format) = flag.or(Self::of_extension(&last_extension(path))) else {
            return ensure_no_promise(path, "LLRs", WAY_OUT).map(|()| Self::F32);
        };
        ensure!(
            !matches!(format, Self::I32 | Self::I64 | Self::U8 | Self::Memb | Self::Ila | Self::Sigmf),
            "{}: the format {format} can be read but not written; {WAY_OUT} with one of these",
            path.display()
        );
        Ok(format)
    }

    /// Whether LLRs are written as a core takes them.
    pub(crate) fn is_quantised(self) -> bool {
        matches!(self, Self::I8 | Self::I16 | Self::Hex)
    }

    /// `T` must be the type of a raw format, `i8` for [`LlrFormat::Hex`], and otherwise `f32`.
    pub(crate) fn writer<T: Sample>(self, path: &Path, frame: usize) -> Result<ArrayWriter<T>> {
        let layout = match self {
            Self::Text => Layout::Text(separator(path)),
            Self::Csv => Layout::Text(b','),
            Self::Npy => Layout::Npy,
            Self::Mat => Layout::Mat("llr".to_owned()),
            Self::Npz => Layout::Npz("llr".to_owned()),
            Self::Hex => Layout::Hex,
            _ => Layout::Raw,
        };
        ArrayWriter::create(path, layout, frame)
    }
}
