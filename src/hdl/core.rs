//! The checked parameters of one core.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{Arch, OwnOption, OwnValues, own_options};
use crate::choice::Choice;
use crate::code::{Code, FixedPoint, NrLink};
use crate::error::{Result, ensure, invalid};
use crate::model::{DecoderSettings, Strategy};

const MAX_N: usize = 2048;
const MAX_OUT_BYTES: usize = 2048;
const MAX_NAME_LENGTH: usize = 64;

/// The options of a core, named after the flags of `pcm-rtl gen`. `None` takes the default.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct CoreOptions {
    /// The decoder's architecture, which has no default.
    pub arch: Option<Arch>,
    /// The prefix of every module.
    pub name: Option<String>,
    /// LLRs per input beat.
    pub lanes: Option<usize>,
    /// Bytes per output beat.
    pub out_bytes: Option<usize>,
    /// The architecture's own options under their keys in `pcm.toml`, such as `pes` or `stage_depth`.
    #[serde(flatten, skip_deserializing)]
    pub own: BTreeMap<String, usize>,
    /// Whether an encoder comes with the decoder.
    pub encoder: bool,
    /// The channels that the `nr` architecture decodes; all three by default.
    pub links: Option<Vec<NrLink>>,
}

/// The codes that a core decodes.
#[derive(Clone, Debug, PartialEq)]
#[expect(clippy::large_enum_variant, reason = "a run has one core")]
pub(crate) enum Codes {
    One(Code),
    /// Every code of these channels of 5G NR. A frame's configuration word says which it has.
    OfLinks(Vec<NrLink>),
}

/// A core that can be generated: its codes, a number format and checked [`CoreOptions`].
#[derive(Clone, Debug, PartialEq)]
pub struct Core {
    pub(crate) codes: Codes,
    pub(crate) format: FixedPoint,
    pub(crate) arch: Arch,
    /// The prefix of every module: a plain identifier, safe in any file that `gen` writes.
    pub(crate) name: String,
    /// LLRs per input beat.
    pub(crate) lanes: usize,
    /// Bytes per output beat.
    pub(crate) out_bytes: usize,
    /// Whether an encoder comes with the decoder.
    pub(crate) encoder: bool,
    /// A value for each of the architecture's own options.
    pub(super) own: OwnValues,
}

impl CoreOptions {
    /// These options where they are given, and else those of `other`.
    pub(crate) fn or(self, other: Self) -> Self {
        Self {
            arch: self.arch.or(other.arch),
            name: self.name.or(other.name),
            lanes: self.lanes.or(other.lanes),
            out_bytes: self.out_bytes.or(other.out_bytes),
            own: other.own.into_iter().chain(self.own).collect(),
            encoder: self.encoder || other.encoder,
            links: self.links.or(other.links),
        }
    }

    /// Checks that the architecture can decode this code with these options, and fills in the defaults.
    ///
    /// The `nr` architecture takes any code of one of its links, and gives the same core for each.
    pub fn build(&self, code: Code, format: FixedPoint) -> Result<Core> {
        let arch = self.arch.ok_or_else(|| {
            let names: Vec<&str> = Arch::ALL.iter().map(|&(_, name, _)| name).collect();
            let (others, last) = names.split_at(names.len() - 1);
            invalid!("no architecture is chosen; add --arch {} or {}", others.join(", "), last.concat())
        })?;
        let codes = arch.design().codes(arch, &code, self)?;
        ensure!(
            code.n() <= MAX_N,
            "--n {} is more than the {MAX_N} that a core can have; use --n {MAX_N} or less",
            code.n()
        );
        ensure!(
            !code.is_systematic(),
            "--systematic is for the software commands; the cores are non-systematic"
        );
        own_options::ensure_taken(arch, &self.own)?;
        let mut options = self.clone();
        arch.design().complete(&code, format, &mut options)?;

        let name = options.name.unwrap_or_else(|| "pcm".to_owned());
        ensure!(
            name.starts_with(|first: char| first.is_ascii_alphabetic())
                && name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
                && name.len() <= MAX_NAME_LENGTH,
            "--name {name:?} is not a Verilog identifier: a letter, then letters, digits or _, \
             {MAX_NAME_LENGTH} at most; try --name my_pcm"
        );
        let lanes = options.lanes.unwrap_or(16);
        let frame = code.frame_bits();
        ensure!(
            lanes.is_power_of_two() && frame.is_multiple_of(lanes) || !matches!(codes, Codes::One(_)),
            "--lanes {lanes} is not a power of two that divides the {frame} LLRs of a frame; use 1, 2, 4 .. {}",
            1_usize << frame.trailing_zeros()
        );
        let out_bytes = options.out_bytes.unwrap_or(4);
        ensure!(
            (1..=MAX_OUT_BYTES).contains(&out_bytes),
            "--out-bytes {out_bytes} is not from 1 to {MAX_OUT_BYTES}; a whole payload takes {}",
            code.payload_bits().div_ceil(8)
        );
        Ok(Core { codes, format, arch, name, lanes, out_bytes, encoder: options.encoder, own: options.own })
    }
}

