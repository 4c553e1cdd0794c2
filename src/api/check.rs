//! Tells whether a core's folder is up to date.

use std::path::{Path, PathBuf};

use serde::{Serialize, Serializer};
use serde_json::json;

use crate::error::Result;
use crate::handoff::Differences;
use crate::hdl::Core;

/// What [`check`] found.
#[derive(Clone, Debug)]
pub struct CheckReport {
    pub(crate) out: PathBuf,
    pub(crate) differences: Differences,
}

/// Compares a folder with what [`generate`](super::generate()) would write, as `pcm-rtl gen --check` does.
///
/// Without a core it takes the folder's own `pcm.toml`. Line ends, and comments in that file, do not count.
/// A difference is no error: ask [`CheckReport::passed`].
pub fn check(folder: &Path, core: Option<&Core>) -> Result<CheckReport> {
    let differences =
        core.map_or_else(|| Differences::of_own_options(folder), |core| Differences::of(folder, core))?;
    Ok(CheckReport { out: folder.to_owned(), differences })
}

impl CheckReport {
    /// Whether the folder is up to date.
    pub fn passed(&self) -> bool {
        self.differences.is_empty()
    }

    /// A line for another version, one for changed options, and one for each file that differs.
    pub fn problems(&self) -> Vec<String> {
        let files = self
            .differences
            .files
            .iter()
            .map(|file| format!("{} is {}", self.out.join(&file.path).display(), file.state));
        self.differences.causes(&self.out).into_iter().chain(files).collect()
    }
}

impl Serialize for CheckReport {
    fn serialize<S: Serializer>(&self, to: S) -> std::result::Result<S::Ok, S::Error> {
        let Differences { other_version, options, files, .. } = &self.differences;
        json!({
            "passed": self.passed(),
            "out": self.out.display().to_string(),
            "other_version": other_version,
            "options": options,
            "files": files,
            "problems": self.problems(),
        })
        .serialize(to)
    }
}
