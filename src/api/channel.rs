//! Sends a file of coded bits through a channel.

use std::path::Path;

use serde::Serialize;

use super::{Monitor, limits, stream};
use crate::channel::Channel;
use crate::code::{Code, FixedPoint};
use crate::error::Result;
use crate::formats::bits::{BitFormat, BitSource};
use crate::formats::framing::Content;
use crate::formats::llrs::LlrFormat;
use crate::formats::reading::{Choices, Remarks};
use crate::link::{Sender, framing};

/// Each field is named after its flag.
pub(crate) struct ChannelOptions {
    pub channel: Channel,
    pub ebn0: f64,
    pub seed: u64,
    pub flip_sign: bool,
    pub in_format: Option<BitFormat>,
    pub out_format: Option<LlrFormat>,
    pub choices: Choices,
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
    pub notes: Vec<String>,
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
    let ChannelOptions { ebn0, seed, flip_sign, ref choices, .. } = *options;
    let (threads, input) = (limits::threads(options.threads)?, stream::open(input, [out], monitor)?);
    let out_format = LlrFormat::of_output(out, options.out_format)?;
    let source = BitSource { framing: framing(code, Content::CodedBits), choices };
    let (in_format, mut reader) = source.open(input, options.in_format)?;
    let (channel, is_quantised) = (Sender::new(code, options.channel, ebn0, seed), out_format.is_quantised());
    let signed = |llr: f32| if flip_sign { -llr } else { llr };
    let quantised = |llr| format.quantise(signed(llr));
    let (bits, frame) = (&mut reader, code.frame_bits());
    let sent = match out_format {
        LlrFormat::I16 => {
            channel.send(bits, out_format.writer(out, frame)?, |llr| i16::from(quantised(llr)), threads)
        }
        LlrFormat::F64 => {
            channel.send(bits, out_format.writer(out, frame)?, |llr| f64::from(signed(llr)), threads)
        }
        _ if is_quantised => channel.send(bits, out_format.writer(out, frame)?, quantised, threads),
        _ => channel.send(bits, out_format.writer(out, frame)?, signed, threads),
    }?;

    let Remarks { notes, mut warnings } = reader.remarks();
    warnings.extend(BitFormat::unused_bit_order(&[in_format], choices.msb_first));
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
        notes,
        warnings,
    })
}
