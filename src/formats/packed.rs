//! Bits packed eight to a byte.
//!
//! Any file becomes whole frames thus: its bits, as few zeros as needed, and a trailer of 64 bits
//! that ends the last frame. The trailer is a number, lowest bit first, with the file's length in
//! bytes below a version in its top byte. A length must agree with the number of frames, so a
//! payload that has no trailer is not mistaken for one that does.

use std::path::Path;

use super::atomic::Output;
use super::framing::Framing;
use super::input::Input;
use super::octets;
use crate::error::Result;

const TRAILER_BITS: usize = 64;
const LENGTH_BITS: u32 = 56;
const VERSION: u64 = 1;

#[derive(Clone, Copy, Debug)]
pub(super) struct Packing {
    pub framing: Framing,
    pub msb_first: bool,
    /// Frames follow each other without a gap and end in a trailer. Otherwise each starts a byte.
    pub with_length: bool,
}

impl Packing {
    /// Converts between the file's order of bits and lowest first, either way.
    fn reorder(self, byte: u8) -> u8 {
        octets::ordered(byte, self.msb_first)
    }

    fn unpack(self, bytes: &[u8], bits: &mut Vec<bool>) {
        bytes.iter().for_each(|&byte| bits.extend(octets::bits_of(self.reorder(byte))));
    }

    fn pack(self, bits: &[bool], bytes: &mut Vec<u8>) {
        bytes.extend(octets::pack(bits).map(|byte| self.reorder(byte)));
    }

    /// The bits of all the frames that carry a file of `length` bytes.
    fn padded_bits(self, length: u64) -> u64 {
        (8 * length + TRAILER_BITS as u64).next_multiple_of(self.framing.frame as u64)
    }

    /// The version and the length that end `last`, if that length suits a payload of `total` bits.
    fn trailer(self, last: &[bool], total: u64) -> Option<(u64, u64)> {
        let trailer = octets::number(last.last_chunk::<TRAILER_BITS>()?);
        let length = trailer & ((1 << LENGTH_BITS) - 1);
        (self.padded_bits(length) == total).then_some((trailer >> LENGTH_BITS, length))
    }
}

/// Why a payload may not have come out as the user meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Remark {
    /// A byte file was asked for, but the frames end in no trailer.
    NoLength,
    NewerTrailer {
        version: u64,
    },
    /// The frames carry a file of this many bytes, but were written as bits.
    CarriesFile {
        length: u64,
    },
}

/// Watches a payload that is written as bits, in case it ends in a trailer.
pub(crate) struct Tail {
    packing: Packing,
    last: Vec<bool>,
    total: u64,
}

impl Tail {
    pub(super) fn new(packing: Packing) -> Self {
        Self { packing, last: Vec::new(), total: 0 }
    }

    pub(super) fn add(&mut self, bits: &[bool]) {
        self.total += bits.len() as u64;
        self.last.extend_from_slice(&bits[bits.len().saturating_sub(TRAILER_BITS)..]);
        self.last.drain(..self.last.len().saturating_sub(TRAILER_BITS));
    }

    pub(super) fn remark(&self) -> Option<Remark> {
        let (version, length) = self.packing.trailer(&self.last, self.total)?;
        (version == VERSION && length > 0).then_some(Remark::CarriesFile { length })
    }
}

pub(crate) struct PackedReader {
    input: Input,
    packing: Packing,
    bytes: Vec<u8>,
    /// Bits that did not fit the last read.
    surplus: Vec<bool>,
    /// Bytes read so far.
    length: u64,
    ended: bool,
}

impl PackedReader {
    pub(super) fn new(input: Input, packing: Packing) -> Self {
        Self { input, packing, bytes: Vec::new(), surplus: Vec::new(), length: 0, ended: false }
    }

    /// Fills the empty `bits` with `frames` frames or fewer.
    pub(super) fn read(&mut self, frames: usize, bits: &mut Vec<bool>) -> Result<()> {
        match self.packing.with_length {
            true => self.read_any_file(frames * self.packing.framing.frame, bits),
            false => self.read_whole_frames(frames, bits),
        }
    }

