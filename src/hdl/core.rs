//! The checked parameters of one core.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::mode::{self, Mode};
use super::two_stages::{self, Stage, WhenFull};
use super::{Arch, Architecture, OwnOption, OwnValues, own_options};
use crate::choice::Choice;
use crate::code::{Code, FixedPoint, NrLink};
use crate::error::{Result, ensure, invalid};
use crate::model::{DecoderSettings, Strategy};

const MAX_OUT_BYTES: usize = 2048;
const MAX_ID_BITS: usize = 32;
const DEFAULT_LANES: usize = 16;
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
    /// The width of the packet IDs that travel with the frames; by default there are none.
    pub id_bits: Option<usize>,
    /// The architecture's own options under their keys in `pcm.toml`, such as `pes` or `stage_depth`.
    #[serde(flatten, skip_deserializing)]
    pub own: BTreeMap<String, usize>,
    /// For `list`: a `fast` core takes every frame first, and the list only those that fail there.
    pub adaptive: bool,
    /// What an adaptive core does when its queue is full; by default it waits.
    pub when_full: Option<WhenFull>,
    /// Whether an encoder comes with the decoder.
    pub encoder: bool,
    /// The channels that the `nr` architecture decodes; all three by default.
    pub links: Option<Vec<NrLink>>,
    /// For `fast` and `list`: 2 to 16 codes, of which each frame may have any. By default a core has one code.
    #[serde(skip)]
    pub modes: Vec<Mode>,
}

/// The codes that a core decodes.
#[derive(Clone, Debug, PartialEq)]
#[expect(clippy::large_enum_variant, reason = "a run has one core")]
pub(crate) enum Codes {
    One(Code),
    /// A frame's configuration word is the number of its mode.
    Modes(Vec<Mode>),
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
    /// The width of a packet ID, if frames have one.
    pub(crate) id_bits: Option<usize>,
    /// Whether an encoder comes with the decoder.
    pub(crate) encoder: bool,
    /// A value for each of the architecture's own options.
    pub(super) own: OwnValues,
    /// Present in an adaptive core, and in no other.
    pub(super) when_full: Option<WhenFull>,
    /// Present if it is a part of an adaptive core.
    pub(super) stage: Option<Stage>,
}

impl CoreOptions {
    /// These options where they are given, and else those of `other`.
    pub(crate) fn or(self, other: Self) -> Self {
        Self {
            arch: self.arch.or(other.arch),
            name: self.name.or(other.name),
            lanes: self.lanes.or(other.lanes),
            out_bytes: self.out_bytes.or(other.out_bytes),
            id_bits: self.id_bits.or(other.id_bits),
            own: other.own.into_iter().chain(self.own).collect(),
            adaptive: self.adaptive || other.adaptive,
            when_full: self.when_full.or(other.when_full),
            encoder: self.encoder || other.encoder,
            links: self.links.or(other.links),
            modes: if self.modes.is_empty() { other.modes } else { self.modes },
        }
    }

