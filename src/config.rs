//! `pcm.toml`: the options of a code and a core, under the names of their flags.

use std::collections::{BTreeSet, HashSet};
use std::path::Path;

use serde::{Deserialize, Deserializer, Serialize};
use toml::de::{DeTable, ValueDeserializer};

use crate::code::options::{DEFAULT_N, default_crc};
use crate::code::{BitOrder, Code, CodeOptions, Construction, Crc, FixedPoint, NrLink, Sharing};
use crate::error::{Result, ensure, invalid};
use crate::formats::text;
use crate::hdl::{Arch, Core, CoreOptions, OwnOption, OwnValues, nr};

pub(crate) const FILE_NAME: &str = "pcm.toml";
const VERSION: u32 = 1;
const MAX_BYTES: u64 = 4 << 20;
/// Letters kept of a message that may quote a key or a value of any length.
const MAX_MESSAGE: usize = 500;
/// serde's terms, and what a user would call them.
const PLAIN_WORDS: [(&str, &str); 5] = [
    ("unknown field", "unknown key"),
    ("expected usize", "expected a whole number from 0 up"),
    ("expected u32", "expected a whole number from 0 up"),
    ("expected u16", "expected a whole number from 0 to 65535"),
    ("expected f64", "expected a number"),
];

/// Options from a file or from flags. A key that is absent takes its default.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Config {
    pub version: Option<u32>,

    pub n: Option<usize>,
    pub k: Option<usize>,
    pub mutual: Option<usize>,
    pub blocks: Option<usize>,
    pub sharing: Option<Sharing>,
    pub crc: Option<Crc>,
    #[serde(alias = "crc-init")]
    pub crc_init: Option<u32>,
    pub construction: Option<Construction>,
    #[serde(alias = "design-snr")]
    pub design_snr: Option<f64>,
    #[serde(alias = "bit-order")]
    pub bit_order: Option<BitOrder>,
    pub systematic: Option<bool>,

    pub nr: Option<NrLink>,
    pub payload: Option<usize>,
    pub coded: Option<usize>,
    pub rnti: Option<u16>,

    #[serde(alias = "llr-bits")]
    pub llr_bits: Option<u32>,
    #[serde(alias = "internal-bits")]
    pub internal_bits: Option<u32>,
    #[serde(alias = "llr-scale")]
    pub llr_scale: Option<f64>,

    pub arch: Option<Arch>,
    pub name: Option<String>,
    pub lanes: Option<usize>,
    #[serde(alias = "out-bytes")]
    pub out_bytes: Option<usize>,
    /// [`Self::parse`] takes these keys out first, since serde cannot say on which line a flattened one is wrong.
    #[serde(flatten, skip_deserializing)]
    pub own: OwnValues,
    pub encoder: Option<bool>,
    pub links: Option<Vec<NrLink>>,

    #[serde(alias = "info-set", default, deserialize_with = "distinct")]
    pub info_set: Option<Vec<usize>>,
    #[serde(alias = "mutual-set", default, deserialize_with = "distinct")]
    pub mutual_set: Option<Vec<usize>>,
    /// All positions, least reliable first.
    #[serde(alias = "reliability-order", default, deserialize_with = "distinct")]
    pub reliability_order: Option<Vec<usize>>,
}

impl Config {
    /// Everything that fixes a code and its number format.
    pub fn of_code(code: &Code, format: FixedPoint) -> Self {
        let options = code.options();
        Self {
            version: Some(VERSION),
            n: options.n,
            k: options.k,
            mutual: options.mutual,
            blocks: options.blocks,
            sharing: options.sharing,
            crc: options.crc,
            crc_init: options.crc_init,
            construction: options.construction,
            design_snr: options.design_snr,
            bit_order: options.bit_order,
            systematic: options.systematic.then_some(true),
            nr: options.nr,
            payload: options.payload,
            coded: options.coded,
            rnti: options.rnti,
            llr_bits: Some(format.llr_bits()),
            internal_bits: Some(format.internal_bits()),
            llr_scale: Some(format.scale()),
            info_set: options.info_set,
            mutual_set: options.mutual_set,
            reliability_order: options.reliability,
            ..Self::default()
        }
    }

