//! Decodes a file of LLRs.

use std::path::{Path, PathBuf};

use serde::Serialize;

use super::{Monitor, limits, stream};
use crate::code::{Code, FixedPoint};
use crate::error::{Result, ensure};
use crate::formats::atomic;
use crate::formats::bit_writer::{BitWriter, Remark};
use crate::formats::bits::BitFormat;
use crate::formats::framing::Content;
use crate::formats::llrs::LlrFormat;
use crate::formats::names::ensure_no_promise;
use crate::formats::reading::Remarks;
use crate::link::{self, Capture, CaptureOptions, Hint, StatusTable, StatusWords, framing};
use crate::model::DecoderSettings;

const UNCHECKED: &str = "without a CRC, neither the sign of the LLRs (--flip-sign) nor --systematic can be checked: \
                         a wrong choice of either gives wrong bits and no error";

/// The options of [`decode`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct DecodeOptions {
    /// How to read the LLRs.
    pub capture: CaptureOptions,
    /// The payload's format; by default the output's extension says.
    pub out_format: Option<BitFormat>,
    /// In bytes, packed and hex files, the first bit of a byte is its highest.
    pub msb_first: bool,
    /// Write the status of each frame to this CSV file.
    pub status: Option<PathBuf>,
    /// Keep each frame's status word in a temporary file, for the `status` list of the serialised report.
    pub report_statuses: bool,
    /// Worker threads; by default one for each core. Results do not depend on their number.
    pub threads: Option<usize>,
    /// The word lengths that the file's levels are judged by, where a floating-point decoder has none.
    pub(crate) format: Option<FixedPoint>,
}

/// What became of the frames that [`decode`] read.
#[derive(Debug, Serialize)]
pub struct DecodeReport {
    /// All frames. Each has its payload in the output, whether or not it is good.
    pub frames: u64,
    /// The frames that passed every check.
    pub good: u64,
    /// The others.
    pub failed: u64,
    pub(crate) second_rounds: u64,
    #[serde(skip)]
    pub(crate) first_failed: Vec<u64>,
    pub(crate) in_format: LlrFormat,
    pub(crate) out_format: BitFormat,
    /// Absent in floating point, where nothing is scaled.
    pub(crate) llr_scale: Option<f64>,
    design_snr: Option<f64>,
    /// How the file was read, and what could not be checked.
    pub notes: Vec<String>,
    /// Why the output may not be what was meant.
    pub warnings: Vec<String>,
    hint: Option<Hint>,
    status: Option<StatusWords>,
}

impl DecodeReport {
    /// Where frames failed or fit the code badly, advice on the options that would mend that.
    pub fn hint(&self) -> Option<&str> {
        self.hint.as_ref().map(|hint| hint.message.as_str())
    }
}

/// Decodes the LLRs in `input` and writes their payloads to `out`, as `pcm-rtl decode` does.
///
/// Frames that fail are counted in the report, and are no error.
pub fn decode(
    code: &Code,
    decoder: DecoderSettings,
    input: &Path,
    out: &Path,
    options: &DecodeOptions,
    monitor: &Monitor,
) -> Result<DecodeReport> {
    let (threads, status) = (limits::threads(options.threads)?, options.status.as_deref());
    if let Some(status) = status {
        ensure!(
            !(atomic::is_stdout(out) && atomic::is_stdout(status)),
            "--out and --status would share standard output; name a file for one of them"
        );
        atomic::ensure_distinct(out, status)?;
        ensure_no_promise(status, "the table of --status", "use .csv")?;
    }
    let is_quantised = decoder.numbers.format().is_some();
    let format = link::judged_format(decoder.numbers, options.format)?;
    let input = stream::open(input, status.into_iter().chain([out]), monitor)?;
    let mut capture = Capture::open(input, code, format, options.capture.clone())?;
    let mut writer =
        BitWriter::create(out, options.out_format, framing(code, Content::Payload), options.msb_first)?;
    let mut table = status.map(|path| StatusTable::create(path, code.blocks())).transpose()?;
    let mut words = options.report_statuses.then(StatusWords::new).transpose()?;
    let received = link::decode(code, decoder, &mut capture, threads, |payloads, statuses| {
        monitor.ensure_not_cancelled()?;
        table.iter_mut().try_for_each(|table| table.add(statuses))?;
        words.iter_mut().try_for_each(|words| words.add(statuses))?;
        writer.write(payloads)
    })?;
    let (out_format, remark) = writer.finish(received.last_failed)?;
    table.map_or(Ok(()), StatusTable::finish)?;

    let Remarks { mut notes, mut warnings } = capture.remarks(is_quantised);
    notes.extend((code.crc().width() == 0).then(|| UNCHECKED.to_owned()));
    warnings.extend(link::in_memory::integers_in_exact_kernel(decoder.numbers, capture.is_integer()));
    warnings.extend(BitFormat::unused_bit_order(&[out_format], options.msb_first));
    warnings.extend(remark.map(|remark| explain(remark, received.last_failed)));
    Ok(DecodeReport {
        hint: received.diagnose(code, &capture)?,
        frames: received.frames,
        good: received.frames - received.failed,
        failed: received.failed,
        second_rounds: received.second_rounds,
        first_failed: received.first_failed,
        in_format: capture.file_format(),
        out_format,
        llr_scale: is_quantised.then(|| capture.quantiser().scale()),
        design_snr: code.origin().design_snr,
        notes,
        warnings,
        status: words,
    })
}

fn explain(remark: Remark, last_failed: bool) -> String {
    let outcome = "so every payload bit was written";
    match remark {
        Remark::CarriesFile { length } => {
            format!("these frames carry a file of {length} bytes; to get it back, add --out-format bytes")
        }
        _ if last_failed => format!("the last frame failed and the file's length was lost, {outcome}"),
        Remark::NewerTrailer { version } => format!(
            "the file's length is stored in version {version} of the trailer, {outcome}; upgrade pcm-rtl"
        ),
        Remark::NoLength => format!(
            "the last frame holds no file length, {outcome}; if these frames did not come from \
             encoding a byte file, --out-format packed suits them"
        ),
    }
}
