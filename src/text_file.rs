//! A file that is made in memory, for a core's folder or a tool's. `build.rs` includes this file too.

use std::fs;
use std::path::{Path, PathBuf};

use crate::error::{IoContext, Result};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct TextFile {
    /// Relative to the folder, with `/` between its parts, and safe in a script without quotes.
    pub path: String,
    pub text: String,
}

impl TextFile {
    /// Makes the folders that lead to it, and returns its whole path.
    pub fn make_way(&self, folder: &Path) -> Result<PathBuf> {
        let path = folder.join(&self.path);
        path.parent().map_or(Ok(()), fs::create_dir_all).cannot("create the folder of", &path)?;
        Ok(path)
    }
}

/// For a folder that nobody else is using: the files are written in place.
pub(crate) fn write_all(folder: &Path, files: &[TextFile]) -> Result<()> {
    files.iter().try_for_each(|file| {
        let path = file.make_way(folder)?;
        fs::write(&path, &file.text).cannot("write", &path)
    })
}
