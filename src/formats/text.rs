//! Small text files, as editors on any system save them.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::error::{IoContext, Result, ensure};

/// Reads a file of at most `limit` bytes, in UTF-8 or in the encoding that its byte-order mark names.
pub(crate) fn read(path: &Path, limit: u64) -> Result<String> {
    let mut bytes = Vec::new();
    File::open(path).and_then(|file| file.take(limit + 1).read_to_end(&mut bytes)).cannot("read", path)?;
    ensure!(
        bytes.len() as u64 <= limit,
        "{} is larger than the limit of {limit} bytes for such a file",
        path.display()
    );
    Ok(encoding_rs::UTF_8.decode(&bytes).0.into_owned())
}
