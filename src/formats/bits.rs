//! Files of payload bits or coded bits.

use std::path::Path;

use super::array_writer::{ArrayWriter, Layout};
use super::detect::{extension, extension_by_content, separator};
use super::element::Element;
use super::frames::{Content, FrameReader, Framing, Storage};
use super::input::Input;
pub(crate) use super::packed::Remark;
use super::packed::{PackedReader, PackedWriter, Packing, Tail};
use crate::choice::choice;
use crate::error::Result;

choice! {
    #[non_exhaustive]
    /// The formats of a file of payload bits or coded bits.
    pub enum BitFormat {
        /// 0 and 1, one frame to a line (.txt, .tsv)
        Text = "text",
        /// The same with commas (.csv)
        Csv = "csv",
        /// Any file, eight bits to a byte; a payload's last frame holds its length (any other name)
        Bytes = "bytes",
        /// Whole frames, each padded to a byte, as at a core's ports (.packed)
        Packed = "packed",
        /// One bit to a byte, as in GNU Radio (.u8)
        Unpacked = "unpacked",
        /// A numpy array (.npy)
        Npy = "npy",
    }
}

impl BitFormat {
    fn of_extension(extension: &str) -> Option<Self> {
        match extension {
            "txt" | "tsv" => Some(Self::Text),
            "u8" => Some(Self::Unpacked),
            name => name.parse().ok(),
        }
    }

    pub(crate) fn of_name(path: &Path) -> Self {
        Self::of_extension(&extension(path)).unwrap_or(Self::Bytes)
    }

    /// A payload may be any file, so only coded bits are told by their content.
    pub(crate) fn of_coded_input(input: &mut Input) -> Result<Self> {
        match Self::of_extension(&extension(input.name())) {
            Some(format) => Ok(format),
            None => Ok(Self::of_extension(extension_by_content(input)?).unwrap_or(Self::Bytes)),
        }
    }

    fn packing(self, framing: Framing, msb_first: bool) -> Packing {
        Packing {
            framing,
            msb_first,
            with_length: self == Self::Bytes && framing.content == Content::Payload,
        }
    }

    pub(crate) fn reader(self, input: Input, framing: Framing, msb_first: bool) -> Result<BitReader> {
        let storage = match self {
            Self::Text | Self::Csv => Storage::Text,
            Self::Unpacked => Storage::Raw(Element::U8),
            Self::Npy => Storage::Npy,
            Self::Bytes | Self::Packed => {
                return Ok(BitReader::Packed(PackedReader::new(input, self.packing(framing, msb_first))));
            }
        };
        Ok(BitReader::Numbers(FrameReader::new(input, storage, framing)?, Vec::new()))
    }

    pub(crate) fn writer(self, path: &Path, framing: Framing, msb_first: bool) -> Result<BitWriter> {
        let layout = match self {
            Self::Text => Layout::Text(separator(path)),
            Self::Csv => Layout::Text(b','),
            Self::Unpacked => Layout::Raw,
            Self::Npy => Layout::Npy,
            Self::Bytes | Self::Packed => {
                return PackedWriter::create(path, self.packing(framing, msb_first)).map(BitWriter::Packed);
            }
        };
        let tail = Tail::new(self.packing(framing, msb_first));
        Ok(BitWriter::Numbers(ArrayWriter::create(path, layout, framing.frame)?, tail))
    }
}

pub(crate) enum BitReader {
    Numbers(FrameReader, Vec<f32>),
    Packed(PackedReader),
}

impl BitReader {
    /// Replaces `bits` with the next `frames` frames or fewer, and with none at the end.
    pub fn read(&mut self, frames: usize, bits: &mut Vec<bool>) -> Result<()> {
        bits.clear();
        match self {
            Self::Numbers(reader, values) => {
                reader.read(frames, values)?;
                bits.extend(values.iter().map(|&value| value == 1.0));
                Ok(())
            }
            Self::Packed(reader) => reader.read(frames, bits),
        }
    }

    pub fn notes(&self) -> Vec<String> {
        match self {
            Self::Numbers(reader, _) => reader.notes(),
            Self::Packed(_) => Vec::new(),
        }
    }
}

pub(crate) enum BitWriter {
    Numbers(ArrayWriter<bool>, Tail),
    Packed(PackedWriter),
}

impl BitWriter {
    /// Writes whole frames.
    pub fn write(&mut self, bits: &[bool]) -> Result<()> {
        match self {
            Self::Numbers(writer, tail) => {
                tail.add(bits);
                writer.write(bits)
            }
            Self::Packed(writer) => writer.write(bits),
        }
    }

    /// Puts the file in place. A remark is of use only if the bits are a payload.
    pub fn finish(self) -> Result<Option<Remark>> {
        match self {
            Self::Numbers(writer, tail) => writer.finish().map(|()| tail.remark()),
            Self::Packed(writer) => writer.finish(),
        }
    }
}