    fn fetch(&mut self, count: usize) -> Result<()> {
        self.input.read_up_to(count, &mut self.bytes)?;
        self.length += self.bytes.len() as u64;
        self.ended = self.bytes.len() < count;
        Ok(())
    }

    fn read_any_file(&mut self, wanted: usize, bits: &mut Vec<bool>) -> Result<()> {
        bits.append(&mut self.surplus);
        if !self.ended {
            self.fetch(wanted.saturating_sub(bits.len()).div_ceil(8))?;
            self.packing.unpack(&self.bytes, bits);
            if self.ended {
                let added = (self.packing.padded_bits(self.length) - 8 * self.length) as usize;
                bits.resize(bits.len() + added - TRAILER_BITS, false);
                let trailer = VERSION << LENGTH_BITS | self.length;
                bits.extend((0..TRAILER_BITS).map(|place| trailer >> place & 1 == 1));
            }
        }
        self.surplus = bits.split_off(wanted.min(bits.len()));
        Ok(())
    }

    fn read_whole_frames(&mut self, frames: usize, bits: &mut Vec<bool>) -> Result<()> {
        if self.ended {
            return Ok(());
        }
        let framing = self.packing.framing;
        let frame_bytes = framing.frame.div_ceil(8);
        self.fetch(frames * frame_bytes)?;
        if self.ended {
            let (whole, rest) = (self.length / frame_bytes as u64, self.length % frame_bytes as u64);
            let place = format!("{}, byte {}", self.input.name().display(), self.length);
            framing.check_total(&place, whole * framing.frame as u64 + 8 * rest)?;
        }
        for frame in self.bytes.chunks_exact(frame_bytes) {
            let end = bits.len() + framing.frame;
            self.packing.unpack(frame, bits);
            bits.truncate(end);
        }
        Ok(())
    }
}

pub(crate) struct PackedWriter {
    output: Output,
    packing: Packing,
    bytes: Vec<u8>,
    /// The latest bits, which may turn out to be padding or the trailer.
    held: Vec<bool>,
    /// Bytes written so far.
    length: u64,
}

impl PackedWriter {
    pub(super) fn create(path: &Path, packing: Packing) -> Result<Self> {
        Ok(Self { output: Output::create(path)?, packing, bytes: Vec::new(), held: Vec::new(), length: 0 })
    }

    pub(super) fn write(&mut self, bits: &[bool]) -> Result<()> {
        let frame = self.packing.framing.frame;
        self.bytes.clear();
        if self.packing.with_length {
            self.held.extend_from_slice(bits);
            let certain = self.held.len().saturating_sub(frame + TRAILER_BITS) / 8 * 8;
            self.packing.pack(&self.held[..certain], &mut self.bytes);
            self.held.drain(..certain);
        } else {
            bits.chunks(frame).for_each(|frame| self.packing.pack(frame, &mut self.bytes));
        }
        self.length += self.bytes.len() as u64;
        self.output.write(&self.bytes)
    }

    fn trailer(&self) -> Option<(u64, u64)> {
        self.packing.trailer(&self.held, 8 * self.length + self.held.len() as u64)
    }

    /// Whether what was written so far should end in a trailer, and does not.
    pub(super) fn lacks_length(&self) -> bool {
        self.packing.with_length && self.trailer().is_none_or(|(version, _)| version == 0)
    }

    pub(super) fn finish(mut self) -> Result<Option<Remark>> {
        let remark = match self.trailer() {
            _ if !self.packing.with_length => None,
            Some((VERSION, length)) => {
                self.held.truncate(8 * (length - self.length) as usize);
                None
            }
            Some((version @ 2.., _)) => Some(Remark::NewerTrailer { version }),
            _ => Some(Remark::NoLength),
        };
        self.bytes.clear();
        self.packing.pack(&self.held, &mut self.bytes);
        self.output.write(&self.bytes)?;
        self.output.commit().map(|()| remark)
    }
}
