//! The encoder and the channel, on frames in memory.

use super::shares::Shares;
use super::{BatchOptions, ensure_room, whole_frames};
use crate::api::Monitor;
use crate::code::Code;
use crate::error::{Result, invalid};
use crate::link::Sender;

/// Encodes frames in memory. Threads can share one.
#[derive(Clone, Debug)]
pub struct BatchEncoder {
    code: Code,
}

impl BatchEncoder {
    /// The encoder of this code.
    pub fn new(code: &Code) -> Self {
        Self { code: code.clone() }
    }

    /// Fills `coded` with the coded bits of whole frames. Both hold one bit in each byte, frame after frame.
    pub fn encode(
        &self,
        payloads: &[u8],
        coded: &mut [u8],
        options: &BatchOptions,
        monitor: &Monitor,
    ) -> Result<()> {
        let code = &self.code;
        let input = Bits { bytes: payloads, frame: code.payload_bits(), what: "payload bits" };
        input.map_into(coded, (code.frame_bits(), "coded bits"), options, monitor, |_, payload, coded| {
            let bits = code.codeword(&code.message(payload));
            coded.iter_mut().zip(bits).for_each(|(byte, bit)| *byte = bit.into());
        })
    }
}

/// Fills `llrs` with what `channel` makes of whole frames of coded bits.
pub(crate) fn send(
    channel: &Sender,
    coded: &[u8],
    llrs: &mut [f32],
    options: &BatchOptions,
    monitor: &Monitor,
) -> Result<()> {
    let input = Bits { bytes: coded, frame: channel.frame_bits(), what: "coded bits" };
    input.map_into(llrs, (input.frame, "LLRs"), options, monitor, |index, bits, llrs| {
        llrs.iter_mut().zip(channel.llrs(index, bits)).for_each(|(place, llr)| *place = llr);
    })
}

/// Frames of a caller's bits, not yet checked.
struct Bits<'a> {
    bytes: &'a [u8],
    frame: usize,
    what: &'static str,
}

impl Bits<'_> {
    /// Calls `fill` with each frame's number, its bits and its part of `output`.
    fn map_into<T: Send>(
        &self,
        output: &mut [T],
        (width, output_name): (usize, &str),
        options: &BatchOptions,
        monitor: &Monitor,
        fill: impl Fn(u64, &[bool], &mut [T]) + Sync,
    ) -> Result<()> {
        let Self { bytes, frame, what } = *self;
        let frames = whole_frames(bytes.len(), frame, what)?;
        ensure_room(output.len(), frames, width, output_name)?;
        let shares = Shares::new(frames, width, options)?;
        let runs = bytes.chunks(shares.frames * frame).zip(output.chunks_mut(shares.frames * width));
        shares.run(runs, monitor, |first, (bytes, output)| {
            for (offset, (bytes, output)) in (0..).zip(bytes.chunks(frame).zip(output.chunks_mut(width))) {
                let index = first.wrapping_add(offset);
                if let Some(place) = bytes.iter().position(|&byte| byte > 1) {
                    return Err(invalid!("{what} must be 0 or 1, but bit {place} of frame {index} is not"));
                }
                fill(index, &bytes.iter().map(|&byte| byte == 1).collect::<Vec<_>>(), output);
            }
            Ok(())
        })
    }
}
