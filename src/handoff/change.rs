//! Changes many files of a folder, all or none.
//!
//! A journal lists the steps. Each new file is then written beside its target, and each old one gets a second
//! name. Only renames and removals follow, and those can be undone without any free space. The journal goes
//! last, so whoever finds one knows that a run was killed, and can tidy up as that run would have.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::manifest::{hash, on_disk, stays_inside};
use crate::error::{IoContext, Result, ensure, invalid};
use crate::formats::{atomic, staged};
use crate::text_file::TextFile;

const JOURNAL: &str = ".pcm-rtl-journal.json";
const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Journal {
    version: u32,
    /// The folders to make, the outer ones first.
    folders: BTreeSet<String>,
    steps: Vec<Step>,
}

#[derive(Serialize, Deserialize)]
struct Step {
    path: String,
    /// The hash of the file before and after, if there is one.
    old: Option<String>,
    new: Option<String>,
}

/// Where a step's file is, and its two hidden companions.
struct Names {
    target: PathBuf,
    old: PathBuf,
    new: PathBuf,
}

impl Step {
    /// A link is written through, but removed itself.
    fn names(&self, folder: &Path) -> io::Result<Names> {
        let path = folder.join(&self.path);
        let target = if self.new.is_some() { atomic::destination(&path)? } else { path };
        let [old, new] = ["old", "new"].map(|which| staged::beside(&target).with_extension(which));
        Ok(Names { target, old, new })
    }

    fn is_taken(&self, folder: &Path) -> bool {
        on_disk(folder, &self.path).is_ok_and(|contents| contents.map(|contents| hash(&contents)) == self.new)
    }

    fn prepare(&self, folder: &Path, text: Option<&str>) -> io::Result<()> {
        let Names { target, old, new } = self.names(folder)?;
        if let Some(text) = text {
            let mut file = File::create_new(&new)?;
            staged::inherit(&file, &target)?;
            // Some file systems report a full disk or quota only when the data is synced.
            file.write_all(text.as_bytes()).and_then(|()| file.sync_data())?;
        }
        match self.old {
            Some(_) if text.is_some() => {
                fs::hard_link(&target, &old).or_else(|_| fs::copy(&target, &old).map(drop))
            }
            _ => Ok(()),
        }
    }

    fn take(&self, folder: &Path) -> io::Result<()> {
        let Names { target, old, new } = self.names(folder)?;
        if self.new.is_some() { fs::rename(new, target) } else { fs::rename(target, old) }
    }

    /// A file that has been edited since the step was taken is left as it is.
    fn tidy(&self, folder: &Path, undoes: bool) -> io::Result<()> {
        let Ok(Names { target, old, new }) = self.names(folder) else { return Ok(()) };
        let is_there = |path: &Path| path.symlink_metadata().is_ok();
        if undoes && !is_there(&new) && self.is_taken(folder) {
            match self.old {
                Some(_) if is_there(&old) => fs::rename(&old, &target)?,
                Some(_) => {}
                None => fs::remove_file(&target)?,
            }
        }
        [old, new].iter().filter(|path| is_there(path)).try_for_each(fs::remove_file)
    }
}

impl Journal {
    /// `None` also for one that was cut off, since nothing had been touched then.
    fn read(folder: &Path) -> Result<Option<Self>> {
        let text = on_disk(folder, JOURNAL)?.unwrap_or_default();
        let Ok(json) = serde_json::from_slice::<serde_json::Value>(&text) else { return Ok(None) };
        let is_sound = |journal: &Self| {
            let mut paths = journal.folders.iter().chain(journal.steps.iter().map(|step| &step.path));
            journal.version == VERSION && paths.all(|path| stays_inside(path))
        };
        let unknown = || {
            let path = folder.join(JOURNAL);
            invalid!(
                "{} is from a run of another pcm-rtl that was killed; run gen with that version",
                path.display()
            )
        };
        serde_json::from_value(json).ok().filter(is_sound).map(Some).ok_or_else(unknown)
    }

