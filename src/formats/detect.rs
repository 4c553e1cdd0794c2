//! Tells the format of a file from its name, or failing that from its first bytes.

use std::path::Path;

use super::input::Input;
use super::{npy, text};
use crate::error::Result;

const SNIFFED_BYTES: usize = 256;

/// The extension, in lower case.
pub(super) fn extension(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

/// The extension that the first bytes call for, if they are text or a `.npy` header.
pub(super) fn extension_by_content(input: &mut Input) -> Result<&'static str> {
    let start = input.peek(SNIFFED_BYTES)?;
    Ok(match start.starts_with(npy::MAGIC) {
        true => "npy",
        false if text::looks_like_text(&start) => "txt",
        false => "",
    })
}

/// What parts the values of a text file of this name.
pub(super) fn separator(path: &Path) -> u8 {
    if extension(path) == "tsv" { b'\t' } else { b' ' }
}