    /// Checks that the architecture can decode this code with these options, and fills in the defaults.
    ///
    /// The `nr` architecture takes any code of one of its links, and gives the same core for each. So does a core
    /// with modes for the code of any of them.
    pub fn build(&self, code: Code, format: FixedPoint) -> Result<Core> {
        let arch = self.arch.ok_or_else(|| {
            let names: Vec<&str> = Arch::ALL.iter().map(|&(_, name, _)| name).collect();
            let (others, last) = names.split_at(names.len() - 1);
            invalid!("no architecture is chosen; add --arch {} or {}", others.join(", "), last.concat())
        })?;
        let codes = match self.modes.is_empty() {
            true => self.codes(arch, &code)?,
            false => self.checked_modes(arch, &Mode::new(code.clone(), format))?,
        };
        // The longest blocks size the core.
        let code = self.modes.iter().map(Mode::code).max_by_key(|code| code.n()).unwrap_or(&code);
        own_options::ensure_taken(arch, &self.own)?;
        let mut options = self.clone();
        ensure!(
            !self.adaptive || arch == Arch::List,
            "--adaptive is for --arch list, not {arch}; leave it out"
        );
        if !self.adaptive {
            two_stages::ensure_not_asked_for(&self.own, self.when_full)?;
        }
        arch.design_if(self.adaptive).complete(code, format, &mut options)?;

        let name = options.name.unwrap_or_else(|| "pcm".to_owned());
        ensure!(
            name.starts_with(|first: char| first.is_ascii_alphabetic())
                && name.chars().all(|letter| letter.is_ascii_alphanumeric() || letter == '_')
                && name.len() <= MAX_NAME_LENGTH,
            "--name {name:?} is not a Verilog identifier: a letter, then letters, digits or _, \
             {MAX_NAME_LENGTH} at most; try --name my_pcm"
        );
        let lanes = options.lanes.unwrap_or(DEFAULT_LANES);
        match &codes {
            Codes::One(code) => check_lanes(lanes, code)?,
            Codes::Modes(modes) => mode::check_lanes(lanes, modes)?,
            Codes::OfLinks(_) => {}
        }
        let out_bytes = options.out_bytes.unwrap_or(4);
        ensure!(
            (1..=MAX_OUT_BYTES).contains(&out_bytes),
            "--out-bytes {out_bytes} is not from 1 to {MAX_OUT_BYTES}; a whole payload takes {}",
            code.payload_bits().div_ceil(8)
        );
        let CoreOptions { id_bits, encoder, own, when_full, .. } = options;
        if let Some(bits) = id_bits {
            ensure!(
                (1..=MAX_ID_BITS).contains(&bits),
                "--id-bits {bits} is not from 1 to {MAX_ID_BITS}; leave it out for a core without IDs"
            );
        }
        Ok(Core {
            codes,
            format,
            arch,
            name,
            lanes,
            out_bytes,
            id_bits,
            encoder,
            own,
            when_full,
            stage: None,
        })
    }

    fn codes(&self, arch: Arch, code: &Code) -> Result<Codes> {
        let codes = arch.design().codes(arch, code, self)?;
        let most = arch.design().longest_n();
        let longer =
            [Arch::Fast, Arch::List].into_iter().find(|other| code.n() <= other.design().longest_n());
        ensure!(
            code.n() <= most,
            "--n {} is more than the {most} that --arch {arch} decodes; use --n {most} or less{}",
            code.n(),
            longer.map_or(String::new(), |other| format!(", or --arch {other}"))
        );
        ensure!(
            !code.is_systematic(),
            "--systematic is for the software commands; the cores are non-systematic"
        );
        Ok(codes)
    }

    fn checked_modes(&self, arch: Arch, given: &Mode) -> Result<Codes> {
        arch.ensure_takes_modes()?;
        for (number, mode) in self.modes.iter().enumerate() {
            self.codes(arch, mode.code()).map_err(|error| invalid!("mode {number}: {error}"))?;
        }
        mode::ensure_share_a_core(&self.modes, given)?;
        Ok(Codes::Modes(self.modes.clone()))
    }
}

