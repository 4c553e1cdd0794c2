//! Streams users' data through the encoder, the channel and the decoder.

mod capture;
mod capture_options;
mod diagnosis;
mod evidence;
mod hint;
pub(crate) mod in_memory;
mod levels;
mod opening;
mod pump;
mod readings;
mod receive;
mod sample;
mod status_log;
mod transmit;
mod unsigned;
mod variants;

pub(crate) use capture::Capture;
pub use capture_options::CaptureOptions;
pub(crate) use hint::Hint;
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
    let unmatched = Some(code.message_bits()).filter(|&bits| content != Content::Payload && bits != frame);
    Framing { content, frame, block, drop_partial: false, has_pairs: false, unmatched }
}
