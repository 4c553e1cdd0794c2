//! Encodes a file.

use std::path::Path;

use serde::Serialize;

use super::{Monitor, limits, stream};
use crate::code::Code;
use crate::error::Result;
use crate::formats::bit_writer::BitWriter;
use crate::formats::bits::{BitFormat, BitSource};
use crate::formats::framing::Content;
use crate::formats::reading::{Choices, Remarks};
use crate::link::{self, framing};

/// Each field is named after its flag.
pub(crate) struct EncodeOptions {
    pub in_format: Option<BitFormat>,
    pub out_format: Option<BitFormat>,
    pub choices: Choices,
    pub threads: Option<usize>,
}

#[derive(Serialize)]
pub(crate) struct EncodeReport {
    pub frames: u64,
    pub in_format: BitFormat,
    pub out_format: BitFormat,
    design_snr: Option<f64>,
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

pub(crate) fn encode(
    code: &Code,
    input: &Path,
    out: &Path,
    options: &EncodeOptions,
    monitor: &Monitor,
) -> Result<EncodeReport> {
    let (threads, input) = (limits::threads(options.threads)?, stream::open(input, [out], monitor)?);
    let (choices, msb_first) = (&options.choices, options.choices.msb_first);
    let source = BitSource { framing: framing(code, Content::Payload), choices };
    let (in_format, mut reader) = source.open(input, options.in_format)?;
    let mut writer =
        BitWriter::create(out, options.out_format, framing(code, Content::CodedBits), msb_first)?;
    let frames = link::encode(code, &mut reader, &mut writer, threads)?;
    let (out_format, _) = writer.finish(false)?;
    let Remarks { notes, mut warnings } = reader.remarks();
    warnings.extend(BitFormat::unused_bit_order(&[in_format, out_format], msb_first));
    Ok(EncodeReport { frames, in_format, out_format, design_snr: code.origin().design_snr, notes, warnings })
}
