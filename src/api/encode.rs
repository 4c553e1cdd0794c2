//! Encodes a file.

use std::path::Path;

use serde::Serialize;

use super::{Monitor, limits, stream};
use crate::code::Code;
use crate::error::Result;
use crate::formats::bits::BitFormat;
use crate::formats::frames::Content;
use crate::link::{self, framing};

/// Each field is named after its flag.
pub(crate) struct EncodeOptions {
    pub in_format: Option<BitFormat>,
    pub out_format: Option<BitFormat>,
    pub msb_first: bool,
    pub threads: Option<usize>,
}

#[derive(Serialize)]
pub(crate) struct EncodeReport {
    pub frames: u64,
    pub in_format: BitFormat,
    pub out_format: BitFormat,
    design_snr: Option<f64>,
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
    let in_format = options.in_format.unwrap_or_else(|| BitFormat::of_name(input.name()));
    let out_format = options.out_format.unwrap_or_else(|| BitFormat::of_name(out));
    let mut reader = in_format.reader(input, framing(code, Content::Payload), options.msb_first)?;
    let mut writer = out_format.writer(out, framing(code, Content::CodedBits), options.msb_first)?;
    let frames = link::encode(code, &mut reader, &mut writer, threads)?;
    writer.finish()?;
    let (design_snr, warnings) = (code.origin().design_snr, reader.notes());
    Ok(EncodeReport { frames, in_format, out_format, design_snr, warnings })
}