    pub fn of_core(core: &Core) -> Self {
        let CoreOptions { arch, name, lanes, out_bytes, encoder, links, own } = core.options();
        let mut config = Self::of_code(&core.code, core.format);
        if core.takes_words() {
            (config.nr, config.payload, config.coded, config.rnti) = (None, None, None, None);
        }
        Self { arch, name, lanes, out_bytes, own, encoder: encoder.then_some(true), links, ..config }
    }

    pub fn read(path: &Path) -> Result<Self> {
        let name = path.display();
        let config =
            Self::parse(&text::read(path, MAX_BYTES)?).map_err(|error| invalid!("{name}, {error}"))?;
        // What a failed copy leaves must not pass for the default code.
        ensure!(
            config != Self::default(),
            "{name} holds no options; write one with pcm-rtl code --export config"
        );
        Ok(config)
    }

    /// An error starts with its line.
    pub fn parse(text: &str) -> Result<Self> {
        // The version is read first, so that a later format is not reported as unknown keys.
        #[derive(Deserialize)]
        struct Versioned {
            version: Option<toml::Spanned<u32>>,
        }
        let line = |offset: usize| text.bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1;
        let syntax = |error: toml::de::Error| {
            let number = line(error.span().map_or(0, |span| span.start));
            let shown = text::excerpt(text.lines().nth(number - 1).unwrap_or_default());
            let mut message: String = error.message().trim_end().chars().take(MAX_MESSAGE).collect();
            if message.starts_with("unknown field") {
                let keys: BTreeSet<&str> = OwnOption::all().map(|(_, option)| option.key).collect();
                message.extend(keys.iter().map(|key| format!(", `{key}`")));
            }
            let message = PLAIN_WORDS.iter().fold(message, |text, (term, plain)| text.replace(term, plain));
            invalid!("line {number} ({shown}): {message}")
        };
        if let Some(version) = toml::from_str::<Versioned>(text).map_err(syntax)?.version {
            ensure!(
                *version.get_ref() == VERSION,
                "line {}: version {} is not the version {VERSION} that this pcm-rtl reads; upgrade pcm-rtl",
                line(version.span().start),
                version.get_ref()
            );
        }
        let mut table = DeTable::parse(text).map_err(syntax)?;
        let mut own = OwnValues::new();
        for (_, option) in OwnOption::all() {
            let spellings = [option.key.to_owned(), option.flag()];
            for value in spellings.iter().filter_map(|key| table.get_mut().remove(key.as_str())) {
                let number = line(value.span().start);
                let value = usize::deserialize(ValueDeserializer::from(value)).map_err(syntax)?;
                let is_new = own.insert(option.key.to_owned(), value).is_none();
                ensure!(is_new, "line {number}: {} is there twice; keep one", option.key);
            }
        }
        Ok(Self { own, ..Self::deserialize(toml::de::Deserializer::from(table)).map_err(syntax)? })
    }

    pub fn to_toml(&self) -> Result<String> {
        let keys = toml::to_string(self).map_err(|error| invalid!("cannot write {FILE_NAME}: {error}"))?;
        Ok(format!("# Pass this file to any pcm-rtl command with --config. Positions count from 0.\n{keys}"))
    }

    /// Lays `flags` over these options. Stored sets stay, unless a flag changes what they depend on.
    pub fn overridden_by(mut self, flags: Self) -> Self {
        self.drop_stale_sets(&flags);
        if changes(self.arch, flags.arch) {
            self.own.clear();
            self.links = None;
        }
        if self.nr.is_some() && changes(self.nr, flags.nr) {
            (self.payload, self.coded, self.rnti) = (None, None, None);
        }
        self.own.extend(flags.own);
        macro_rules! merged {
            ($($key:ident)*) => { Self { $($key: flags.$key.or(self.$key),)* own: self.own } };
        }
        merged!(version n k mutual blocks sharing crc crc_init construction design_snr bit_order systematic
            nr payload coded rnti llr_bits internal_bits llr_scale arch name lanes out_bytes encoder links
            info_set mutual_set reliability_order)
    }

