//! `pcm.toml`: the options of a code and a core, under the names of their flags.

use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::code::{BitOrder, Code, CodeOptions, Construction, Crc, FixedPoint, Sharing};
use crate::error::{Result, ensure, invalid};
use crate::formats::text;
use crate::hdl::{Arch, Core, CoreOptions};

pub(crate) const FILE_NAME: &str = "pcm.toml";
const VERSION: u32 = 1;
const MAX_BYTES: u64 = 4 << 20;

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
    pub pes: Option<usize>,
    #[serde(alias = "stage-depth")]
    pub stage_depth: Option<usize>,
    pub encoder: Option<bool>,

    #[serde(alias = "info-set")]
    pub info_set: Option<Vec<usize>>,
    #[serde(alias = "mutual-set")]
    pub mutual_set: Option<Vec<usize>>,
    /// All positions, least reliable first.
    #[serde(alias = "reliability-order")]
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
        let CoreOptions { arch, name, lanes, out_bytes, pes, stage_depth, encoder } = core.options();
        let encoder = encoder.then_some(true);
        Self {
            arch,
            name,
            lanes,
            out_bytes,
            pes,
            stage_depth,
            encoder,
            ..Self::of_code(&core.code, core.format)
        }
    }

    pub fn read(path: &Path) -> Result<Self> {
        Self::parse(&text::read(path, MAX_BYTES)?).map_err(|error| invalid!("{}: {error}", path.display()))
    }

    pub fn parse(text: &str) -> Result<Self> {
        // The version is read first, so that a later format is not reported as unknown keys.
        #[derive(Deserialize)]
        struct Versioned {
            version: Option<u32>,
        }
        let syntax = |error: toml::de::Error| invalid!("{}", error.to_string().trim_end());
        let version = toml::from_str::<Versioned>(text).map_err(syntax)?.version.unwrap_or(VERSION);
        ensure!(
            version == VERSION,
            "version {version} is not the version {VERSION} that this pcm-rtl reads; upgrade pcm-rtl"
        );
        toml::from_str(text).map_err(syntax)
    }

    pub fn to_toml(&self) -> Result<String> {
        let keys = toml::to_string(self).map_err(|error| invalid!("cannot write {FILE_NAME}: {error}"))?;
        Ok(format!("# Pass this file to any pcm-rtl command with --config. Positions count from 0.\n{keys}"))
    }

    /// Lays `flags` over these options. Stored sets stay, unless a flag changes what they depend on.
    pub fn overridden_by(mut self, flags: Self) -> Self {
        fn changes<T: PartialEq>(stored: &Option<T>, flag: &Option<T>) -> bool {
            flag.is_some() && flag != stored
        }
        let reranked = changes(&self.n, &flags.n)
            || changes(&self.construction, &flags.construction)
            || changes(&self.design_snr, &flags.design_snr)
            || changes(&self.reliability_order, &flags.reliability_order);
        let new_info_set = reranked || changes(&self.k, &flags.k) || changes(&self.info_set, &flags.info_set);
        let single_block = (flags.blocks.or(self.blocks) == Some(1), self.blocks == Some(1));
        if changes(&self.n, &flags.n) || flags.construction.is_some() {
            self.reliability_order = None;
        }
        if flags.info_set.is_some() {
            self.k = None;
        }
        if new_info_set {
            self.info_set = None;
        }
        if single_block.0 != single_block.1 {
            self.mutual = None;
            self.mutual_set = None;
        }
        if new_info_set || changes(&self.mutual, &flags.mutual) || changes(&self.crc, &flags.crc) {
            self.mutual_set = None;
        }
        if changes(&self.arch, &flags.arch) {
            (self.pes, self.stage_depth) = (None, None);
        }
        macro_rules! merged {
            ($($key:ident)*) => { Self { $($key: flags.$key.or(self.$key),)* } };
        }
        merged!(version n k mutual blocks sharing crc crc_init construction design_snr bit_order systematic
            llr_bits internal_bits llr_scale arch name lanes out_bytes pes stage_depth encoder
            info_set mutual_set reliability_order)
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
        }
    }

    pub fn code(&self) -> Result<Code> {
        self.code_options().build()
    }

    pub fn format(&self) -> Result<FixedPoint> {
        FixedPoint::new(self.llr_bits, self.internal_bits, self.llr_scale)
    }

    pub fn core(&self) -> Result<Core> {
        let Self { arch, lanes, out_bytes, pes, stage_depth, .. } = *self;
        let (name, encoder) = (self.name.clone(), self.encoder.unwrap_or(false));
        CoreOptions { arch, name, lanes, out_bytes, pes, stage_depth, encoder }
            .build(self.code()?, self.format()?)
    }
}
