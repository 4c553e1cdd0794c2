//! Unpacks compressed data, up to a limit.

use std::io::Read;
use std::path::Path;

use flate2::read::MultiGzDecoder;

use super::{MAX_BYTES, TOO_LARGE};
use crate::error::{Result, ensure, invalid};
use crate::formats::input::Input;
use crate::formats::signature::Signature;

/// A gzip file does not say its size in advance, so its limit is one that is quickly reached.
const MAX_GZIP_BYTES: usize = 32 << 20;
/// No deflate stream grows by more.
const MAX_RATIO: usize = 1032;

/// Refuses a file whose parts, by their headers, unpack to `total` bytes.
pub(super) fn ensure_within_limit(total: u64, name: &Path) -> Result<()> {
    ensure!(
        total <= MAX_BYTES as u64,
        "{} unpacks to more than the limit of {MAX_BYTES} bytes; {TOO_LARGE}",
        name.display()
    );
    Ok(())
}

/// The `size` bytes that `packed_size` bytes were promised to give, if that is just what they give.
pub(super) fn exactly(decoder: impl Read, size: usize, packed_size: usize) -> Option<Vec<u8>> {
    if size / MAX_RATIO > packed_size {
        return None;
    }
    // Asking for one byte more makes the decoder reach its checksum.
    let mut bytes = Vec::with_capacity(size + 1);
    decoder.take(size as u64 + 1).read_to_end(&mut bytes).ok()?;
    (bytes.len() == size).then_some(bytes)
}

/// What a gzip file holds. Any other input is returned as it is.
pub(crate) fn gunzipped(mut input: Input) -> Result<Input> {
    if Signature::of_input(&mut input)? != Signature::Gzip {
        return Ok(input);
    }
    let (name, mut bytes) = (input.name().to_owned(), Vec::new());
    let shown = name.display();
    MultiGzDecoder::new(input).take(MAX_GZIP_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(|error| {
        invalid!("{shown} is a gzip file that is damaged or cut off ({error}); copy it again")
    })?;
    ensure!(
        bytes.len() <= MAX_GZIP_BYTES,
        "{shown} is a gzip file that unpacks to more than the limit of {MAX_GZIP_BYTES} bytes; \
         unpack it with gunzip first"
    );
    Ok(Input::of_bytes(&name, bytes.into()))
}