    fn taken(&self, folder: &Path) -> usize {
        self.steps.iter().filter(|step| step.is_taken(folder)).count()
    }

    fn carry_out(&self, folder: &Path, files: &[&TextFile]) -> Result<()> {
        let path = folder.join(JOURNAL);
        let write =
            |mut file: File| file.write_all(&serde_json::to_vec(self)?).and_then(|()| file.sync_data());
        File::create_new(&path).and_then(write).cannot("write to", folder)?;
        for path in self.folders.iter().map(|inner| folder.join(inner)) {
            fs::create_dir(&path).cannot("create", &path)?;
        }
        for (index, step) in self.steps.iter().enumerate() {
            let text = files.get(index).map(|file| file.text.as_str());
            step.prepare(folder, text).cannot("write", &folder.join(&step.path))?;
        }
        self.steps.iter().try_for_each(|step| step.take(folder).cannot("replace", &folder.join(&step.path)))
    }

    fn tidy(&self, folder: &Path, undoes: bool) -> Result<()> {
        for step in &self.steps {
            step.tidy(folder, undoes)
                .cannot(if undoes { "restore" } else { "tidy up beside" }, &folder.join(&step.path))?;
        }
        for inner in self.folders.iter().rev().filter(|_| undoes) {
            // One that holds a user's file stays.
            let _ = fs::remove_dir(folder.join(inner));
        }
        remove_journal(folder)
    }
}

fn remove_journal(folder: &Path) -> Result<()> {
    let path = folder.join(JOURNAL);
    match fs::remove_file(&path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
        removed => removed.cannot("remove", &path),
    }
}

/// The caller holds the folder's lock. After an error, the folder is as it was.
pub(super) fn apply(folder: &Path, files: &[&TextFile], removed: &BTreeSet<&str>) -> Result<()> {
    let written = files.iter().map(|file| (file.path.as_str(), Some(hash(file.text.as_bytes()))));
    let step = |(path, new): (&str, Option<String>)| {
        Ok(Step { path: path.to_owned(), old: on_disk(folder, path)?.map(|contents| hash(&contents)), new })
    };
    let parents =
        files.iter().flat_map(|file| file.path.match_indices('/').map(|(end, _)| &file.path[..end]));
    let journal = Journal {
        version: VERSION,
        folders: parents.filter(|inner| !folder.join(inner).exists()).map(str::to_owned).collect(),
        steps: written.chain(removed.iter().map(|&path| (path, None))).map(step).collect::<Result<_>>()?,
    };
    let outcome = journal.carry_out(folder, files);
    // If this fails too, the journal stays for the next run.
    let tidied = journal.tidy(folder, outcome.is_err());
    outcome.and(tidied)
}

/// Tidies up after a run that was killed, and says whether there was one. The caller holds the folder's lock.
pub(super) fn recover(folder: &Path) -> Result<bool> {
    let was_killed = folder.join(JOURNAL).exists();
    match Journal::read(folder)? {
        Some(journal) => journal.tidy(folder, journal.taken(folder) < journal.steps.len())?,
        None if was_killed => remove_journal(folder)?,
        None => {}
    }
    Ok(was_killed)
}

/// For those who only read a folder.
pub(super) fn ensure_whole(folder: &Path) -> Result<()> {
    let is_mixed = |journal: Journal| (1..journal.steps.len()).contains(&journal.taken(folder));
    ensure!(
        !Journal::read(folder)?.is_some_and(is_mixed),
        "{} is mixed from two cores, because `pcm-rtl gen` was killed there, or is still writing; run gen again, \
         which first restores the old core",
        folder.display()
    );
    Ok(())
}

/// The journal's name, if a killed run has left one.
pub(super) fn journal_left(folder: &Path) -> Option<&'static str> {
    folder.join(JOURNAL).exists().then_some(JOURNAL)
}
