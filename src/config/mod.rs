//! `pcm.toml`: the options of a code and a core, under the names of their flags.

mod document;
mod edits;
mod keys;
mod modes;
mod stale;

use std::collections::BTreeSet;
use std::path::Path;

use serde_json::{Map, Value, json};

pub(crate) use self::edits::{Change, Key};
use self::keys::Keys;
pub(crate) use self::keys::given_keys;
use self::stale::changes;
use crate::code::{Code, CodeOptions, FixedPoint, FormatOptions};
use crate::error::{Result, ensure, invalid};
use crate::formats::text;
use crate::hdl::{Arch, Core, CoreOptions, OwnOption, nr};

pub(crate) const FILE_NAME: &str = "pcm.toml";
const VERSION: u32 = 1;
const MAX_BYTES: u64 = 4 << 20;

/// Options from a file or from flags. One that is absent takes its default.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Config {
    pub code: CodeOptions,
    pub format: FormatOptions,
    pub core: CoreOptions,
    /// The options of each mode. Those of `core` stay empty.
    pub modes: Vec<Self>,
}

impl Config {
    /// Everything that fixes a code and its number format.
    pub fn of_code(code: &Code, format: FixedPoint) -> Self {
        Self { code: code.options(), format: format.options(), ..Self::default() }
    }

    pub fn of_core(core: &Core) -> Self {
        let code = core.own_code().map(Code::options).unwrap_or_default();
        let mut format = core.format.options();
        format.llr_scale = format.llr_scale.filter(|_| !core.has_modes());
        let modes = core.modes().iter().map(Self::stored_mode).collect();
        Self { code, format, core: CoreOptions { modes: Vec::new(), ..core.options() }, modes }
    }

    pub fn read(path: &Path) -> Result<Self> {
        let name = path.display();
        let text = text::read(path, MAX_BYTES)?;
        let config = Self::parse(&text).map_err(|error| invalid!("{name}, {error}"))?;
        // What a failed copy leaves must not pass for the default code.
        ensure!(
            !Keys::new(&text)?.is_empty(),
            "{name} holds no options; write one with pcm-rtl code --export config"
        );
        Ok(config)
    }

    /// An error starts with its line.
    pub fn parse(text: &str) -> Result<Self> {
        let mut file = Keys::new(text)?;
        // The version is read first, so that a later format is not reported as unknown keys.
        if let Some((line, version)) = file.take_value::<u32>("version")? {
            ensure!(
                version == VERSION,
                "line {line}: version {version} is not the version {VERSION} that this pcm-rtl reads; upgrade pcm-rtl"
            );
        }
        let modes = file.take_tables("mode")?.into_iter().map(Self::of_keys).collect::<Result<_>>()?;
        Ok(Self { modes, ..Self::of_keys(file)? })
    }

    fn of_keys(mut file: Keys) -> Result<Self> {
        let mut config =
            Self { code: file.take()?, format: file.take()?, core: file.take()?, modes: Vec::new() };
        for key in OwnOption::all().map(|(_, option)| option.key).collect::<BTreeSet<_>>() {
            config.core.own.extend(file.take_value(key)?.map(|(_, value)| (key.to_owned(), value)));
        }
        file.finish().map(|()| config)
    }

    pub fn to_toml(&self) -> Result<String> {
        let mut keys = Map::from_iter([("version".to_owned(), json!(VERSION))]);
        keys.extend(self.keys());
        if !self.modes.is_empty() {
            keys.insert(
                "mode".to_owned(),
                self.modes.iter().map(|mode| Value::Object(mode.keys())).collect(),
            );
        }
        let keys = toml::to_string(&keys).map_err(|error| invalid!("cannot write {FILE_NAME}: {error}"))?;
        Ok(format!("# Pass this file to any pcm-rtl command with --config. Positions count from 0.\n{keys}"))
    }

    fn keys(&self) -> Map<String, Value> {
        let mut keys: Vec<(String, Value)> =
            [given_keys(&self.code), given_keys(&self.format), given_keys(&self.core)]
                .into_iter()
                .flatten()
                .collect();
        // The sets of positions are long, so they come last.
        keys.sort_by_key(|(_, value)| {
            value.as_array().is_some_and(|items| items.iter().all(Value::is_number))
        });
        Map::from_iter(keys)
    }

    /// Lays `flags` over these options. Stored sets stay, unless a flag changes what they depend on.
    pub fn overridden_by(self, flags: Self) -> Self {
        let Self { mut code, format, mut core, modes } = self;
        code.drop_stale(&flags.code);
        if code.nr.is_some() && changes(code.nr, flags.code.nr) {
            (code.payload, code.coded, code.rnti) = (None, None, None);
        }
        if changes(core.arch, flags.core.arch) {
            core.own.clear();
            (core.links, core.adaptive, core.when_full) = (None, false, None);
        }
        Self {
            code: flags.code.or(code),
            format: flags.format.or(format),
            core: flags.core.or(core),
            modes: if flags.modes.is_empty() { modes } else { flags.modes },
        }
    }

    /// Whether they describe a core that gets its code with each frame, and no code beside it.
    fn lacks_a_code(&self) -> bool {
        self.core.arch == Some(Arch::Nr) && self.code.nr.is_none()
    }

    pub fn code(&self) -> Result<Code> {
        ensure!(
            !self.lacks_a_code(),
            "a core of --arch nr has no code of its own; choose one, such as --nr dci --payload 40 --coded 216"
        );
        ensure!(
            self.modes.is_empty(),
            "these options have {} modes; choose one with --use-mode, from 0 to {}",
            self.modes.len(),
            self.modes.len().saturating_sub(1)
        );
        self.code.build()
    }

    /// The code, or if they lack one, the code that the core's figures are quoted for.
    pub fn code_or_sample(&self) -> Result<Code> {
        if !self.modes.is_empty() {
            return self.only_mode(0)?.code().map_err(|error| invalid!("mode 0: {error}"));
        }
        if !self.lacks_a_code() {
            return self.code();
        }
        let given = [self.code.pcm_flags(), self.code.nr_flags()].concat();
        ensure!(
            given.is_empty(),
            "{} cannot be used with --arch nr, where each frame brings its own code of 5G NR",
            given.join(", ")
        );
        Ok(nr::first_sample(&nr::links(&self.core)?))
    }

    pub fn format(&self) -> Result<FixedPoint> {
        if !self.modes.is_empty() {
            self.only_mode(0)?.format()
        } else if self.core.arch == Some(Arch::Nr) {
            self.format.build_for_nr()
        } else {
            self.format.build_for(&self.code)
        }
    }

    pub fn core(&self) -> Result<Core> {
        self.core_options()?.build(self.code_or_sample()?, self.format()?)
    }
}

impl From<CoreOptions> for Config {
    fn from(core: CoreOptions) -> Self {
        Self { core, ..Self::default() }
    }
}
