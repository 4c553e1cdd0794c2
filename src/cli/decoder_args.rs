//! The options that choose a software decoder, for `sim` and `decode`.

use super::values::{choice_of, whole_number};
use crate::choice::choice;
use crate::config::Config;
use crate::error::{Result, ensure};
use crate::hdl::Arch;
use crate::model::{Algorithm, DecoderSettings, Kernel, Numbers, Strategy};

choice! {
    enum DecoderName {
        /// Successive cancellation
        Sc = "sc",
        /// CRC-aided list decoding
        Scl = "scl",
        /// Belief propagation
        Bp = "bp",
    }
}

choice! {
    enum ArithmeticName {
        /// 32-bit floating point
        Float = "float",
        /// The cores' fixed point, bit for bit
        Fixed = "fixed",
    }
}

#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "The decoder")]
pub(super) struct DecoderArgs {
    /// The algorithm [default: sc]
    #[arg(long, value_parser = choice_of::<DecoderName>())]
    decoder: Option<DecoderName>,
    /// Paths that scl keeps, 1 to 32 [default: 8]
    #[arg(long, value_name = "L", allow_negative_numbers = true, value_parser = whole_number::<usize>)]
    list: Option<usize>,
    /// The most iterations that bp runs [default: 50]
    #[arg(long, value_name = "COUNT", allow_negative_numbers = true, value_parser = whole_number::<usize>)]
    iterations: Option<usize>,
    /// The f function [default: min-sum]
    #[arg(long, value_parser = choice_of::<Kernel>())]
    kernel: Option<Kernel>,
    /// The number format [default: float]
    #[arg(long, value_parser = choice_of::<ArithmeticName>())]
    arithmetic: Option<ArithmeticName>,
    /// How the mutual bits are used [default: retry]
    #[arg(long, value_parser = choice_of::<Strategy>())]
    strategy: Option<Strategy>,
    /// Decode exactly as this hardware does
    #[arg(long, value_parser = choice_of::<Arch>(),
          conflicts_with_all = ["decoder", "list", "iterations", "kernel", "arithmetic", "strategy"])]
    arch: Option<Arch>,
}

impl DecoderArgs {
    pub fn settings(&self, config: &Config) -> Result<DecoderSettings> {
        let format = config.format()?;
        if let Some(arch) = self.arch {
            // Building the core refuses the codes that this hardware cannot decode.
            let flags = Config { arch: Some(arch), ..Config::default() };
            return config.clone().overridden_by(flags).core()?.decoder_settings();
        }
        let name = self.decoder.unwrap_or(DecoderName::Sc);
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
        DecoderSettings::new(algorithm, numbers, self.strategy.unwrap_or(Strategy::Retry))
    }
}
