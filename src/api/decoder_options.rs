//! Chooses a software decoder from the options of `sim` and `decode`.

use super::Monitor;
use crate::choice::choice;
use crate::code::CodeOptions;
use crate::config::Config;
use crate::error::{Result, ensure};
use crate::hdl::{Arch, Core, CoreOptions};
use crate::model::{Algorithm, DecoderSettings, Kernel, Numbers, Strategy};

choice! {
    pub(crate) enum DecoderName {
        /// Successive cancellation
        Sc = "sc",
        /// CRC-aided list decoding
        Scl = "scl",
        /// Belief propagation
        Bp = "bp",
    }
}

choice! {
    pub(crate) enum ArithmeticName {
        /// 32-bit floating point
        Float = "float",
        /// The cores' fixed point, bit for bit
        Fixed = "fixed",
    }
}

/// Each field is named after its flag.
#[derive(Clone, Debug, Default)]
pub(crate) struct DecoderOptions {
    pub decoder: Option<DecoderName>,
    pub list: Option<usize>,
    pub metric_bits: Option<u32>,
    pub adaptive: bool,
    pub iterations: Option<usize>,
    pub kernel: Option<Kernel>,
    pub arithmetic: Option<ArithmeticName>,
    pub strategy: Option<Strategy>,
    pub arch: Option<Arch>,
}

impl DecoderOptions {
    /// The core that `--arch` names, if it is given. Building it refuses the codes that this hardware cannot decode.
    pub fn core(&self, config: &Config, mut more: CoreOptions) -> Result<Option<Core>> {
        let given = [("list", self.list), ("metric_bits", self.metric_bits.map(|bits| bits as usize))];
        more.own.extend(given.into_iter().filter_map(|(key, value)| Some((key.to_owned(), value?))));
        let flags = Config::from(CoreOptions { arch: self.arch, adaptive: self.adaptive, ..more });
        self.arch.map(|_| config.clone().overridden_by(flags).core()).transpose()
    }

    pub fn settings(&self, config: &Config, monitor: &Monitor) -> Result<DecoderSettings> {
        // A decoder that is no core's keeps the word lengths that its released counts were made with.
        let code = if config.code.nr.is_some() { CodeOptions::default() } else { config.code.clone() };
        let format = Config { code, ..config.clone() }.format()?;
        if let Some(core) = self.core(config, CoreOptions::default())? {
            return core.decoder_settings();
        }
        ensure!(
            config.code.nr.is_none() || self.strategy.is_none(),
            "--strategy cannot be used with --nr, whose codes have no mutual bits; drop it"
        );
        if let Some(arch) = config.core.arch.filter(|_| self.decoder.is_none()) {
            monitor.note(&format!(
                "note: the options name a core, but this is not its decoder; add --arch {arch} for that"
            ));
        }
        let name =
            self.decoder.unwrap_or(if config.code.nr.is_some() { DecoderName::Scl } else { DecoderName::Sc });
        ensure!(
            self.list.is_none() || name == DecoderName::Scl,
            "--list is for --decoder scl, not {name}; add --decoder scl"
        );
        ensure!(
            self.iterations.is_none() || name == DecoderName::Bp,
            "--iterations is for --decoder bp, not {name}; add --decoder bp"
        );
        let algorithm = match name {
            DecoderName::Sc => Algorithm::Sc,
            DecoderName::Scl => Algorithm::Scl { list: self.list.unwrap_or(8) },
            DecoderName::Bp => Algorithm::Bp { iterations: self.iterations.unwrap_or(50) },
        };
        let kernel = self.kernel.unwrap_or(Kernel::MinSum);
        let numbers = if self.arithmetic == Some(ArithmeticName::Fixed) {
            ensure!(
                kernel == Kernel::MinSum,
                "--kernel {kernel} needs --arithmetic float; fixed point is min-sum"
            );
            Numbers::Fixed(format)
        } else {
            Numbers::Float(kernel)
        };
        let mut settings =
            DecoderSettings::new(algorithm, numbers, self.strategy.unwrap_or(Strategy::Retry))?;
        if let Some(bits) = self.metric_bits {
            settings = settings.with_metric_bits(bits)?;
        }
        if self.adaptive { settings.adaptive() } else { Ok(settings) }
    }
}
