//! Streams users' data through the encoder, the channel and the decoder.

mod capture;
mod capture_options;
mod diagnosis;
mod fit;
pub(crate) mod in_memory;
mod levels;
mod pump;
mod receive;
mod sample;
mod status_log;
mod transmit;
mod unsigned;

pub(crate) use capture::Capture;
pub use capture_options::CaptureOptions;
pub(crate) use diagnosis::Hint;
pub(crate) use levels::judged_format;
pub(crate) use receive::{Received, decode};
pub(crate) use status_log::{StatusTable, StatusWords};
pub(crate) use transmit::{Sender, encode};

use crate::code::Code;
use crate::formats::framing::{Content, Framing};

/// How a file of this content divides into the frames of a code.
pub(crate) fn framing(code: &Code, content: Content) -> Framing {
    let (frame, block) = match content {
        Content::Payload => (code.payload_bits(), code.payload_bits()),
        _ if code.matching().is_some() => (code.frame_bits(), code.frame_bits()),
        Content::CodedBits | Content::Llrs => (code.frame_bits(), code.n()),
    };
    Framing { content, frame, block, drop_partial: false }
}