    /// A flag that only spells out what the file implies changes nothing.
    fn drop_stale_sets(&mut self, flags: &Self) {
        let n = self.n.unwrap_or(DEFAULT_N);
        let size = |set: &Option<Vec<usize>>| set.as_ref().map(Vec::len);
        let construction =
            self.reliability_order.is_none().then(|| self.construction.unwrap_or(Construction::Ga));
        let new_info_set = changes(Some(n), flags.n)
            || changes(construction, flags.construction)
            || construction.is_some_and(Construction::uses_design_snr)
                && changes(self.design_snr, flags.design_snr)
            || changes(self.reliability_order.as_ref(), flags.reliability_order.as_ref())
            || changes(self.k.or(size(&self.info_set)), flags.k)
            || changes(self.info_set.as_ref(), flags.info_set.as_ref());
        let new_sharing = changes(Some(self.blocks == Some(1)), flags.blocks.map(|blocks| blocks == 1));
        let new_mutual_set = new_info_set
            || new_sharing
            || changes(self.mutual.or(size(&self.mutual_set)), flags.mutual)
            || changes(Some(self.crc.unwrap_or(default_crc(n)).width()), flags.crc.map(Crc::width));

        if flags.construction.is_some() {
            self.reliability_order = None;
        }
        if let (Some(order), Some(n)) = (&mut self.reliability_order, flags.n) {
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

    pub fn code_options(&self) -> CodeOptions {
        CodeOptions {
            n: self.n,
            k: self.k,
            mutual: self.mutual,
            blocks: self.blocks,
            sharing: self.sharing,
            crc: self.crc,
            crc_init: self.crc_init,
            construction: self.construction,
            design_snr: self.design_snr,
            bit_order: self.bit_order,
            systematic: self.systematic.unwrap_or(false),
            reliability: self.reliability_order.clone(),
            info_set: self.info_set.clone(),
            mutual_set: self.mutual_set.clone(),
            nr: self.nr,
            payload: self.payload,
            coded: self.coded,
            rnti: self.rnti,
        }
    }

    pub fn code(&self) -> Result<Code> {
        ensure!(
            self.arch != Some(Arch::Nr) || self.nr.is_some(),
            "a core of --arch nr has no code of its own; choose one, such as --nr dci --payload 40 --coded 216"
        );
        self.code_options().build()
    }

    /// The code, or for a core that takes one with every frame and is given none, its usual one.
    pub fn code_for_core(&self) -> Result<Code> {
        if self.arch != Some(Arch::Nr) || self.nr.is_some() {
            return self.code();
        }
        let options = self.code_options();
        let given = [options.pcm_flags(), options.nr_flags()].concat();
        ensure!(
            given.is_empty(),
            "{} cannot be used with --arch nr, where each frame brings its own code of 5G NR",
            given.join(", ")
        );
        nr::usual_code(&self.core_options())
    }

    pub fn format(&self) -> Result<FixedPoint> {
        let is_nr = self.nr.is_some() || self.arch == Some(Arch::Nr);
        let format = if is_nr { FixedPoint::of_nr } else { FixedPoint::new };
        format(self.llr_bits, self.internal_bits, self.llr_scale)
    }

    pub fn core_options(&self) -> CoreOptions {
        let Self { arch, lanes, out_bytes, .. } = *self;
        let (name, encoder, own) = (self.name.clone(), self.encoder.unwrap_or(false), self.own.clone());
        CoreOptions { arch, name, lanes, out_bytes, encoder, links: self.links.clone(), own }
    }

    pub fn core(&self) -> Result<Core> {
        self.core_options().build(self.code_for_core()?, self.format()?)
    }
}

fn changes<T: PartialEq>(stored: Option<T>, flag: Option<T>) -> bool {
    flag.is_some() && flag != stored
}

/// Reads a set of positions. A duplicate is refused here, where its line is still known.
fn distinct<'de, D: Deserializer<'de>>(from: D) -> std::result::Result<Option<Vec<usize>>, D::Error> {
    let positions = Option::<Vec<usize>>::deserialize(from)?;
    let mut seen = HashSet::new();
    match positions.iter().flatten().find(|&position| !seen.insert(position)) {
        Some(twice) => {
            Err(serde::de::Error::custom(format!("position {twice} is there twice; list each once")))
        }
        None => Ok(positions),
    }
}
