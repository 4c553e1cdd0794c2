//! The options of a core with modes. Each mode has options of its own, and those beside them apply to all.

use std::ffi::OsStr;
use std::path::Path;

use super::Config;
use crate::code::{CodeOptions, FormatOptions};
use crate::error::{Result, ensure, invalid};
use crate::hdl::{CoreOptions, Mode, numbered};

impl Config {
    /// What `--mode` was given: a file, keys such as `payload=40,coded=100`, or the text of a file.
    pub fn of_mode(given: &OsStr) -> Result<Self> {
        let inline = given.to_str().filter(|text| text.contains('=') && !Path::new(text).exists());
        let config = match inline {
            None => Self::read(Path::new(given))?,
            Some(text) if text.contains('\n') => Self::parse(text)?,
            Some(keys) => Self::parse(&as_lines(keys)).map_err(|error| {
                let error = error.to_string();
                invalid!(
                    "--mode {keys}: {}",
                    error.split_once("): ").map_or(error.as_str(), |(_, cause)| cause)
                )
            })?,
        };
        ensure!(
            config.modes.is_empty(),
            "--mode {} has modes itself; give it with --config",
            given.display()
        );
        Ok(config)
    }

    /// The options that `Core::flags` spells out.
    pub fn of_flags(flags: &str) -> Option<Self> {
        let line = |flag: &str| match flag.trim().split_once(' ') {
            Some(("links", links)) => format!("links = {:?}\n", links.split(',').collect::<Vec<_>>()),
            Some((key, value)) => as_lines(&format!("{key}={value}")),
            None => format!("{flag} = true\n"),
        };
        Self::parse(&flags.split(" --").skip(1).map(line).collect::<String>()).ok()
    }

    /// As a core stores a mode. The word lengths stand beside the modes.
    pub(super) fn stored_mode(mode: &Mode) -> Self {
        let format = FormatOptions { llr_scale: Some(mode.format().scale()), ..FormatOptions::default() };
        Self { code: mode.code().options(), format, ..Self::default() }
    }

    /// The options of a core for one mode alone, which decides as the core with all of them does.
    pub fn only_mode(&self, number: usize) -> Result<Self> {
        let Self { code, format, core, .. } = self.clone();
        let shared = Self { code, format, core: self.modes_core().or(core), modes: Vec::new() };
        let mut config = numbered(&self.modes, number)?.clone().overridden_by(shared);
        // They were counted for the longest blocks, and change no decision.
        config.core.own.remove("pes");
        Ok(config)
    }

    /// Where these options leave the core open, the first mode's settle it.
    fn modes_core(&self) -> CoreOptions {
        let first = self.modes.first().map(|mode| mode.core.clone()).unwrap_or_default();
        Self::from(first).overridden_by(Self::from(self.core.clone())).core
    }

    /// The options of the core, with its modes built.
    pub fn core_options(&self) -> Result<CoreOptions> {
        if self.modes.is_empty() {
            return Ok(self.core.clone());
        }
        self.modes_core().arch.map(|arch| arch.ensure_takes_modes()).transpose()?;
        let CodeOptions { info_set, nr, .. } = &self.code;
        ensure!(
            info_set.is_none() && nr.is_none(),
            "the modes give the codes, and so does --config, --frozen or --nr; drop that, or make it a --mode"
        );
        let mode = |number: usize| {
            let built =
                self.only_mode(number).and_then(|config| Ok(Mode::new(config.code()?, config.format()?)));
            built.map_err(|error| invalid!("mode {number}: {error}"))
        };
        Ok(CoreOptions {
            modes: (0..self.modes.len()).map(mode).collect::<Result<_>>()?,
            ..self.modes_core()
        })
    }
}

/// A value that TOML cannot read as it stands is a name, and gets quotes.
fn as_lines(keys: &str) -> String {
    let line = |pair: &str| match pair.split_once('=') {
        Some((key, value))
            if value.parse::<toml::Value>().is_err() || key == "construction" || key == "crc" =>
        {
            format!("{key} = {}\n", toml::Value::from(value))
        }
        _ => format!("{pair}\n"),
    };
    keys.split(',').map(line).collect()
}
