//! Writes a core's files without destroying anyone's work.
//!
//! A manifest in the folder holds the hash of each file written. A file is replaced or removed
//! only while it still has that hash.

use std::collections::BTreeSet;
use std::fs;
use std::io::ErrorKind;
use std::path::{Component, Path};

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use crate::error::{IoContext, Result, ensure, invalid};
use crate::formats::{atomic, text};
use crate::text_file::TextFile;

const MANIFEST: &str = ".pcm-rtl-files.json";
const VERSION: u32 = 1;
const MAX_MANIFEST_BYTES: u64 = 1 << 20;

#[derive(Serialize, Deserialize)]
pub(crate) struct Manifest {
    version: u32,
    /// The core's name.
    name: String,
    /// Absent from the first release's folders, whose cores keep `s_axis_tready` high during a reset.
    #[serde(default)]
    pub refuses_beats_in_reset: bool,
    /// Pairs of path and hash. A path has two while its file is being replaced.
    pub files: BTreeSet<(String, String)>,
}

impl Manifest {
    /// A manifest that cannot be read vouches for no file.
    pub(super) fn read(folder: &Path) -> Option<Self> {
        Self::parse(&text::read(&folder.join(MANIFEST), MAX_MANIFEST_BYTES).ok()?)
    }

    pub fn parse(text: &str) -> Option<Self> {
        let manifest: Self = serde_json::from_str(text).ok()?;
        let inside =
            |path: &str| Path::new(path).components().all(|part| matches!(part, Component::Normal(_)));
        (manifest.version == VERSION && manifest.files.iter().all(|(path, _)| inside(path)))
            .then_some(manifest)
    }

    fn write(&self, folder: &Path) -> Result<()> {
        let json = serde_json::to_string_pretty(self)
            .map_err(|error| invalid!("cannot write {MANIFEST}: {error}"))?;
        atomic::write(&folder.join(MANIFEST), json + "\n")
    }
}

/// Carriage returns are left out, since a checkout on Windows may have added them.
fn entry(path: &str, contents: &[u8]) -> (String, String) {
    let hash = contents.split(|&byte| byte == b'\r').fold(Sha256::new(), Digest::chain_update).finalize();
    (path.to_owned(), hash.iter().map(|byte| format!("{byte:02x}")).collect())
}

fn entry_on_disk(folder: &Path, path: &str) -> Result<Option<(String, String)>> {
    match fs::read(folder.join(path)) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
        contents => Ok(Some(entry(path, &contents.cannot("read", &folder.join(path))?))),
    }
}

/// Writes the files of the core called `name`, and removes those that it had before and has no more.
/// Without `force`, nothing is written if any file in the way is someone else's or was edited.
pub(crate) fn write_folder(folder: &Path, name: &str, files: &[TextFile], force: bool) -> Result<()> {
    ensure!(!folder.is_file(), "--out {} is a file; give a folder", folder.display());
    let earlier = match Manifest::read(folder) {
        Some(manifest) if manifest.name == name => manifest.files,
        Some(Manifest { name: other, .. }) => {
            ensure!(
                force,
                "{} holds the core {other:?}, whose pcm.toml would be lost; choose another --out, or add --force",
                folder.display()
            );
            BTreeSet::new()
        }
        None => BTreeSet::new(),
    };
    let current: BTreeSet<_> = files.iter().map(|file| entry(&file.path, file.text.as_bytes())).collect();
    let mut manifest = Manifest {
        version: VERSION,
        name: name.to_owned(),
        refuses_beats_in_reset: true,
        files: &earlier | &current,
    };
    let mut foreign = Vec::new();
    for file in files {
        if entry_on_disk(folder, &file.path)?.is_some_and(|found| !manifest.files.contains(&found)) {
            foreign.push(file.path.as_str());
        }
    }
    ensure!(
        force || foreign.is_empty(),
        "{} holds files that gen did not write, or that were edited since: {}; nothing was written. \
         Move them, choose another --out, or add --force to replace them",
        folder.display(),
        foreign.join(", ")
    );

    // Both sets of hashes stand until the end, so that an interrupted run can be repeated.
    fs::create_dir_all(folder).cannot("create", folder)?;
    manifest.write(folder)?;
    for file in files {
        atomic::write(&file.make_way(folder)?, &file.text)?;
    }
    for stale in earlier.difference(&current) {
        if entry_on_disk(folder, &stale.0)?.as_ref() == Some(stale) {
            let path = folder.join(&stale.0);
            fs::remove_file(&path).cannot("remove", &path)?;
        }
    }
    manifest.files = current;
    manifest.write(folder)
}
