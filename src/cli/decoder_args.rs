//! The options that choose a software decoder, for `sim` and `decode`.

use super::values::{choice_of, whole_number};
use crate::api::Monitor;
use crate::api::decoder_options::{ArithmeticName, DecoderName, DecoderOptions};
use crate::config::Config;
use crate::error::Result;
use crate::hdl::Arch;
use crate::model::{DecoderSettings, Kernel, Strategy};

#[derive(clap::Args, Clone, Debug)]
#[command(next_help_heading = "The decoder")]
pub(super) struct DecoderArgs {
    /// The algorithm [default: sc; scl with --nr]
    #[arg(long, value_parser = choice_of::<DecoderName>())]
    decoder: Option<DecoderName>,
    /// Paths in the list: 1 to 32 for scl, or 2, 4 or 8 for --arch list and nr [default: 8; 4 for --arch list]
    #[arg(long, value_name = "L", allow_negative_numbers = true, value_parser = whole_number::<usize>)]
    list: Option<usize>,
    /// The width of a path's metric in fixed point [default: one more than --internal-bits]
    #[arg(long, value_name = "B", allow_negative_numbers = true, value_parser = whole_number::<u32>)]
    metric_bits: Option<u32>,
    /// With scl or --arch list, run SC first, and the list only on the frames that are not good
    #[arg(long)]
    adaptive: bool,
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
          conflicts_with_all = ["decoder", "iterations", "kernel", "arithmetic", "strategy"])]
    arch: Option<Arch>,
}

impl DecoderArgs {
    pub fn settings(&self, config: &Config, monitor: &Monitor) -> Result<DecoderSettings> {
        self.options().settings(config, monitor)
    }

    pub fn options(&self) -> DecoderOptions {
        let Self { decoder, list, metric_bits, adaptive, iterations, kernel, arithmetic, strategy, arch } =
            *self;
        DecoderOptions {
            decoder,
            list,
            metric_bits,
            adaptive,
            iterations,
            kernel,
            arithmetic,
            strategy,
            arch,
        }
    }
}
