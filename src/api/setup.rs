//! Joins a `pcm.toml`, flags and users' code files into one set of options.

use std::path::{Path, PathBuf};

use super::Monitor;
use super::code_files::CodeFiles;
use crate::code::{Code, FixedPoint};
use crate::config::Config;
use crate::error::{Result, ensure, invalid};
use crate::formats::code_files::polar_order::doubt;
use crate::handoff;
use crate::hdl::CoreOptions;

/// Reads a `pcm.toml`: its code, its number format, and the options of its core, if it names one.
///
/// An `nr` core has no code of its own, so this gives the one that its figures are quoted for; see [`CoreOptions::code_of_word`].
/// For a core with modes it gives mode 0, and the options hold them all.
pub fn read_config(path: &Path) -> Result<(Code, FixedPoint, CoreOptions)> {
    let config = Setup { file: Some(path.to_owned()), ..Setup::default() }.config(&Monitor::default())?;
    Ok((config.code_or_sample()?, config.format()?, config.core_options()?))
}

/// All the ways in which a user may describe a code.
#[derive(Clone, Debug, Default)]
pub(crate) struct Setup {
    /// `--config`.
    pub file: Option<PathBuf>,
    /// Options that a program holds, in place of that file.
    pub held: Option<Config>,
    /// `--use-mode`.
    pub mode: Option<usize>,
    pub flags: Config,
    pub code_files: CodeFiles,
}

impl Setup {
    fn stored(&self) -> Result<Config> {
        ensure!(
            self.file.is_none() || self.held.is_none(),
            "--config gives a code, and so does the call; drop one of them"
        );
        let stored =
            self.file.as_deref().map(Config::read).transpose()?.or(self.held.clone()).unwrap_or_default();
        self.mode.map_or_else(|| Ok(stored.clone()), |mode| stored.only_mode(mode))
    }

    /// The same options as constraints on a new code. A file that stores its sets describes an
    /// earlier code, so they and what chose them are left out.
    pub fn constraints(self, monitor: &Monitor) -> Result<Config> {
        let mut stored = self.stored()?;
        let Self { file, mut flags, code_files, .. } = self;
        if let Some(path) = file.filter(|_| stored.code.info_set.is_some()) {
            monitor.note(&format!(
                "note: the sets of {} are designed anew, with K, the mutual count and the ranking",
                path.display()
            ));
            let code = &mut stored.code;
            (code.k, code.mutual, code.construction, code.design_snr) = (None, None, None, None);
            (code.info_set, code.mutual_set, code.reliability) = (None, None, None);
        }
        code_files.add_to(&mut flags.code, stored.code.n, monitor)?;
        Ok(stored.overridden_by(flags))
    }

    /// The stored options, if any, with the flags and the code files laid over them.
    pub fn config(self, monitor: &Monitor) -> Result<Config> {
        let stored = self.stored()?;
        let Self { file, mut flags, code_files, .. } = self;
        for (flag, path) in [("--frozen", &code_files.frozen), ("--reliability", &code_files.reliability)] {
            ensure!(
                path.is_none() || flags.code.nr.or(stored.code.nr).is_none(),
                "{flag} cannot be used with --nr, where the standard fixes the code; drop one of them"
            );
        }
        code_files.add_to(&mut flags.code, stored.code.n, monitor)?;
        let config = stored.clone().overridden_by(flags);
        let Some(file) = &file else { return Ok(config) };

        let path = file.display();
        // A rule's message names flags, though the value may have come from the file.
        let code = config
            .code_or_sample()
            .and_then(|code| config.format().map(|_| code))
            .map_err(|error| handoff::with_advice(invalid!("with --config {path}: {error}"), file))?;
        // The reader of a code file has given its own warning.
        if let Some(doubt) = doubt(code.info_positions(), code.n()).filter(|_| {
            code.matching().is_none() && code_files.frozen.is_none() && code_files.reliability.is_none()
        }) {
            monitor.note(&format!(
                "warning: the information set of {path}: {doubt}; check the file that it came from"
            ));
        }
        let changed = "note: the flags change the code, so the";
        if stored.code.info_set.is_some() && config.code.info_set.is_none() {
            monitor.note(&format!("{changed} sets stored in {path} are not used"));
        } else if stored.code.mutual_set.is_some() && config.code.mutual_set.is_none() {
            monitor.note(&format!("{changed} mutual set stored in {path} is not used"));
        }
        Ok(config)
    }
}
