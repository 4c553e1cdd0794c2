//! `pcm-rtl channel`.

use serde_json::json;

use super::Verdict;
use super::code_args::CodeArgs;
use super::describe::describe;
use super::stream_args::{StreamArgs, frames, warn};
use super::values::{choice_of, decibels};
use crate::error::{Result, invalid};
use crate::formats::bits::BitFormat;
use crate::formats::frames::Content;
use crate::formats::llrs::LlrFormat;
use crate::link::{Channel, framing};
use crate::model::channel::MAX_EBN0;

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
    /// Eb/N0 in dB, at the code's payload rate
    #[arg(long, value_name = "DB", allow_hyphen_values = true, value_parser = one_ebn0)]
    ebn0: f64,
    /// The same seed gives the same noise
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Write LLRs that are positive for 1, as Sionna's API and GNU Radio expect
    #[arg(long)]
    flip_sign: bool,
    /// The format of the coded bits [default: by the extension; else text or npy by content; else bytes]
    #[arg(long, value_name = "FORMAT", value_parser = choice_of::<BitFormat>())]
    in_format: Option<BitFormat>,
    /// The format of the LLRs; i8 is quantised for a core [default: by the extension; else f32]
    #[arg(long, value_name = "FORMAT", value_parser = choice_of::<LlrFormat>())]
    out_format: Option<LlrFormat>,
    #[command(flatten)]
    code: CodeArgs,
}

fn one_ebn0(text: &str) -> Result<f64> {
    decibels(text).map_err(|_| {
        invalid!("{text:?} is not one number of dB from -{MAX_EBN0} to {MAX_EBN0}; try 3 or -1.5")
    })
}

impl Args {
    pub fn run(self) -> Result<Verdict> {
        let (stream, config) = (&self.stream, self.code.config()?);
        let (code, format, threads) = (config.code()?, config.format()?, stream.threads.count()?);
        stream.run(|mut input, bar| {
            let in_format = self.in_format.map_or_else(|| BitFormat::of_coded_input(&mut input), Ok)?;
            let out_format = self.out_format.unwrap_or_else(|| LlrFormat::of_output(&stream.out));
            let mut reader = in_format.reader(input, framing(&code, Content::CodedBits), stream.msb_first)?;
            let channel = Channel::new(&code, self.ebn0, self.seed);
            let signed = |llr: f32| if self.flip_sign { -llr } else { llr };
            let (sent, written) = if out_format == LlrFormat::I8 {
                let writer = out_format.writer(&stream.out, code.frame_bits())?;
                let written = format!("i8, scaled by {} and clamped to {} bits", format.scale(), format.llr_bits());
                (channel.send(&mut reader, writer, |llr| format.quantise(signed(llr)), threads)?, written)
            } else {
                let writer = out_format.writer(&stream.out, code.frame_bits())?;
                (channel.send(&mut reader, writer, signed, threads)?, out_format.to_string())
            };
            bar.finish_and_clear();

            let mut warnings = reader.notes();
            if out_format == LlrFormat::I8 {
                warnings.extend(channel.warnings(format));
            }
            warn(&warnings);
            let raw_ber = sent.flipped as f64 / (sent.frames as f64 * code.frame_bits() as f64);
            let summary = format!(
                "Code     {}\nSent     {} from {in_format} to {}\nChannel  Eb/N0 {} dB, {:.2}% of the coded bits wrong",
                describe(&code),
                frames(sent.frames),
                stream.written(written),
                self.ebn0,
                100.0 * raw_ber
            );
            let document = json!({
                "frames": sent.frames,
                "ebn0": self.ebn0,
                "seed": self.seed,
                "raw_ber": raw_ber,
                "in_format": in_format,
                "out_format": out_format,
                "design_snr": code.origin().design_snr,
                "warnings": warnings,
            });
            stream.report(&summary, &document).map(|()| Verdict::Done)
        })
    }
}