fn check_lanes(lanes: usize, code: &Code) -> Result<()> {
    let frame = code.frame_bits();
    if code.has_own_length() {
        let most = frame.next_power_of_two().max(DEFAULT_LANES);
        ensure!(
            lanes.is_power_of_two() && lanes <= most,
            "--lanes {lanes} is not a power of two from 1 to {most}, which hold the {frame} LLRs of a frame"
        );
        return Ok(());
    }
    ensure!(
        lanes.is_power_of_two() && frame.is_multiple_of(lanes),
        "--lanes {lanes} is not a power of two that divides the {frame} LLRs of a frame; use 1, 2, 4 .. {}",
        1_usize << frame.trailing_zeros()
    );
    Ok(())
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
    pub(crate) fn design(&self) -> &'static dyn Architecture {
        self.arch.design_if(self.is_adaptive())
    }

    pub(crate) fn is_adaptive(&self) -> bool {
        self.when_full.is_some()
    }

    /// Its architecture, for a report.
    pub(crate) fn kind(&self) -> String {
        format!("{}{}", if self.is_adaptive() { "adaptive " } else { "" }, self.arch)
    }

    /// Whether a failed frame may go without the list.
    pub(crate) fn skips(&self) -> bool {
        self.when_full == Some(WhenFull::Skip)
    }

    /// The software decoder that this core matches bit for bit.
    pub fn decoder_settings(&self) -> Result<DecoderSettings> {
        self.design().decoder(self)
    }

    /// The architecture's own options that have a value, by their flags.
    pub(crate) fn own_flags(&self) -> impl Iterator<Item = (String, usize)> {
        let options = self.design().own_options().iter();
        options.filter_map(|option| Some((option.flag(), *self.own.get(option.key)?)))
    }

    /// The bits that a list core's metrics have beyond `--metric-bits`.
    pub(crate) fn guard_bits(&self) -> usize {
        self.decoder_settings().map_or(0, |settings| settings.guard_bits() as usize)
    }

    /// Its code, if it has just one.
    pub(crate) fn own_code(&self) -> Option<&Code> {
        match &self.codes {
            Codes::One(code) => Some(code),
            Codes::Modes(_) | Codes::OfLinks(_) => None,
        }
    }

    /// None in a core of one code, or of 5G NR.
    pub(crate) fn modes(&self) -> &[Mode] {
        if let Codes::Modes(modes) = &self.codes { modes } else { &[] }
    }

    pub(crate) fn has_modes(&self) -> bool {
        !self.modes().is_empty()
    }

    /// The same core, for LLRs that are scaled by this in front of it.
    pub(crate) fn rescaled(mut self, scale: f64) -> Result<Self> {
        self.format =
            FixedPoint::new(Some(self.format.llr_bits()), Some(self.format.internal_bits()), Some(scale))?;
        if let Codes::Modes(modes) = &mut self.codes {
            modes.iter_mut().for_each(|mode| mode.format = self.format);
        }
        Ok(self)
    }

    /// The channels of 5G NR that it decodes.
    pub(crate) fn links(&self) -> &[NrLink] {
        match &self.codes {
            Codes::One(_) | Codes::Modes(_) => &[],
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
            id_bits: self.id_bits,
            adaptive: self.is_adaptive(),
            when_full: self.when_full,
            encoder: self.encoder,
            links: (!self.links().is_empty()).then(|| self.links().to_vec()),
            modes: self.modes().to_vec(),
            own: self.own.clone(),
        }
    }

    /// The flags that give this core, or `None` if it has modes or its sets came from a file. They need no quoting.
    pub(crate) fn flags(&self) -> Option<String> {
        let format = self.format;
        let of_code = match &self.codes {
            Codes::Modes(_) => return None,
            Codes::OfLinks(links) => vec![Some(format!("--links {}", NrLink::names(links)))],
            Codes::One(code) => vec![
                code.has_own_length().then(|| format!("--coded {}", code.frame_bits())),
                code.rate_matching().map(|method| format!("--matching {method}")),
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
            self.id_bits.map(|bits| format!("--id-bits {bits}")),
            self.when_full.map(|policy| format!("--adaptive --when-full {policy}")),
        ];
        let own = self.own_flags().map(|(flag, value)| format!("--{flag} {value}"));
        let encoder = self.encoder.then(|| "--encoder".to_owned());
        let flags = [Some(format!("--arch {}", self.arch))].into_iter().chain(of_code).chain(of_core);
        Some(flags.flatten().chain(own).chain(encoder).collect::<Vec<_>>().join(" "))
    }

    /// The command that makes this core again, from the folder that it is in.
    pub(crate) fn command(&self) -> String {
        if let Some(stage) = &self.stage {
            return stage.command.clone();
        }
        format!("pcm-rtl gen {} --out .", self.flags().unwrap_or_else(|| "--config pcm.toml".to_owned()))
    }
}
