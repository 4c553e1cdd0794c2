//! Keeps built files between runs.
//!
//! An entry is a folder with one file and its checksum. It is built under a lock, somewhere else,
//! and renamed into place, so neither two runs at once nor a killed one leave half an entry.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use super::hash::digest;
use crate::error::{IoContext, Result, invalid};
use crate::leftovers::Scratch;

const CHECKSUM: &str = "checksum";

pub(crate) fn folder() -> Result<PathBuf> {
    let chosen = std::env::var_os("PCM_RTL_CACHE").filter(|value| !value.is_empty()).map(PathBuf::from);
    let usual = || Some(directories::ProjectDirs::from("", "", "pcm-rtl")?.cache_dir().to_owned());
    let folder = chosen.or_else(usual).and_then(|folder| std::path::absolute(folder).ok());
    folder.ok_or_else(|| invalid!("there is no home folder; set PCM_RTL_CACHE to a folder"))
}

/// A folder that is removed when it is dropped.
pub(crate) fn scratch() -> Result<Scratch> {
    let parent = std::env::temp_dir();
    Scratch::new(&parent, "pcm-rtl-").cannot("make a folder in", &parent)
}

/// Makes a folder, and waits for the lock of this name in it. Dropping the file frees the lock.
pub(crate) fn lock(folder: &Path, name: &str) -> io::Result<File> {
    fs::create_dir_all(folder)?;
    let file = File::create(folder.join(name))?;
    file.lock().map(|()| file)
}

pub(crate) struct Built {
    pub path: PathBuf,
    /// Holds the file if the cache could not.
    _scratch: Option<Scratch>,
}

pub(crate) struct Entry {
    key: String,
    file: &'static str,
}

impl Entry {
    /// `parts` are all that decides the content of `file`.
    pub fn new(file: &'static str, parts: &[&str]) -> Self {
        Self { key: digest([file].iter().chain(parts)), file }
    }

    fn shelf() -> Result<PathBuf> {
        Ok(folder()?.join("cosim"))
    }

    /// The file, if it is there and whole.
    pub fn stored(&self) -> Option<Built> {
        let entry = Self::shelf().ok()?.join(&self.key);
        let path = entry.join(self.file);
        let is_whole = fs::read_to_string(entry.join(CHECKSUM)).ok()? == self.checksum(&path).ok()?;
        is_whole.then_some(Built { path, _scratch: None })
    }

    /// With the key in it, so that another entry's file cannot stand in for this one's.
    fn checksum(&self, file: &Path) -> io::Result<String> {
        Ok(digest([self.key.as_bytes(), &fs::read(file)?]))
    }

    /// The stored file, or else the one that `build` leaves in the empty folder that it is given.
    pub fn stored_or_built(
        &self,
        note: &dyn Fn(&str),
        build: impl FnOnce(&Path) -> Result<()>,
    ) -> Result<Built> {
        if let Some(built) = self.stored() {
            return Ok(built);
        }
        let (_lock, work) = match self.reserve() {
            Ok(reserved) => reserved,
            Err(error) => {
                note(&format!("warning: {error}; building without the cache"));
                let work = scratch()?;
                build(work.path())?;
                return Ok(Built { path: work.path().join(self.file), _scratch: Some(work) });
            }
        };
        if let Some(built) = self.stored() {
            return Ok(built);
        }
        build(work.path())?;
        let entry = Self::shelf()?.join(&self.key);
        self.store(work.path(), &entry).cannot("write", &entry)?;
        Ok(Built { path: entry.join(self.file), _scratch: None })
    }

    /// Waits for the entry's lock, and clears away what killed runs left of it.
    fn reserve(&self) -> Result<(File, Scratch)> {
        let (shelf, prefix) = (Self::shelf()?, format!("{}.building-", self.key));
        let reserve = || {
            let lock = lock(&shelf, &format!("{}.lock", self.key))?;
            for other in fs::read_dir(&shelf)?.flatten() {
                if other.file_name().to_string_lossy().starts_with(&prefix) {
                    // If this fails, the next build tries again.
                    let _ = fs::remove_dir_all(other.path());
                }
            }
            Ok((lock, Scratch::new(&shelf, &prefix)?))
        };
        reserve().cannot("write to the cache", &shelf)
    }

    fn store(&self, work: &Path, entry: &Path) -> io::Result<()> {
        let finished = work.join("finished");
        fs::create_dir(&finished)?;
        fs::write(finished.join(CHECKSUM), self.checksum(&work.join(self.file))?)?;
        fs::rename(work.join(self.file), finished.join(self.file))?;
        if entry.symlink_metadata().is_ok() {
            fs::rename(entry, work.join("damaged"))?;
        }
        fs::rename(finished, entry)
    }
}
