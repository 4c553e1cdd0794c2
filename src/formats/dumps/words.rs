//! The words of a dump, and the LLRs or bits within each.

use crate::error::{Result, ensure};
use crate::formats::containers::{Traits, samples};
use crate::formats::element::{Element, Kind};
use crate::formats::framing::{Content, Framing};
use crate::formats::octets;
use crate::formats::reading::{Choices, Remarks};

/// Holds a whole frame of the longest core, at a byte for each LLR.
pub(in crate::formats) const MAX_WORD_BITS: usize = 1 << 18;
const MAX_LANE_BITS: usize = 64;

/// Replaces `bits` with those of `digits`, lowest first. A digit has `digit_bits`: 1, 3 or 4.
pub(in crate::formats) fn parse(
    digits: &str,
    digit_bits: usize,
    bits: &mut Vec<bool>,
) -> std::result::Result<(), &'static str> {
    bits.clear();
    for letter in digits.chars().rev().filter(|&letter| letter != '_') {
        let digit =
            letter.to_digit(1 << digit_bits).ok_or(match (letter.to_ascii_lowercase(), digit_bits) {
                ('x' | 'z' | 'u', _) => "has unknown bits; dump only the words that were written",
                (_, 1) => "is not a binary word; keep only words and // comments",
                _ => "is not a hexadecimal word; keep only words and // comments",
            })?;
        bits.extend((0..digit_bits).map(|place| digit >> place & 1 == 1));
        if bits.len() > MAX_WORD_BITS {
            return Err("is longer than the limit of 262144 bits; put one word on each line");
        }
    }
    if bits.is_empty() { Err("has no digits; remove it") } else { Ok(()) }
}

/// Takes words apart. The first value is in the lowest bits, as at a core's ports, unless the user says otherwise.
pub(in crate::formats) struct Unpacker {
    framing: Framing,
    width: usize,
    /// The bits of each LLR.
    lane: usize,
    is_float: bool,
    starts_highest: bool,
    /// Bits above the last whole lane are side signals, such as `tlast`.
    has_flags: bool,
    /// The bits of the current frame that were delivered. Each frame of bits starts a word.
    filled: usize,
}

impl Unpacker {
    /// For words of `width` bits, of which `sample` holds the first.
    pub fn new(
        framing: Framing,
        width: usize,
        sample: &[Vec<bool>],
        choices: &Choices,
        remarks: &mut Remarks,
    ) -> Result<Self> {
        let starts_highest =
            if framing.content == Content::Llrs { choices.big_endian } else { choices.msb_first };
        let mut unpacker = Self {
            framing,
            width,
            lane: width,
            is_float: false,
            starts_highest,
            has_flags: false,
            filled: 0,
        };
        if framing.content != Content::Llrs {
            return Ok(unpacker);
        }
        if let Some(lane) = choices.lane_bits {
            let most = width.min(MAX_LANE_BITS);
            ensure!(
                (2..=most).contains(&(lane as usize)),
                "--lane-bits {lane} is not from 2 to {most}, as the words have {width} bits; leave it out"
            );
            return Ok(Self { lane: lane as usize, ..unpacker });
        }
        let found = lane_type(width, sample);
        unpacker.is_float = found.is_some_and(|element| element.kind == Kind::Float);
        unpacker.lane = found.map_or(if width > 32 { 8 } else { width }, |element| 8 * element.size);
        unpacker.has_flags = !width.is_multiple_of(unpacker.lane);
        let (count, lane) = (width / unpacker.lane, unpacker.lane);
        let kind = if unpacker.is_float { "floating point" } else { "two's complement" };
        if width > 8 {
            remarks.notes.push(match count {
                1 => format!(
                    "read each word as one LLR in {lane}-bit {kind}; --lane-bits splits it into several"
                ),
                _ => format!(
                    "read each word as {count} LLRs in {lane}-bit {kind}, the first in the {} bits; \
                     --lane-bits gives another width",
                    if starts_highest { "highest" } else { "lowest" }
                ),
            });
        }
        if unpacker.has_flags {
            remarks.warnings.push(format!("left out the highest {} bits of each word", width % lane));
        }
        Ok(unpacker)
    }

    /// The LLRs in a word.
    pub fn lanes(&self) -> usize {
        self.width / self.lane
    }

    pub fn traits(&self) -> Traits {
        Traits {
            bits: (!self.is_float).then_some(self.lane as u32),
            lanes: Some(self.lanes()),
            ..Traits::default()
        }
    }

    /// Appends the values of the word `bits`, which is used up.
    pub fn push(
        &mut self,
        bits: &mut Vec<bool>,
        values: &mut Vec<f32>,
    ) -> std::result::Result<(), &'static str> {
        if bits.iter().skip(self.width).any(|&bit| bit) {
            return Err("is wider than the first words; write all words with the same number of digits");
        }
        bits.resize(self.width, false);
        if self.framing.content != Content::Llrs {
            if self.starts_highest {
                bits.reverse();
            }
            let (used, padding) = bits.split_at(self.width.min(self.framing.frame - self.filled));
            self.filled = (self.filled + used.len()) % self.framing.frame;
            values.extend(used.iter().map(|&bit| f32::from(u8::from(bit))));
            return match padding.contains(&true) {
                true => Err("has bits beyond the end of a frame; check the code's options"),
                false => Ok(()),
            };
        }
        let (lanes, spare) = bits.split_at(self.width - self.width % self.lane);
        let is_padding = !spare.contains(&true) || !spare.contains(&false) && lanes.last() == Some(&true);
        if !is_padding && !self.has_flags {
            return Err("has bits above its last LLR; check --lane-bits");
        }
        let (shift, first) = (MAX_LANE_BITS - self.lane, values.len());
        values.extend(lanes.chunks_exact(self.lane).map(octets::number).map(|word| match self.lane {
            32 if self.is_float => f32::from_bits(word as u32),
            _ if self.is_float => f64::from_bits(word) as f32,
            // A single bit is a hard decision, which is dealt with as in any other file.
            1 => word as f32,
            _ => ((word << shift) as i64 >> shift) as f32,
        }));
        if self.starts_highest {
            values[first..].reverse();
        }
        Ok(())
    }
}

/// The type that fills words of whole bytes, if their values show it.
fn lane_type(width: usize, sample: &[Vec<bool>]) -> Option<Element> {
    if width <= 8 || !width.is_multiple_of(8) {
        return None;
    }
    let bytes_of = |word| octets::pack(word).chain(std::iter::repeat(0)).take(width / 8);
    let bytes: Vec<u8> = sample.iter().flat_map(|word| bytes_of(word)).take(samples::SAMPLE_BYTES).collect();
    samples::guess(&bytes).filter(|element| {
        !element.big_endian && element.kind != Kind::Unsigned && width.is_multiple_of(8 * element.size)
    })
}
