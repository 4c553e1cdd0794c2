//! The encoder and the channel, on whole files.

use super::levels::{Levels, SIGN_FLAGS};
use super::pump::{Source, pump};
use crate::channel::{Channel, Medium};
use crate::code::{Code, FixedPoint};
use crate::error::Result;
use crate::formats::array_writer::{ArrayWriter, Sample};
use crate::formats::bit_writer::BitWriter;
use crate::formats::bits::BitReader;
use crate::random::rng_at;

/// Enough to tell what share of a channel's LLRs clip.
const TRIAL_BITS: usize = 10_000;

/// Payload frames, read in numbers that suit their coded size, which at a low rate is far larger.
struct Payloads<'a> {
    reader: &'a mut BitReader,
    expansion: usize,
}

impl Source for Payloads<'_> {
    type Value = bool;

    fn read(&mut self, frames: usize, bits: &mut Vec<bool>) -> Result<()> {
        self.reader.read(frames.div_ceil(self.expansion), bits)
    }
}

impl Source for BitReader {
    type Value = bool;

    fn read(&mut self, frames: usize, bits: &mut Vec<bool>) -> Result<()> {
        BitReader::read(self, frames, bits)
    }
}

/// Returns the number of frames.
pub(crate) fn encode(
    code: &Code,
    reader: &mut BitReader,
    writer: &mut BitWriter,
    threads: usize,
) -> Result<u64> {
    let worker = |_, payloads: &[bool]| {
        let mut coded = Vec::new();
        for payload in payloads.chunks_exact(code.payload_bits()) {
            coded.append(&mut code.codeword(&code.message(payload)));
        }
        coded
    };
    let mut payloads = Payloads { reader, expansion: code.frame_bits() / code.payload_bits() };
    pump(&mut payloads, code.payload_bits(), vec![worker; threads], |_, coded| writer.write(&coded))
}

/// Sends frames through a channel, with noise that depends on the seed and the frame's index alone.
pub(crate) struct Sender {
    medium: Box<dyn Medium>,
    seed: u64,
    frame_bits: usize,
}

/// What a channel did.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sent {
    pub frames: u64,
    /// Bits whose LLR has the wrong sign.
    pub flipped: u64,
}

impl Sender {
    pub fn new(code: &Code, channel: Channel, ebn0: f64, seed: u64) -> Self {
        Self { medium: channel.at(code, ebn0), seed, frame_bits: code.frame_bits() }
    }

    pub fn frame_bits(&self) -> usize {
        self.frame_bits
    }

    /// The LLRs of the frame with this index.
    pub fn llrs(&self, index: u64, frame: &[bool]) -> impl Iterator<Item = f32> {
        self.medium.send(frame, &mut rng_at(self.seed, &[index])).into_iter()
    }

    /// What the user should know if the LLRs go through this quantiser.
    pub fn warnings(&self, quantiser: FixedPoint) -> Vec<String> {
        let (mut levels, mut rng) = (Levels::new(quantiser), rng_at(self.seed, &[]));
        let trial: Vec<bool> = (0..TRIAL_BITS).map(|bit| bit % 2 == 1).collect();
        levels.add(self.medium.send(&trial, &mut rng).into_iter());
        levels.warnings(true, SIGN_FLAGS)
    }

    /// `convert` turns an LLR into what the file holds.
    pub fn send<T: Sample + Send>(
        &self,
        reader: &mut BitReader,
        mut writer: ArrayWriter<T>,
        convert: impl Fn(f32) -> T + Sync,
        threads: usize,
    ) -> Result<Sent> {
        let worker = |first: u64, bits: &[bool]| {
            let (mut values, mut flipped) = (Vec::with_capacity(bits.len()), 0);
            for (frame, index) in bits.chunks_exact(self.frame_bits).zip(first..) {
                for (&bit, llr) in frame.iter().zip(self.llrs(index, frame)) {
                    flipped += u64::from((llr < 0.0) != bit);
                    values.push(convert(llr));
                }
            }
            (values, flipped)
        };
        let mut flipped = 0;
        let frames = pump(reader, self.frame_bits, vec![worker; threads], |_, (values, count)| {
            flipped += count;
            writer.write(&values)
        })?;
        writer.finish()?;
        Ok(Sent { frames, flipped })
    }
}
