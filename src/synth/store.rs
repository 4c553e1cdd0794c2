//! Keeps each run of a tool in a folder of the cache, named by a hash of all that decides its result.

use std::fs;
use std::path::{Path, PathBuf};

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::error::{Result, ensure, invalid};
use crate::formats::atomic;
use crate::text_file::TextFile;
use crate::toolchain::cache;
use crate::toolchain::hash::digest;

/// The name carries the format's version. It is written last, so it marks a run that ended well.
const RESULT: &str = "result-v1.json";

pub(super) struct Entry {
    folder: PathBuf,
}

/// Blank lines and lines of comment change no logic, unless the comment is a directive.
fn matters(line: &str) -> bool {
    let directive =
        |comment: &str| ["synthesis", "synopsys"].iter().any(|word| comment.trim().starts_with(word));
    !line.is_empty()
        && line.strip_prefix("//").is_none_or(|comment| directive(comment) || comment.contains("*/"))
}

impl Entry {
    pub fn for_files(tool: &str, files: &[TextFile]) -> Result<Self> {
        let lines = files.iter().flat_map(|file| {
            [file.path.as_str()]
                .into_iter()
                .chain(file.text.lines().map(str::trim).filter(|line| matters(line)))
        });
        Ok(Self { folder: cache::folder()?.join("synth").join(digest([tool].into_iter().chain(lines))) })
    }

    /// The run of another tool on this run's output.
    pub fn child(&self, tool: &str, arguments: &[String]) -> Self {
        let key = digest([tool].into_iter().chain(arguments.iter().map(String::as_str)));
        Self { folder: self.folder.join(format!("route-{key}")) }
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub fn into_folder(self) -> PathBuf {
        self.folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.join(name)
    }

    /// The stored result, or else that of `run`. Of two processes, the second waits for the first.
    pub fn result<T: Serialize + DeserializeOwned>(
        &self,
        cached_only: bool,
        run: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        let stored = || serde_json::from_slice(&fs::read(self.path(RESULT)).ok()?).ok();
        if let Some(result) = stored() {
            return Ok(result);
        }
        ensure!(!cached_only, "this run is not in the cache; leave out --cached-only to make it");
        let _lock = cache::lock(&self.folder, "lock").map_err(|error| {
            invalid!(
                "cannot write to {}: {error}; set PCM_RTL_CACHE to another folder",
                self.folder.display()
            )
        })?;
        if let Some(result) = stored() {
            return Ok(result);
        }
        let result = run()?;
        let json =
            serde_json::to_string_pretty(&result).map_err(|error| invalid!("cannot write JSON: {error}"))?;
        atomic::write(&self.path(RESULT), json)?;
        Ok(result)
    }
}
