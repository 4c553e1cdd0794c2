//! Writes a core's files without destroying anyone's work.
//!
//! A file is replaced or removed only while it has the hash that the manifest gives it. `pcm.toml` is the user's to
//! edit, so it is changed key by key.

use std::fs::{self, File};
use std::path::Path;

use super::change;
use super::manifest::{Manifest, hash, on_disk};
use crate::config::{self, Config};
use crate::error::{IoContext, Result, ensure};
use crate::formats::staged::Lock;
use crate::formats::{atomic, text};
use crate::hdl::Core;
use crate::leftovers;
use crate::text_file::TextFile;

pub(crate) struct Writer<'a> {
    pub folder: &'a Path,
    pub core: &'a Core,
    /// Replace files that were edited, or are someone else's.
    pub force: bool,
    /// The core comes from the folder's own `pcm.toml`, so no edit of that is lost.
    pub is_from_own_config: bool,
    /// Hears of what is about to happen.
    pub warn: &'a dyn Fn(String),
}

impl Writer<'_> {
    /// Writes the core's files, and removes those that it had before and has no more, all or none.
    pub fn write(&self, files: &[TextFile]) -> Result<()> {
        let folder = self.folder;
        ensure!(!folder.is_file(), "--out {} is a file; give a folder", folder.display());
        // Told first, since a listener may do anything, and a signal must then be able to end it.
        self.warn_of_links(files);
        let was_killed = leftovers::uninterrupted(|| {
            let made: Vec<&Path> = folder.ancestors().take_while(|folder| !folder.exists()).collect();
            let outcome =
                fs::create_dir_all(folder).cannot("create", folder).and_then(|()| self.write_locked(files));
            for folder in made.iter().filter(|_| outcome.is_err()) {
                let _ = fs::remove_dir(folder);
            }
            outcome
        })?;
        if was_killed {
            (self.warn)(format!(
                "an earlier gen was killed in {}; what it left was tidied up first",
                folder.display()
            ));
        }
        Ok(())
    }

    fn write_locked(&self, files: &[TextFile]) -> Result<bool> {
        let folder = self.folder;
        // Not every system opens a folder as a file.
        let _lock = File::open(folder).ok().map(Lock::take).transpose().cannot("write", folder)?;
        let was_killed = change::recover(folder)?;
        let earlier = self.earlier_manifest()?;
        let manifest = Manifest::new(&self.core.name, files).file()?;

        let (mut changed, mut foreign) = (Vec::new(), Vec::new());
        for file in files.iter().chain([&manifest]) {
            let Some(found) = on_disk(folder, &file.path)? else {
                changed.push(file.clone());
                continue;
            };
            let mut is_ours = *file == manifest
                || earlier.vouches_for(&file.path, &found)
                || hash(&found) == hash(file.text.as_bytes());
            let mut text = (found != file.text.as_bytes()).then(|| file.text.clone());
            if file.path == config::FILE_NAME
                && let Ok(update) = self.update_config(&found, &earlier)
            {
                (is_ours, text) = (is_ours || update.loses_nothing, update.text);
            }
            foreign.extend((!is_ours).then_some(file.path.as_str()));
            changed.extend(text.map(|text| TextFile { path: file.path.clone(), text }));
        }
        self.ensure_replaceable(&foreign)?;
        change::apply(folder, &changed.iter().collect::<Vec<_>>(), &earlier.surplus(folder, files)?)?;
        Ok(was_killed)
    }

    /// Another core's files are not this one's to remove.
    fn earlier_manifest(&self) -> Result<Manifest> {
        match Manifest::read(self.folder) {
            Some(Manifest { name, .. }) if name != self.core.name && !self.is_from_own_config => {
                ensure!(
                    self.force,
                    "{} holds the core {name:?}, whose pcm.toml would be lost; choose another --out, or add --force",
                    self.folder.display()
                );
                Ok(Manifest::default())
            }
            manifest => Ok(manifest.unwrap_or_default()),
        }
    }

    fn update_config(&self, found: &[u8], earlier: &Manifest) -> Result<Update> {
        let (text, wanted) = (text::decode(found, config::FILE_NAME.as_ref())?, Config::of_core(self.core));
        let (stored, updated) = (Config::parse(&text)?, wanted.written_into(&text)?);
        let line_end = if found.contains(&b'\r') { "\r\n" } else { "\n" };
        Ok(Update {
            text: (updated != text).then(|| updated.replace('\n', line_end)),
            loses_nothing: self.is_from_own_config
                || earlier.vouches_for(config::FILE_NAME, stored.to_toml()?.as_bytes())
                || stored.core().is_ok_and(|core| Config::of_core(&core) == wanted),
        })
    }

    fn ensure_replaceable(&self, foreign: &[&str]) -> Result<()> {
        let own_config = self.folder.join(config::FILE_NAME);
        let advice = match foreign.contains(&config::FILE_NAME) {
            true => format!(". To generate from the edited options, add --config {}", own_config.display()),
            false => String::new(),
        };
        ensure!(
            self.force || foreign.is_empty(),
            "{} holds files that gen did not write, or that were edited since: {}; nothing was written. \
             Move them, choose another --out, or add --force to replace them{advice}",
            self.folder.display(),
            foreign.join(", ")
        );
        Ok(())
    }

    fn warn_of_links(&self, files: &[TextFile]) {
        let Ok(folder) = self.folder.canonicalize() else { return };
        let elsewhere = |file: &TextFile| {
            let target = atomic::destination(&folder.join(&file.path)).ok()?;
            let changes = fs::read(&target).map_or(true, |found| found != file.text.as_bytes());
            (changes && !target.starts_with(&folder)).then(|| target.display().to_string())
        };
        let targets: Vec<String> = files.iter().filter_map(elsewhere).collect();
        if !targets.is_empty() {
            (self.warn)(format!(
                "symbolic links lead out of {}, so gen writes to {}",
                self.folder.display(),
                text::listed(targets)
            ));
        }
    }
}

/// What becomes of a `pcm.toml` that is there.
struct Update {
    /// `None` if it stays as it is.
    text: Option<String>,
    /// Whether every value that its user has set is known to this run.
    loses_nothing: bool,
}