impl OwnOption {
    /// The value that was given, or else `default`, which is then filled in.
    pub fn or_default(self, options: &mut CoreOptions, default: usize) -> usize {
        *options.own.entry(self.key.to_owned()).or_insert(default)
    }

    /// The value in a core of the architecture that declares this option.
    pub fn of(self, core: &Core) -> usize {
        *core.own.get(self.key).expect("an architecture's `complete` fills in its own options")
    }
}

impl Core {
    /// The software decoder that this core matches bit for bit.
    pub fn decoder_settings(&self) -> Result<DecoderSettings> {
        self.arch.design().decoder(self)
    }

    /// The bits that a list core's metrics have beyond `--metric-bits`.
    pub(crate) fn guard_bits(&self) -> usize {
        self.decoder_settings().map_or(0, |settings| settings.guard_bits() as usize)
    }

    /// Its code, if it has just one.
    pub(crate) fn own_code(&self) -> Option<&Code> {
        match &self.codes {
            Codes::One(code) => Some(code),
            Codes::OfLinks(_) => None,
        }
    }

    /// The channels of 5G NR that it decodes.
    pub(crate) fn links(&self) -> &[NrLink] {
        match &self.codes {
            Codes::One(_) => &[],
            Codes::OfLinks(links) => links,
        }
    }

    /// Whether it has a configuration stream, which takes a word for each frame.
    pub(crate) fn takes_words(&self) -> bool {
        self.own_code().is_none()
    }

    /// Whether a block that fails its CRC may be decoded a second time.
    pub(crate) fn retries(&self) -> bool {
        self.own_code().is_some_and(|code| code.coupled_blocks() > 1)
            && self.decoder_settings().is_ok_and(|settings| settings.strategy == Strategy::Retry)
    }

    /// The Es/N0 that its code was constructed for, if it has a code and that has one.
    pub(crate) fn design_snr(&self) -> Option<f64> {
        self.own_code()?.origin().design_snr
    }

    /// The options that give exactly this core.
    pub(crate) fn options(&self) -> CoreOptions {
        CoreOptions {
            arch: Some(self.arch),
            name: Some(self.name.clone()),
            lanes: Some(self.lanes),
            out_bytes: Some(self.out_bytes),
            encoder: self.encoder,
            links: (!self.links().is_empty()).then(|| self.links().to_vec()),
            own: self.own.clone(),
        }
    }

    /// The flags that give this core, or `None` if its sets came from a file. They need no quoting.
    pub(crate) fn flags(&self) -> Option<String> {
        let format = self.format;
        let of_code = match &self.codes {
            Codes::OfLinks(links) => vec![Some(format!("--links {}", NrLink::names(links)))],
            Codes::One(code) => vec![
                Some(format!("--n {} --k {}", code.n(), code.k())),
                Some(format!("--mutual {} --blocks {}", code.mutual_positions().len(), code.blocks())),
                Some(format!(
                    "--sharing {} --crc {} --crc-init {}",
                    code.sharing(),
                    code.crc(),
                    code.crc_init()
                )),
                Some(format!(
                    "--construction {}",
                    code.origin().construction.filter(|_| code.origin().sets_follow_ranking)?
                )),
                code.origin().design_snr.map(|snr| format!("--design-snr {snr}")),
                Some(format!("--bit-order {}", code.bit_order())),
            ],
        };
        let of_core = [
            Some(format!("--llr-bits {}", format.llr_bits())),
            Some(format!("--internal-bits {} --llr-scale {}", format.internal_bits(), format.scale())),
            Some(format!("--name {} --lanes {} --out-bytes {}", self.name, self.lanes, self.out_bytes)),
        ];
        let own = self.arch.design().own_options().iter();
        let own = own.map(|option| format!("--{} {}", option.flag(), option.of(self)));
        let encoder = self.encoder.then(|| "--encoder".to_owned());
        let flags = [Some(format!("--arch {}", self.arch))].into_iter().chain(of_code).chain(of_core);
        Some(flags.flatten().chain(own).chain(encoder).collect::<Vec<_>>().join(" "))
    }

    /// The command that makes this core again, from the folder that it is in.
    pub(crate) fn command(&self) -> String {
        format!("pcm-rtl gen {} --out .", self.flags().unwrap_or_else(|| "--config pcm.toml".to_owned()))
    }
}
