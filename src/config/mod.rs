//! `pcm.toml`: the options of a code and a core, under the names of their flags.

mod keys;

use std::collections::BTreeSet;
use std::path::Path;

use serde_json::{Map, Value, json};

use self::keys::Keys;
pub(crate) use self::keys::given_keys;
use crate::code::build::{DEFAULT_N, default_crc};
use crate::code::{Code, CodeOptions, Construction, Crc, FixedPoint, FormatOptions};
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
}

impl Config {
    /// Everything that fixes a code and its number format.
    pub fn of_code(code: &Code, format: FixedPoint) -> Self {
        Self { code: code.options(), format: format.options(), core: CoreOptions::default() }
    }

    pub fn of_core(core: &Core) -> Self {
        let code = core.own_code().map(Code::options).unwrap_or_default();
        Self { code, format: core.format.options(), core: core.options() }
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
        let mut config = Self { code: file.take()?, format: file.take()?, core: file.take()? };
        for key in OwnOption::all().map(|(_, option)| option.key).collect::<BTreeSet<_>>() {
            config.core.own.extend(file.take_value(key)?.map(|(_, value)| (key.to_owned(), value)));
        }
        file.finish().map(|()| config)
    }

    pub fn to_toml(&self) -> Result<String> {
        let mut keys = vec![("version".to_owned(), json!(VERSION))];
        keys.extend(
            [given_keys(&self.code), given_keys(&self.format), given_keys(&self.core)].into_iter().flatten(),
        );
        // The sets of positions are long, so they come last.
        keys.sort_by_key(|(_, value)| {
            value.as_array().is_some_and(|items| items.iter().all(Value::is_number))
        });
        let keys = toml::to_string(&Map::from_iter(keys))
            .map_err(|error| invalid!("cannot write {FILE_NAME}: {error}"))?;
        Ok(format!("# Pass this file to any pcm-rtl command with --config. Positions count from 0.\n{keys}"))
    }

    /// Lays `flags` over these options. Stored sets stay, unless a flag changes what they depend on.
    pub fn overridden_by(self, flags: Self) -> Self {
        let Self { mut code, format, mut core } = self;
        code.drop_stale_sets(&flags.code);
        if code.nr.is_some() && changes(code.nr, flags.code.nr) {
            (code.payload, code.coded, code.rnti) = (None, None, None);
        }
        if changes(core.arch, flags.core.arch) {
            core.own.clear();
            core.links = None;
        }
        Self { code: flags.code.or(code), format: flags.format.or(format), core: flags.core.or(core) }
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
        self.code.build()
    }

    /// The code, or if they lack one, the code that the core's figures are quoted for.
    pub fn code_or_sample(&self) -> Result<Code> {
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
        let is_nr = self.code.nr.is_some() || self.core.arch == Some(Arch::Nr);
        if is_nr { self.format.build_for_nr() } else { self.format.build() }
    }

    pub fn core(&self) -> Result<Core> {
        self.core.build(self.code_or_sample()?, self.format()?)
    }
}

impl From<CoreOptions> for Config {
    fn from(core: CoreOptions) -> Self {
        Self { core, ..Self::default() }
    }
}

impl CodeOptions {
    /// A flag that only spells out what the file implies changes nothing.
    fn drop_stale_sets(&mut self, flags: &Self) {
        let n = self.n.unwrap_or(DEFAULT_N);
        let size = |set: &Option<Vec<usize>>| set.as_ref().map(Vec::len);
        let construction = self.reliability.is_none().then(|| self.construction.unwrap_or(Construction::Ga));
        let new_info_set = changes(Some(n), flags.n)
            || changes(construction, flags.construction)
            || construction.is_some_and(Construction::uses_design_snr)
                && changes(self.design_snr, flags.design_snr)
            || changes(self.reliability.as_ref(), flags.reliability.as_ref())
            || changes(self.k.or(size(&self.info_set)), flags.k)
            || changes(self.info_set.as_ref(), flags.info_set.as_ref());
        let new_sharing = changes(Some(self.blocks == Some(1)), flags.blocks.map(|blocks| blocks == 1));
        let new_mutual_set = new_info_set
            || new_sharing
            || changes(self.mutual.or(size(&self.mutual_set)), flags.mutual)
            || changes(Some(self.crc.unwrap_or(default_crc(n)).width()), flags.crc.map(Crc::width));

        if flags.construction.is_some() {
            self.reliability = None;
        }
        if let (Some(order), Some(n)) = (&mut self.reliability, flags.n) {
            order.retain(|&position| position < n);
        }
        // The size of a set that goes still counts, as it would had the file spelled it out.
        if new_info_set {
            self.k = self.k.or(size(&self.info_set.take())).filter(|_| flags.info_set.is_none());
        }
        if new_mutual_set {
            self.mutual = self.mutual.or(size(&self.mutual_set.take())).filter(|_| !new_sharing);
        }
    }
}

fn changes<T: PartialEq>(stored: Option<T>, flag: Option<T>) -> bool {
    flag.is_some() && flag != stored
}
