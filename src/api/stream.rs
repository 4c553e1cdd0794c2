//! What `encode`, `channel` and `decode` share: an input that is read once, with progress.

use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::Monitor;
use crate::error::Result;
use crate::formats::atomic;
use crate::formats::input::Input;
use crate::formats::reading::Remarks;

/// Opens `input`, unless one of the outputs would destroy it. `monitor` hears of the bytes as they are read.
pub(super) fn open<'a>(
    input: &Path,
    outputs: impl IntoIterator<Item = &'a Path>,
    monitor: &Monitor,
) -> Result<Input> {
    outputs.into_iter().try_for_each(|output| atomic::ensure_distinct(input, output))?;
    let mut input = Input::open(input)?;
    let (monitor, size, read) = (monitor.clone(), input.size(), AtomicU64::new(0));
    input.watch(move |bytes| monitor.progress("", read.fetch_add(bytes, Relaxed) + bytes, size));
    Ok(input)
}

/// Passes on what a reader said of a file.
pub(super) fn tell(remarks: Remarks, monitor: &Monitor) {
    remarks.notes.iter().for_each(|note| monitor.note(&format!("note: {note}")));
    monitor.warn(remarks.warnings);
}
