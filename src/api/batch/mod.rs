//! Encodes and decodes frames in memory, many at a time. The Python and C libraries stand on this.

mod decoder;
mod encoder;
mod llr;
mod shares;

pub use self::decoder::BatchDecoder;
pub use self::encoder::BatchEncoder;
pub(crate) use self::encoder::send;
pub(crate) use self::llr::inspect;
pub use self::llr::{Llr, quantise};
use crate::error::{Result, ensure};

/// The options of [`BatchEncoder::encode`] and [`BatchDecoder::decode`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct BatchOptions {
    /// Worker threads; by default one for each core. Results do not depend on their number.
    pub threads: Option<usize>,
    /// The number that an error gives to the first frame, for a caller that sends its frames in parts.
    pub first_frame: u64,
}

/// The number of frames in `length` values.
fn whole_frames(length: usize, frame: usize, what: &str) -> Result<usize> {
    ensure!(length.is_multiple_of(frame), "a frame has {frame} {what}, but {length} were given");
    Ok(length / frame)
}

fn ensure_room(length: usize, frames: usize, frame: usize, what: &str) -> Result<()> {
    let needed = frames.saturating_mul(frame);
    ensure!(length == needed, "the output for the {what} has {length} places, but must have {needed}");
    Ok(())
}
