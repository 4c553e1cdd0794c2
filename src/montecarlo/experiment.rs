//! What is simulated: a code, its decoder and a channel, and how result files spell them.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::Queueing;
use crate::channel::Channel;
use crate::code::{Code, CodeOptions, FixedPoint, Sharing};
use crate::config::given_keys;
use crate::error::{Result, ensure, invalid};
use crate::hdl::{Core, CoreOptions, OwnOption};
use crate::model::{Algorithm, Decoder, DecoderSettings, Kernel, Numbers, Strategy};

/// Keys that say where the sets of a code came from, and change no result.
const ORIGIN_KEYS: [&str; 3] = ["construction", "design_snr", "reliability_order"];

/// A code, a decoder that can decode it, and the channel between them.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Experiment {
    pub code: Code,
    pub settings: DecoderSettings,
    pub channel: Channel,
    /// Of the adaptive core that has this decoder. It changes no count.
    pub queueing: Option<Arc<Queueing>>,
}

/// An experiment in a file: the code under the keys of `pcm.toml`, the decoder under its flags.
#[derive(Deserialize)]
pub(super) struct StoredExperiment {
    code: CodeOptions,
    decoder: StoredDecoder,
    channel: Option<Channel>,
    core: Option<Map<String, Value>>,
}

#[derive(Serialize, Deserialize)]
struct StoredDecoder {
    #[serde(flatten)]
    algorithm: StoredAlgorithm,
    #[serde(flatten)]
    numbers: StoredNumbers,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    metric_bits: Option<u32>,
    strategy: Strategy,
}

#[derive(Serialize, Deserialize)]
#[serde(tag = "algorithm", rename_all = "kebab-case")]
enum StoredAlgorithm {
    Sc,
    Scl { list: usize },
    // A name of its own, since an earlier release would overlook a new key and merge it with SCL.
    AdaptiveScl { list: usize },
    Bp { iterations: usize },
    Pruned,
    // With the retry strategy, that of the `nr` core.
    ListCore { list: usize },
    AdaptiveListCore { list: usize },
}

#[derive(Serialize, Deserialize)]
#[serde(tag = "arithmetic", rename_all = "lowercase")]
enum StoredNumbers {
    Float { kernel: Kernel },
    Fixed { llr_bits: u32, internal_bits: u32, llr_scale: f64 },
}

impl StoredExperiment {
    pub fn build(self) -> Result<Experiment> {
        ensure!(self.code.fixes_its_sets(), "its code lacks info_set or mutual_set");
        let algorithm = match self.decoder.algorithm {
            StoredAlgorithm::Sc => Algorithm::Sc,
            StoredAlgorithm::Scl { list } | StoredAlgorithm::AdaptiveScl { list } => Algorithm::Scl { list },
            StoredAlgorithm::Bp { iterations } => Algorithm::Bp { iterations },
            StoredAlgorithm::Pruned => Algorithm::Pruned,
            StoredAlgorithm::ListCore { list } | StoredAlgorithm::AdaptiveListCore { list } => {
                Algorithm::ListCore { list }
            }
        };
        let numbers = match self.decoder.numbers {
            StoredNumbers::Float { kernel } => Numbers::Float(kernel),
            StoredNumbers::Fixed { llr_bits, internal_bits, llr_scale } => {
                Numbers::Fixed(FixedPoint::new(Some(llr_bits), Some(internal_bits), Some(llr_scale))?)
            }
        };
        let mut settings = DecoderSettings::new(algorithm, numbers, self.decoder.strategy)?;
        if let Some(bits) = self.decoder.metric_bits {
            settings = settings.with_metric_bits(bits)?;
        }
        if matches!(
            self.decoder.algorithm,
            StoredAlgorithm::AdaptiveScl { .. } | StoredAlgorithm::AdaptiveListCore { .. }
        ) {
            settings = settings.adaptive()?;
        }
        let code = self.code.build()?;
        let core = self
            .core
            .zip(numbers.format())
            .map(|(keys, format)| core_options(keys)?.build(code.clone(), format));
        Experiment::new(code, settings)?
            .over(self.channel.unwrap_or(Channel::DEFAULT))
            .in_core(core.transpose()?.as_ref())
    }
}

fn core_options(keys: Map<String, Value>) -> Result<CoreOptions> {
    let value = |key: &str| Some((key.to_owned(), usize::try_from(keys.get(key)?.as_u64()?).ok()?));
    let own = OwnOption::all().filter_map(|(_, option)| value(option.key)).collect();
    let options: CoreOptions =
        serde_json::from_value(keys.into()).map_err(|error| invalid!("its core: {error}"))?;
    Ok(CoreOptions { own, ..options })
}

impl Experiment {
    pub fn new(code: Code, settings: DecoderSettings) -> Result<Self> {
        Decoder::new(&code, settings)?;
        Ok(Self { code, settings, channel: Channel::DEFAULT, queueing: None })
    }

    pub fn over(self, channel: Channel) -> Self {
        Self { channel, ..self }
    }

    pub fn in_core(self, core: Option<&Core>) -> Result<Self> {
        let Some(core) = core else { return Ok(self) };
        ensure!(
            core.is_adaptive()
                && core.own_code() == Some(&self.code)
                && core.decoder_settings()? == self.settings,
            "the core is not an adaptive one with this code and this decoder"
        );
        Ok(Self { queueing: Queueing::of(core).map(Arc::new), ..self })
    }

