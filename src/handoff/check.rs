//! Compares a folder with what `gen` would write there.

use std::fmt;
use std::path::Path;

use serde::Serialize;

use super::manifest::{MANIFEST, Manifest, hash, on_disk};
use super::origin::{Origin, with_advice};
use super::sources::Sources;
use super::{change, read};
use crate::config::{self, Change, Config};
use crate::error::Result;
use crate::formats::text;
use crate::hdl::Core;
use crate::text_file::TextFile;

const THIS_VERSION: &str = env!("CARGO_PKG_VERSION");

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum State {
    Edited,
    Missing,
    /// As an earlier run wrote it.
    OutOfDate,
    /// The same, and this core has no such file.
    LeftOver,
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Edited => "edited",
            Self::Missing => "missing",
            Self::OutOfDate => "out of date",
            Self::LeftOver => "left over",
        })
    }
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Different {
    pub path: String,
    pub state: State,
}

/// How a folder differs from what `gen` would write.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Differences {
    /// The version that made it, if that is not this one.
    pub other_version: Option<String>,
    /// From those that it was generated from, as far as they are known.
    pub options: Vec<Change>,
    pub files: Vec<Different>,
    /// Why its edited `pcm.toml` gives no core.
    pub refusal: Option<String>,
    /// The sources that a user has changed or added, and their lists.
    #[serde(skip)]
    pub edited_sources: Vec<String>,
}

impl Differences {
    pub fn of(folder: &Path, core: &Core) -> Result<Self> {
        let origin = Origin::read(folder, &core.name);
        let (wanted, mut files) = (Config::of_core(core), super::files(core)?);
        let mut found = Self::of_options(&origin, &wanted);
        files.push(Manifest::new(&core.name, &files).file()?);
        for file in &files {
            let state = match on_disk(folder, &file.path)? {
                None => Some(State::Missing),
                Some(contents) if file.path == config::FILE_NAME => config_state(&contents, &wanted, &origin),
                Some(contents) => found.state(file, &contents, &origin),
            };
            found.add(&file.path, state);
        }
        let earlier = origin.manifest.unwrap_or_default();
        let surplus = earlier.surplus(folder, &files)?;
        for path in surplus.iter().copied().chain(change::journal_left(folder)) {
            found.add(path, Some(State::LeftOver));
        }

        let is_edited = |path: &String| match files.iter().any(|file| file.path == *path) {
            true => found.files.iter().any(|file| file.path == *path && file.state == State::Edited),
            false => !surplus.contains(path.as_str()),
        };
        let lists = core.tops().iter().map(|top| format!("{}.f", top.name(core)));
        let mut read: Vec<String> =
            lists.flat_map(|list| Sources::paths_read(folder, &list)).filter(is_edited).collect();
        read.sort();
        read.dedup();
        Ok(Self { edited_sources: read, ..found })
    }

    /// The same for the options in the folder's own `pcm.toml`.
    pub fn of_own_options(folder: &Path) -> Result<Self> {
        let path = folder.join(config::FILE_NAME);
        let stored = path.exists().then(|| Config::read(&path)).transpose()?;
        let name = stored.as_ref().and_then(|stored| stored.core.name.as_deref());
        let origin = Origin::read(folder, name.unwrap_or("pcm"));
        let (stored, error) = match (stored, &origin.options) {
            (None, Some(earlier)) => return Self::of(folder, &earlier.core()?),
            (Some(stored), Some(_)) => match stored.core() {
                Ok(core) => return Self::of(folder, &core),
                Err(error) => (stored, error),
            },
            (_, None) => return Self::of(folder, &read::read_config(folder)?),
        };
        let mut found = Self::of_options(&origin, &stored);
        found.add(config::FILE_NAME, Some(State::Edited));
        Ok(Self { refusal: Some(with_advice(error, &path).to_string()), ..found })
    }

    fn of_options(origin: &Origin, wanted: &Config) -> Self {
        Self {
            other_version: origin.version.clone().filter(|version| version != THIS_VERSION),
            options: origin.options.iter().flat_map(|earlier| wanted.changes_from(earlier)).collect(),
            ..Self::default()
        }
    }

    fn add(&mut self, path: &str, state: Option<State>) {
        self.files.extend(state.map(|state| Different { path: path.to_owned(), state }));
    }

    fn state(&self, file: &TextFile, contents: &[u8], origin: &Origin) -> Option<State> {
        let is_as_written = match &origin.manifest {
            Some(manifest) => file.path == MANIFEST || manifest.vouches_for(&file.path, contents),
            None => self.other_version.is_some() || !self.options.is_empty(),
        };
        let state = if is_as_written { State::OutOfDate } else { State::Edited };
        (hash(contents) != hash(file.text.as_bytes())).then_some(state)
    }

    pub fn is_empty(&self) -> bool {
        self.files.is_empty() && self.options.is_empty() && self.other_version.is_none()
    }

    /// The changed options that the sources cannot honour.
    pub fn stale_logic(&self) -> Option<String> {
        let changes = self.options.iter().filter(|change| change.alters_the_logic());
        Some(text::listed(changes.map(Change::to_string))).filter(|changes| !changes.is_empty())
    }

    /// Whether this version generates the logic that the folder had before any edit.
    pub fn can_be_generated_again(&self) -> bool {
        let is_outdated_source =
            |file: &Different| file.state == State::OutOfDate && file.path.starts_with("rtl/");
        let has_other_sources = self.options.is_empty() && self.files.iter().any(is_outdated_source);
        self.other_version.is_none() && self.stale_logic().is_none() && !has_other_sources
    }

    /// What explains the files, in sentences about `folder`.
    pub fn causes(&self, folder: &Path) -> Vec<String> {
        let (folder, changes) =
            (folder.display(), self.options.iter().map(Change::to_string).collect::<Vec<_>>());
        let version = self.other_version.as_ref();
        let causes = [
            version.map(|version| {
                format!("{folder} was made by another version, pcm-rtl {version}, and this is {THIS_VERSION}")
            }),
            (!changes.is_empty())
                .then(|| format!("{folder} was generated from other options: {}", changes.join(", "))),
            self.refusal.as_ref().map(|refusal| format!("its pcm.toml gives no core: {refusal}")),
        ];
        causes.into_iter().flatten().collect()
    }

    /// The causes, and a line for the files in each state.
    pub fn warnings(&self, folder: &Path) -> Vec<String> {
        let mut warnings = self.causes(folder);
        for state in [State::Edited, State::Missing, State::OutOfDate, State::LeftOver] {
            let paths = self.files.iter().filter(|file| file.state == state).map(|file| file.path.clone());
            let paths = text::listed(paths);
            warnings.extend((!paths.is_empty()).then(|| format!("{state} in {}: {paths}", folder.display())));
        }
        warnings
    }
}

/// Comments and spelling do not count.
fn config_state(contents: &[u8], wanted: &Config, origin: &Origin) -> Option<State> {
    let text = text::decode(contents, config::FILE_NAME.as_ref()).unwrap_or_default();
    let is_as_written = Config::parse(&text).ok().is_some_and(|stored| Some(stored) == origin.options);
    let state = if is_as_written { State::OutOfDate } else { State::Edited };
    (!wanted.written_into(&text).is_ok_and(|updated| updated == text)).then_some(state)
}
