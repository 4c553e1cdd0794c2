//! Writes payload bits or coded bits.

use std::path::{Path, PathBuf};

use super::array_writer::{ArrayWriter, Layout};
use super::bits::{BitFormat, WRITTEN};
use super::framing::{Content, Framing};
use super::names::{ensure_no_promise, separator};
use super::octets;
pub(crate) use super::packed::Remark;
use super::packed::{PackedWriter, Tail};
use crate::error::Result;

/// So many bytes show that a payload is itself a file of the output's format.
const TELLING_BYTES: usize = 10;

enum Sink {
    Numbers(ArrayWriter<bool>, Tail),
    /// Each frame in bytes, as `packed` has it.
    Hex(ArrayWriter<i8>, Tail),
    Packed(PackedWriter),
    /// The first bits, held back while it is open whether the payload is a file that was sent as it is.
    Undecided(Vec<bool>),
}

pub(crate) struct BitWriter {
    path: PathBuf,
    format: BitFormat,
    is_named_by_flag: bool,
    framing: Framing,
    msb_first: bool,
    sink: Sink,
}

impl BitWriter {
    /// `flag` is the format that the user names, if any.
    pub fn create(path: &Path, flag: Option<BitFormat>, framing: Framing, msb_first: bool) -> Result<Self> {
        let format = BitFormat::of_output(path, flag, framing.content)?;
        let may_be_a_file = flag.is_none()
            && framing.content == Content::Payload
            && matches!(format, BitFormat::Mat | BitFormat::Npz | BitFormat::Hex);
        Ok(Self {
            path: path.to_owned(),
            format,
            is_named_by_flag: flag.is_some(),
            framing,
            msb_first,
            sink: match may_be_a_file {
                true => Sink::Undecided(Vec::new()),
                false => Sink::create(path, format, framing, msb_first)?,
            },
        })
    }

    /// A MATLAB file that was sent as it is comes back as it was, and not as an array of its bits.
    fn settle(&mut self) -> Result<()> {
        let Sink::Undecided(start) = &mut self.sink else { return Ok(()) };
        let start = std::mem::take(start);
        let reordered = |byte: u8| octets::ordered(byte, self.msb_first);
        let bytes: Vec<u8> = octets::pack(&start).take(TELLING_BYTES).map(reordered).collect();
        let is_a_file = match self.format {
            BitFormat::Mat => {
                [&b"MATLAB "[..], b"# Created ", b"# name: "].iter().any(|mark| bytes.starts_with(mark))
            }
            BitFormat::Npz => bytes.starts_with(b"PK\x03\x04"),
            _ => {
                bytes.starts_with(b"// ")
                    || bytes.iter().all(|byte| byte.is_ascii_hexdigit() || b" \r\n:@".contains(byte))
            }
        };
        if is_a_file && bytes.len() == TELLING_BYTES {
            self.format = BitFormat::Bytes;
        }
        self.sink = Sink::create(&self.path, self.format, self.framing, self.msb_first)?;
        self.write(&start)
    }

    /// Writes whole frames.
    pub fn write(&mut self, bits: &[bool]) -> Result<()> {
        match &mut self.sink {
            Sink::Undecided(start) => {
                start.extend_from_slice(bits);
                if start.len() < 8 * TELLING_BYTES { Ok(()) } else { self.settle() }
            }
            Sink::Numbers(writer, tail) => {
                tail.add(bits);
                writer.write(bits)
            }
            Sink::Hex(writer, tail) => {
                tail.add(bits);
                let bytes = bits.chunks(self.framing.frame).flat_map(octets::pack);
                let ordered = |byte: u8| octets::ordered(byte, self.msb_first);
                writer.write(&bytes.map(|byte| ordered(byte) as i8).collect::<Vec<_>>())
            }
            Sink::Packed(writer) => writer.write(bits),
        }
    }

    /// Puts the file in place, and returns its format. A remark is of use only if the bits are a
    /// payload. With `end_is_damaged`, a missing trailer does not show that no file was sent.
    pub fn finish(mut self, end_is_damaged: bool) -> Result<(BitFormat, Option<Remark>)> {
        self.settle()?;
        let remark = match self.sink {
            Sink::Undecided(_) => unreachable!("settled above"),
            Sink::Numbers(writer, tail) => writer.finish().map(|()| tail.remark()),
            Sink::Hex(writer, tail) => writer.finish().map(|()| tail.remark()),
            Sink::Packed(writer) => {
                if writer.lacks_length() && !self.is_named_by_flag && !end_is_damaged {
                    ensure_no_promise(&self.path, "frames that carry no file", WRITTEN)?;
                }
                writer.finish()
            }
        }?;
        Ok((self.format, remark))
    }
}

impl Sink {
    fn create(path: &Path, format: BitFormat, framing: Framing, msb_first: bool) -> Result<Self> {
        let packing = format.packing(framing, msb_first);
        let variable = if framing.content == Content::Payload { "payload" } else { "coded" };
        let layout = match format {
            BitFormat::Text => Layout::Text(separator(path)),
            BitFormat::Csv => Layout::Text(b','),
            BitFormat::Unpacked => Layout::Raw,
            BitFormat::Npy => Layout::Npy,
            BitFormat::Mat => Layout::Mat(variable.to_owned()),
            BitFormat::Npz => Layout::Npz(variable.to_owned()),
            BitFormat::Hex => {
                return Ok(Self::Hex(ArrayWriter::create(path, Layout::Hex, 1)?, Tail::new(packing)));
            }
            BitFormat::Bytes | BitFormat::Packed => {
                return PackedWriter::create(path, packing).map(Self::Packed);
            }
        };
        Ok(Self::Numbers(ArrayWriter::create(path, layout, framing.frame)?, Tail::new(packing)))
    }
}