    /// Roughly what a frame costs, in coded bits of min-sum SC. It decides where runs stop, so a
    /// change to it changes the counts that a command gives.
    pub fn work_per_frame(&self) -> u64 {
        let passes = match self.settings.algorithm {
            Algorithm::Scl { list } | Algorithm::ListCore { list } if self.settings.adaptive => {
                list.div_ceil(2)
            }
            Algorithm::Scl { list } | Algorithm::ListCore { list } | Algorithm::NrCore { list } => 2 * list,
            Algorithm::Bp { iterations } => iterations,
            Algorithm::Sc | Algorithm::Pruned => 1,
        };
        let kernel = if self.settings.numbers == Numbers::Float(Kernel::Exact) { 4 } else { 1 };
        (self.code.message_bits() * passes * kernel).max(self.code.frame_bits()) as u64
    }

    /// The `code` and `decoder` objects of a result file.
    pub(super) fn stored(&self) -> [Map<String, Value>; 2] {
        let algorithm = match self.settings.algorithm {
            Algorithm::Sc => StoredAlgorithm::Sc,
            Algorithm::Scl { list } if self.settings.adaptive => StoredAlgorithm::AdaptiveScl { list },
            Algorithm::Scl { list } => StoredAlgorithm::Scl { list },
            Algorithm::Bp { iterations } => StoredAlgorithm::Bp { iterations },
            Algorithm::Pruned => StoredAlgorithm::Pruned,
            Algorithm::ListCore { list } if self.settings.adaptive => {
                StoredAlgorithm::AdaptiveListCore { list }
            }
            Algorithm::ListCore { list } | Algorithm::NrCore { list } => StoredAlgorithm::ListCore { list },
        };
        let numbers = match self.settings.numbers {
            Numbers::Float(kernel) => StoredNumbers::Float { kernel },
            Numbers::Fixed(format) => StoredNumbers::Fixed {
                llr_bits: format.llr_bits(),
                internal_bits: format.internal_bits(),
                llr_scale: format.scale(),
            },
        };
        let DecoderSettings { metric_bits, strategy, .. } = self.settings;
        let decoder = StoredDecoder { algorithm, numbers, metric_bits, strategy };
        [given_keys(&self.code.options()), given_keys(&decoder)]
    }

    /// Refuses an experiment whose counts cannot be added to this one's, naming the first difference.
    pub fn ensure_same(&self, other: &Self) -> Result<()> {
        ensure!(
            self.channel == other.channel,
            "it has a different channel ({}, not {})",
            other.channel,
            self.channel
        );
        for (what, (ours, theirs)) in ["code", "decoder"].iter().zip(self.stored().iter().zip(other.stored()))
        {
            let mut keys =
                ours.keys().chain(theirs.keys()).filter(|key| !ORIGIN_KEYS.contains(&key.as_str()));
            let Some(key) = keys.find(|&key| ours.get(key) != theirs.get(key)) else { continue };
            return Err(match (theirs.get(key), ours.get(key)) {
                (Some(theirs), Some(ours)) if !ours.is_array() => {
                    invalid!("it has a different {what} ({key} is {theirs}, not {ours})")
                }
                _ => invalid!("it has a different {what} ({key} differs)"),
            });
        }
        Ok(())
    }

    /// The paper's name for the scheme, with whatever else sets it apart from the defaults.
    pub fn scheme(&self) -> String {
        let (name, detail) = match self.settings.algorithm {
            Algorithm::Sc => ("SC", String::new()),
            Algorithm::Scl { list } => ("SCL", format!(", L={list}")),
            Algorithm::Bp { iterations } => ("BP", format!(", {iterations} iterations")),
            Algorithm::Pruned => ("SC", ", pruned".to_owned()),
            Algorithm::ListCore { list } | Algorithm::NrCore { list } => {
                ("SCL", format!(", L={list}, pruned"))
            }
        };
        let blocks = self.code.coupled_blocks();
        let mut words =
            if blocks == 1 { format!("{name}{detail}") } else { format!("PCM-{name}-{blocks}{detail}") };
        if blocks > 2 && self.code.sharing() == Sharing::Direct {
            words += ", direct";
        }
        if blocks > 1 && self.settings.strategy != Strategy::Retry {
            words += &format!(", {}", self.settings.strategy);
        }
        if self.settings.adaptive {
            words += ", adaptive";
        }
        match self.settings.numbers {
            Numbers::Float(Kernel::MinSum) => words,
            Numbers::Float(kernel) => format!("{words}, {kernel}"),
            Numbers::Fixed(format) => {
                let metrics = self.settings.metric_bits.map(|bits| format!("/{bits}")).unwrap_or_default();
                format!("{words}, {}/{}{metrics} bits", format.llr_bits(), format.internal_bits())
            }
        }
    }

    /// The scheme and the size of its code, for a legend.
    pub fn label(&self) -> String {
        let label = format!("{} {}", self.code.label(), self.scheme());
        if self.channel == Channel::DEFAULT { label } else { format!("{label}, {}", self.channel) }
    }
}
