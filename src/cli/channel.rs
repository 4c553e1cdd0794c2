//! `pcm-rtl channel`.

use super::Verdict;
use super::capture_args::TableArgs;
use super::channel_args::ChannelArgs;
use super::nr_args::AnyCodeArgs;
use super::stream_args::{StreamArgs, frames, remark};
use super::values::{choice_of, decibels};
use crate::api::channel::{ChannelOptions, channel};
use crate::api::describe::describe;
use crate::api::{BitFormat, LlrFormat};
use crate::channel::MAX_EBN0;
use crate::error::{Result, invalid};

const EXAMPLES: &str = "\
Examples:
  pcm-rtl channel coded.bin -o llrs.f32 --ebn0 4
  pcm-rtl channel coded.txt -o stimulus.i8 --ebn0 2.5 --config core/pcm.toml
  pcm-rtl encode photo.jpg -o - | pcm-rtl channel - -o llrs.npy --ebn0 5 --seed 7";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Args {
    #[command(flatten)]
    stream: StreamArgs,
    #[command(flatten)]
    noise: NoiseArgs,
    /// Write LLRs that are positive for 1, as Sionna's API and GNU Radio expect
    #[arg(long)]
    flip_sign: bool,
    /// The format of the coded bits [default: by the content; else by the extension; else bytes]
    #[arg(long, value_name = "FORMAT", value_parser = choice_of::<BitFormat>())]
    in_format: Option<BitFormat>,
    /// The format of the LLRs; i8, i16 and hex are quantised for a core [default: by the extension; else f32]
    #[arg(long, value_name = "FORMAT", value_parser = choice_of::<LlrFormat>())]
    out_format: Option<LlrFormat>,
    #[command(flatten)]
    table: TableArgs,
    #[command(flatten)]
    code: AnyCodeArgs,
}

#[derive(clap::Args)]
pub(super) struct NoiseArgs {
    /// Eb/N0 in dB, at the code's payload rate
    #[arg(long, value_name = "DB", allow_hyphen_values = true, value_parser = one_ebn0)]
    pub ebn0: f64,
    /// The same seed gives the same noise
    #[arg(long, default_value_t = 1)]
    pub seed: u64,
    #[command(flatten)]
    pub medium: ChannelArgs,
}

fn one_ebn0(text: &str) -> Result<f64> {
    decibels(text).map_err(|_| {
        invalid!("{text:?} is not one number of dB from -{MAX_EBN0} to {MAX_EBN0}; try 3 or -1.5")
    })
}

impl Args {
    pub fn run(self) -> Result<Verdict> {
        let (stream, config) = (&self.stream, self.code.config()?);
        let (code, format) = (config.code()?, config.format()?);
        let Self { noise: NoiseArgs { ebn0, seed, medium }, flip_sign, in_format, out_format, .. } = self;
        let threads = stream.threads.threads;
        let choices = self.table.choices(self.code.common.variables(), stream.msb_first);
        let options = ChannelOptions {
            channel: medium.channel,
            ebn0,
            seed,
            flip_sign,
            in_format,
            out_format,
            choices,
            threads,
        };
        let job = |monitor: &_| channel(&code, format, &stream.input, &stream.out, &options, monitor);
        let Some(report) = stream.run(job)? else { return Ok(Verdict::Done) };
        remark(&report.notes, &report.warnings);
        let mut written = report.out_format.to_string();
        if report.is_quantised {
            written += &format!(", scaled by {} and clamped to {} bits", format.scale(), format.llr_bits());
        }
        let summary = format!(
            "Code     {}\nSent     {} from {} to {}\nChannel  Eb/N0 {ebn0} dB, {:.2}% of the coded bits wrong",
            describe(&code),
            frames(report.frames),
            report.in_format,
            stream.written(written),
            100.0 * report.raw_ber
        );
        stream.report(&summary, &report).map(|()| Verdict::Done)
    }
}
