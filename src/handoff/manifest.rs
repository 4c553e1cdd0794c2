//! A folder's record of what `gen` wrote there, and from which options.

use std::collections::BTreeSet;
use std::fs;
use std::io::ErrorKind;
use std::path::{Component, Path};

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::config;
use crate::error::{IoContext, Result, invalid};
use crate::formats::text;
use crate::text_file::TextFile;

pub(super) const MANIFEST: &str = ".pcm-rtl-files.json";
const VERSION: u32 = 1;
const MAX_MANIFEST_BYTES: u64 = 8 << 20;

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Manifest {
    version: u32,
    /// The core's name.
    pub name: String,
    /// Absent from the first release's folders, whose cores keep `s_axis_tready` high during a reset.
    #[serde(default)]
    pub refuses_beats_in_reset: bool,
    /// The lines of `pcm.toml`, without what its user has added. Absent before 0.3.
    #[serde(default)]
    pub options: Vec<String>,
    /// Pairs of path and hash. An interrupted run of an earlier release leaves two for a path.
    pub files: BTreeSet<(String, String)>,
}

impl Manifest {
    pub(super) fn new(name: &str, files: &[TextFile]) -> Self {
        let options =
            files.iter().filter(|file| file.path == config::FILE_NAME).flat_map(|file| file.text.lines());
        Self {
            version: VERSION,
            name: name.to_owned(),
            refuses_beats_in_reset: true,
            options: options.filter(|line| !line.starts_with('#')).map(str::to_owned).collect(),
            files: files.iter().map(|file| (file.path.clone(), hash(file.text.as_bytes()))).collect(),
        }
    }

    /// A manifest that cannot be read vouches for no file.
    pub(super) fn read(folder: &Path) -> Option<Self> {
        Self::parse(&text::read(&folder.join(MANIFEST), MAX_MANIFEST_BYTES).ok()?)
    }

    pub fn parse(text: &str) -> Option<Self> {
        let manifest: Self = serde_json::from_str(text).ok()?;
        (manifest.version == VERSION && manifest.files.iter().all(|(path, _)| stays_inside(path)))
            .then_some(manifest)
    }

    pub(super) fn file(&self) -> Result<TextFile> {
        let json = serde_json::to_string_pretty(self)
            .map_err(|error| invalid!("cannot write {MANIFEST}: {error}"))?;
        Ok(TextFile { path: MANIFEST.to_owned(), text: json + "\n" })
    }

    /// Whether `gen` wrote this.
    pub(super) fn vouches_for(&self, path: &str, contents: &[u8]) -> bool {
        self.files.contains(&(path.to_owned(), hash(contents)))
    }

    /// The files that it lists and that are not among `files`, as far as they are there and unedited.
    pub(super) fn surplus(&self, folder: &Path, files: &[TextFile]) -> Result<BTreeSet<&str>> {
        let mut surplus = BTreeSet::new();
        for (path, _) in self.files.iter().filter(|(path, _)| files.iter().all(|file| file.path != *path)) {
            if on_disk(folder, path)?.is_some_and(|contents| self.vouches_for(path, &contents)) {
                surplus.insert(path.as_str());
            }
        }
        Ok(surplus)
    }
}

pub(super) fn stays_inside(path: &str) -> bool {
    Path::new(path).components().all(|part| matches!(part, Component::Normal(_)))
}

/// Carriage returns are left out, since a checkout on Windows may have added them.
pub(super) fn hash(contents: &[u8]) -> String {
    let hash = contents.split(|&byte| byte == b'\r').fold(Sha256::new(), Digest::chain_update).finalize();
    crate::formats::octets::hex(&hash)
}

pub(super) fn on_disk(folder: &Path, path: &str) -> Result<Option<Vec<u8>>> {
    let path = folder.join(path);
    match fs::read(&path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        contents => contents.map(Some).cannot("read", &path),
    }
}
