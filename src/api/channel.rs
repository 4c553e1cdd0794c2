//! Sends a file of coded bits through an AWGN channel.

use std::path::Path;

use serde::Serialize;

use super::{Monitor, limits, stream};
use crate::code::{Code, FixedPoint};
use crate::error::Result;
use crate::formats::bits::BitFormat;
use crate::formats::frames::Content;
use crate::formats::llrs::LlrFormat;
use crate::link::{Channel, framing};

/// Each field is named after its flag.
pub(crate) struct ChannelOptions {
    pub ebn0: f64,
    pub seed: u64,
    pub flip_sign: bool,
    pub in_format: Option<BitFormat>,
    pub out_format: Option<LlrFormat>,
    pub msb_first: bool,
    pub threads: Option<usize>,
}

#[derive(Serialize)]
pub(crate) struct ChannelReport {
    pub frames: u64,
    ebn0: f64,
    seed: u64,
    pub raw_ber: f64,
    pub in_format: BitFormat,
    pub out_format: LlrFormat,
    /// Whether the LLRs were scaled and clamped for a core.
    #[serde(skip)]
    pub is_quantised: bool,
    design_snr: Option<f64>,
    pub warnings: Vec<String>,
}

/// `format` quantises the LLRs of an integer output.
pub(crate) fn channel(
    code: &Code,
    format: FixedPoint,
    input: &Path,
    out: &Path,
    options: &ChannelOptions,
    monitor: &Monitor,
) -> Result<ChannelReport> {
    let ChannelOptions { ebn0, seed, flip_sign, msb_first, .. } = *options;
    let (threads, mut input) = (limits::threads(options.threads)?, stream::open(input, [out], monitor)?);
    let in_format = options.in_format.map_or_else(|| BitFormat::of_coded_input(&mut input), Ok)?;
    let out_format = options.out_format.unwrap_or_else(|| LlrFormat::of_output(out));
    let mut reader = in_format.reader(input, framing(code, Content::CodedBits), msb_first)?;
    let (channel, is_quantised) = (Channel::new(code, ebn0, seed), out_format == LlrFormat::I8);
    let signed = |llr: f32| if flip_sign { -llr } else { llr };
    let sent = if is_quantised {
        let writer = out_format.writer(out, code.frame_bits())?;
        channel.send(&mut reader, writer, |llr| format.quantise(signed(llr)), threads)?
    } else {
        channel.send(&mut reader, out_format.writer(out, code.frame_bits())?, signed, threads)?
    };

    let mut warnings = reader.notes();
    if is_quantised {
        warnings.extend(channel.warnings(format));
    }
    Ok(ChannelReport {
        frames: sent.frames,
        ebn0,
        seed,
        raw_ber: sent.flipped as f64 / (sent.frames as f64 * code.frame_bits() as f64),
        in_format,
        out_format,
        is_quantised,
        design_snr: code.origin().design_snr,
        warnings,
    })
}
