//! Output that appears whole or not at all.

use std::fs;
use std::io::Write;
use std::path::Path;

use crate::error::{IoContext, Result};

/// Writes beside `path` and renames into place, so a failure leaves the earlier file as it was.
pub(crate) fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Opened by hand, since tempfile's own files can be read by their owner alone.
    let mut file = tempfile::Builder::new()
        .prefix(".pcm-rtl-")
        .make_in(folder, |beside| fs::File::create_new(beside))
        .cannot("write", path)?;
    file.write_all(contents.as_ref()).cannot("write", path)?;
    file.persist(path).map_err(|failure| failure.error).cannot("write", path)?;
    Ok(())
}
